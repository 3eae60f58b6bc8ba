//! The options that name and describe a table.

use std::path::PathBuf;

use clap::Args;
use clap::builder::BoolishValueParser;
use itertools::Itertools;

use crate::engine::error::{Result, require};
use crate::scenario::ResultOptions;
use crate::table::{DecimalMark, Delimiter, TableFile, UnnamedColumn};

#[derive(Debug, Default, PartialEq, Args)]
pub struct TableOptions {
    /// Take the messages from the numeric columns of a CSV file, or with - of standard input
    #[arg(long, value_name = "FILE", help_heading = "A table")]
    data: Option<PathBuf>,
    /// Take the table's rows as the messages
    #[arg(long, help_heading = "A table")]
    by_row: bool,
    /// Skip this many lines above the table [default: detect a title]
    #[arg(long, value_name = "LINES", help_heading = "A table")]
    skip: Option<usize>,
    /// Whether the table has a header [default: detect]
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true, help_heading = "A table")]
    header: Option<bool>,
    /// The column that has no name, if the header is one name short
    #[arg(
        long,
        value_name = "first|last",
        ignore_case = true,
        hide_possible_values = true,
        help_heading = "A table"
    )]
    unnamed: Option<UnnamedColumn>,
    /// The table's decimal mark [default: detect]
    #[arg(
        long,
        value_name = "point|comma",
        ignore_case = true,
        hide_possible_values = true,
        help_heading = "A table"
    )]
    decimal: Option<DecimalMark>,
    /// What parts the cells: comma, semicolon, tab, bar, space, none, or a character [default: detect]
    #[arg(long, value_name = "NAME", help_heading = "A table")]
    delimiter: Option<Delimiter>,
    /// A mark for a missing value, besides NA, NaN, NULL and the like; repeat it for more
    #[arg(
        long,
        value_name = "MARK",
        allow_hyphen_values = true,
        help_heading = "A table"
    )]
    missing: Vec<String>,
    /// Copy a column to the output, named by its header or its place; repeat it for more
    #[arg(long, value_name = "COLUMN", help_heading = "A table")]
    keep: Vec<String>,
    /// Round the result to this many decimal places [default: exact]
    #[arg(long, value_name = "PLACES", help_heading = "A table")]
    round: Option<u32>,
}

impl TableOptions {
    /// The table to read: the `--data` file or else a scenario's `base`, with these options on top.
    pub fn table(&self, base: Option<TableFile>) -> Result<Option<TableFile>> {
        let source = self
            .data
            .clone()
            .map(|file| TableFile {
                file,
                ..TableFile::default()
            })
            .or(base);
        let Some(source) = source else {
            require!(
                self.applied_to(TableFile::default()) == TableFile::default(),
                Data,
                "options such as --header, --keep and --round describe a table; add --data FILE"
            );
            return Ok(None);
        };
        Ok(Some(self.applied_to(source)))
    }

    /// The columns for a server to publish. Refuses `--round`, which shapes only a user's result.
    pub fn published(&self) -> Result<&[String]> {
        require!(
            self.round.is_none(),
            Data,
            "--round shapes a user's result, and a server has none; leave it out"
        );
        Ok(&self.keep)
    }

    /// The options for a result from real servers. Refuses the others, as the servers hold the data.
    pub fn for_result(&self, has_table: bool) -> Result<ResultOptions> {
        let asked = self.applied_to(TableFile::default());
        require!(
            self.data.is_none() && asked.for_database() == TableFile::default(),
            Data,
            "the servers hold the data; give the table and its options to plt serve"
        );
        require!(
            has_table || asked == TableFile::default(),
            Data,
            "the servers hold no table, so there is nothing to keep or round; leave --keep and --round out"
        );
        Ok(ResultOptions {
            keep: asked.keep,
            round: asked.round,
        })
    }

    fn applied_to(&self, source: TableFile) -> TableFile {
        let both =
            |own: &[String], more: &[String]| own.iter().chain(more).unique().cloned().collect();
        TableFile {
            by_row: self.by_row || source.by_row,
            skip: self.skip.or(source.skip),
            header: self.header.or(source.header),
            unnamed: self.unnamed.or(source.unnamed),
            decimal: self.decimal.or(source.decimal),
            delimiter: self.delimiter.or(source.delimiter),
            missing: both(&source.missing, &self.missing),
            keep: both(&source.keep, &self.keep),
            round: self.round.or(source.round),
            ..source
        }
    }
}
