//! A user's table as a database: each numeric column is a message, in fixed point.

mod column;
mod demand;
mod grid;
mod number;
mod outline;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use self::column::{Column, Survey};
use self::grid::Grid;
pub use self::number::DecimalMark;
use self::outline::Outline;
use crate::algebra::Field;
use crate::error::{Result, require};
use crate::files::blame;
use crate::files::read::{MEBIBYTE, Text, read_text};
use crate::progress::Progress;
use crate::protocol::limits::MAX_MESSAGES;
use crate::protocol::problem::database::Database;
use crate::protocol::problem::names::Names;
use crate::story::charset::quoted;
use crate::wording::{counted, list};

const MAX_BYTES: u64 = 1024 * MEBIBYTE;

/// A table's file, and the answers to what the file alone may leave open.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TableFile {
    pub file: PathBuf,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub by_row: bool,
    /// Lines above the table.
    pub skip: Option<usize>,
    pub header: Option<bool>,
    pub decimal: Option<DecimalMark>,
}

/// A column that is no message.
struct Skipped {
    name: String,
    /// Its first cell that is not a number, with its place.
    example: String,
}

pub struct Table {
    pub source: TableFile,
    pub database: Arc<Database>,
    pub notices: Vec<String>,
    columns: Vec<Column>,
    skipped: Vec<Skipped>,
}

impl Table {
    pub fn read(source: &TableFile, field: Field, progress: &Progress) -> Result<Self> {
        progress.report("Reading the table", 0, 1)?;
        let text = read_text(&source.file, MAX_BYTES)?;
        Self::parse(text, source, field, progress)
            .map_err(|error| blame::about(&source.file, error))
    }

    fn parse(text: Text, source: &TableFile, field: Field, progress: &Progress) -> Result<Self> {
        let grid = Grid::read(text.content, source, progress)?;
        let outline = Outline::find(&grid, source)?;
        let mut notices = outline.notices.clone();
        notices.extend(text.legacy_line.map(|line| {
            format!("line {line} is not in UTF-8, so the file was read as Windows-1252")
        }));
        let (mut numeric, mut skipped): (Vec<Survey>, Vec<Skipped>) = (Vec::new(), Vec::new());
        for series in 0..outline.series() {
            progress.report("Finding the numbers", series, outline.series())?;
            let survey = Survey::of(&outline, series);
            match survey.first_text.filter(|_| !survey.is_numeric()) {
                Some(position) => skipped.push(Skipped {
                    name: outline.title(series),
                    example: outline.describe(series, position),
                }),
                None if survey.numbers == 0 && outline.name(series).is_none() => {}
                None => numeric.push(survey),
            }
            require!(
                numeric.len() <= MAX_MESSAGES,
                Data,
                "it has more than {MAX_MESSAGES} numeric {}s, the most messages there can be; keep fewer, or change --by-row",
                outline.noun()
            );
        }
        require!(
            numeric.iter().any(|survey| survey.numbers > 0)
                || (!numeric.is_empty() && skipped.is_empty()),
            Data,
            "no {} is numeric{}; save it as CSV with plain numbers",
            outline.noun(),
            skipped
                .first()
                .map(|first| format!(" ({})", first.example))
                .unwrap_or_default()
        );
        let (mut columns, mut messages): (Vec<Column>, Vec<Vec<u64>>) = (Vec::new(), Vec::new());
        let file_mark = Survey::shared_mark(&numeric);
        for (message, survey) in numeric.iter().enumerate() {
            progress.report("Reading the numbers", message, numeric.len())?;
            let mark = source
                .decimal
                .map_or_else(|| survey.mark(file_mark, &outline), Ok)?;
            let name = outline
                .name(survey.series)
                .unwrap_or_else(|| format!("X{}", message + 1));
            let (column, symbols) = Column::read(&outline, survey.series, name, mark, field)?;
            columns.push(column);
            messages.push(symbols);
        }
        if !skipped.is_empty() {
            let names = list(skipped.iter().map(|skipped| quoted(&skipped.name)), ", ", 8);
            notices.push(format!(
                "skipped {}: {names}",
                counted(skipped.len(), &format!("text {}", outline.noun()))
            ));
        }
        Ok(Self {
            source: source.clone(),
            database: Arc::new(Database::new(field, messages)?),
            notices,
            columns,
            skipped,
        })
    }

    pub fn names(&self) -> Names {
        Names(
            self.columns
                .iter()
                .map(|column| column.name.clone())
                .collect(),
        )
    }
}
