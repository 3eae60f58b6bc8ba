//! The options that name and describe a table.

use std::path::PathBuf;

use clap::Args;
use clap::builder::BoolishValueParser;

use crate::error::{Result, require};
use crate::table::{DecimalMark, TableFile};

#[derive(Debug, Args)]
pub struct TableOptions {
    /// Take the messages from the numeric columns of a CSV file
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
    /// The table's decimal mark [default: detect]
    #[arg(
        long,
        value_name = "point|comma",
        hide_possible_values = true,
        help_heading = "A table"
    )]
    decimal: Option<DecimalMark>,
}

impl TableOptions {
    /// These options on top of a scenario's own table, if it has one.
    pub fn table(&self, base: Option<TableFile>) -> Result<Option<TableFile>> {
        let source = self
            .data
            .clone()
            .map(|file| TableFile {
                file,
                ..TableFile::default()
            })
            .or(base);
        let describes_table =
            self.by_row || self.skip.is_some() || self.header.is_some() || self.decimal.is_some();
        require!(
            source.is_some() || !describes_table,
            Data,
            "--by-row, --skip, --header and --decimal describe a table; add --data FILE"
        );
        Ok(source.map(|source| TableFile {
            by_row: self.by_row || source.by_row,
            skip: self.skip.or(source.skip),
            header: self.header.or(source.header),
            decimal: self.decimal.or(source.decimal),
            ..source
        }))
    }
}
