//! The design file. `docs/workbench.md` describes it.

use std::path::Path;

use itertools::Itertools;
use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

use super::row_text;
use super::words::function;
use crate::engine::algebra::Field;
use crate::engine::error::{Error, Result, require};
use crate::engine::judge::design::{Design, QueryTable, RowAddress, at_table};
use crate::engine::judge::row::{RowSum, letter_name};
use crate::engine::judge::setup::{Limit, Setup, default_field};
use crate::files::read::{MEBIBYTE, line_of};
use crate::files::{document, errors};

/// The latest file format. Format 2 adds `colluding`, and is written only for a design that has it.
pub(super) const FORMAT: u32 = 2;
/// The size limit of a design or puzzle file, with room for the most terms that a design may have.
pub(super) const MAX_BYTES: u64 = 8 * MEBIBYTE;

/// A design with its title, which may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DesignFile {
    pub title: String,
    pub design: Design,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DesignKeys {
    #[serde(rename = "format")]
    _format: Option<IgnoredAny>,
    #[serde(default)]
    title: String,
    servers: Spanned<usize>,
    colluding: Option<Spanned<usize>>,
    messages: Spanned<usize>,
    block: Spanned<usize>,
    field: Option<Spanned<u64>>,
    shuffle: Spanned<String>,
    #[serde(default)]
    signs: bool,
    functions: Option<Spanned<Vec<String>>>,
    table: Vec<QueryTableKeys>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct QueryTableKeys {
    want: Spanned<Vec<String>>,
    /// Each server's rows. If the key is left out, no server has a row yet.
    rows: Option<Vec<Vec<Spanned<String>>>>,
}

/// Reads a value, and starts any error about it with its line number in `text`.
pub(super) fn located<Raw, Read>(
    text: &str,
    value: &Spanned<Raw>,
    read: impl FnOnce(&Raw) -> Result<Read>,
) -> Result<Read> {
    read(value.get_ref()).map_err(|error: Error| {
        let line = line_of(text, value.span().start);
        error.subject().error(format!("line {line}: {error}"))
    })
}

impl DesignKeys {
    fn setup(&self, text: &str) -> Result<Setup> {
        let size = |value: &Spanned<usize>, limit: Limit| {
            located(text, value, |&size| limit.admit_some(size).map(|()| size))
        };
        let messages = size(&self.messages, Limit::MESSAGES)?;
        let field = match &self.field {
            Some(modulus) => located(text, modulus, |&modulus| Field::new(modulus))?,
            None => default_field(messages)?,
        };
        let letters = |texts: &Vec<String>| row_text::letters(field, messages, texts);
        let mut setup = Setup {
            colluding: 1,
            servers: size(&self.servers, Limit::SERVERS)?,
            block: size(&self.block, Limit::BLOCK)?,
            field,
            shuffling: located(text, &self.shuffle, |name| name.parse())?,
            signs: self.signs,
            letters: match &self.functions {
                Some(texts) => located(text, texts, letters)?,
                None => letters(&Vec::new())?,
            },
        };
        if let Some(functions) = &self.functions {
            located(text, functions, |_| setup.check())?;
        }
        if let Some(colluding) = &self.colluding {
            setup.colluding = *colluding.get_ref();
            located(text, colluding, |_| setup.check())?;
        }
        Ok(setup)
    }

    /// The design that the keys describe. `text` is the whole file, for the line numbers in errors.
    pub fn design(&self, text: &str) -> Result<Design> {
        let setup = self.setup(text)?;
        Limit::TABLES.admit_some(self.table.len())?;
        let tables = self.table.iter().enumerate();
        let tables = tables.map(|(index, keys)| keys.table(text, &setup, index));
        let tables = tables.try_collect()?;
        Design::new(setup, tables)
    }
}

impl QueryTableKeys {
    fn table(&self, text: &str, setup: &Setup, index: usize) -> Result<QueryTable> {
        let lists = self.rows.as_deref().unwrap_or_default();
        let frame = |want: &Vec<String>| {
            Limit::TABLE_ROWS.admit(lists.iter().map(Vec::len).sum())?;
            let want = want.iter().map(|name| row_text::letter(name));
            let servers = self.rows.as_ref().map_or(setup.servers, Vec::len);
            let table = QueryTable::blank(want.try_collect()?, servers);
            table.check_frame(setup).map(|()| table)
        };
        let mut table = located(text, &self.want, |want| {
            frame(want).map_err(|error| at_table(index, error))
        })?;
        for (server, list) in lists.iter().enumerate() {
            for (row, typed) in list.iter().enumerate() {
                table.rows[server].push(located(text, typed, |typed| {
                    row_text::row(setup, typed)
                        .map_err(|error| RowAddress { server, row }.at_row(index, error))
                })?);
            }
        }
        Ok(table)
    }
}

/// Which of the workbench's files a text is meant to be, if either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BenchFile {
    Design,
    Puzzle,
}

impl BenchFile {
    pub fn of(text: &str) -> Option<Self> {
        #[derive(Deserialize)]
        struct FileKindKeys {
            goal: Option<IgnoredAny>,
            block: Option<IgnoredAny>,
        }
        let keys: FileKindKeys = toml::from_str(text).ok()?;
        let puzzle = keys.goal.map(|_| Self::Puzzle);
        puzzle.or(keys.block.map(|_| Self::Design))
    }
}

/// Each letter's function as text, such as `X1 + 2X3`. Empty if the letters are the messages.
pub fn function_texts(setup: &Setup) -> Vec<String> {
    let letters = (0..setup.letter_count()).filter(|_| !setup.has_plain_letters());
    letters.map(|letter| function(setup, letter)).collect()
}

impl DesignFile {
    pub fn open(path: &Path) -> Result<Self> {
        Self::parse(&document::read(path, MAX_BYTES)?).map_err(|error| errors::about(path, error))
    }

    pub fn parse(text: &str) -> Result<Self> {
        let keys = document::parse::<DesignKeys>(text, FORMAT);
        require!(
            keys.is_ok() || BenchFile::of(text) != Some(BenchFile::Puzzle),
            Data,
            "this is a puzzle, not a design; give it to --puzzle"
        );
        let keys = keys?;
        let design = keys.design(text)?;
        Ok(Self {
            title: keys.title,
            design,
        })
    }

    pub fn to_toml(&self) -> String {
        let setup = self.design.setup();
        let mut lines = vec![format!(
            "format = {}",
            if setup.colluding > 1 { FORMAT } else { 1 }
        )];
        if !self.title.is_empty() {
            lines.push(format!("title = {}", toml::Value::from(&*self.title)));
        }
        lines.extend([
            format!("servers = {}", setup.servers),
            format!("messages = {}", setup.messages()),
            format!("block = {}", setup.block),
            format!("field = {}", setup.field.modulus()),
            format!("shuffle = \"{}\"", setup.shuffling),
            format!("signs = {}", setup.signs),
        ]);
        lines.extend((setup.colluding > 1).then(|| format!("colluding = {}", setup.colluding)));
        if !setup.has_plain_letters() {
            lines.push(format!("functions = {}", list(function_texts(setup))));
        }
        for table in self.design.tables() {
            let want = list(table.want.iter().copied().map(letter_name));
            lines.push(format!("\n[[table]]\nwant = {want}\nrows = ["));
            let server = |rows: &Vec<RowSum>| format!("    {},", list(rows));
            lines.extend(table.rows.iter().map(server));
            lines.push("]".into());
        }
        lines.join("\n") + "\n"
    }
}

/// Writes a TOML array of strings. The items must need no escapes.
fn list(items: impl IntoIterator<Item: std::fmt::Display>) -> String {
    let mut quoted = items.into_iter().map(|item| format!("\"{item}\""));
    format!("[{}]", quoted.join(", "))
}
