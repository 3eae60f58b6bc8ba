//! Words and formulas in columns, which wrap where room is short.

use super::grid::Accent;
use crate::story::notation::formula::Formula;

pub enum TextRow {
    /// One entry for each column.
    Entries(Vec<(Formula, Accent)>),
    /// A heading across all the columns, for the rows below it.
    Heading(String),
    /// An empty line, which is the first to go if room is short.
    Space,
}

impl TextRow {
    /// A row whose entries share one accent.
    pub fn of(entries: impl IntoIterator<Item: Into<Formula>>, accent: Accent) -> Self {
        let accented = entries.into_iter().map(|entry| (entry.into(), accent));
        Self::Entries(accented.collect())
    }

    pub fn plain(entries: impl IntoIterator<Item: Into<Formula>>) -> Self {
        Self::of(entries, Accent::Plain)
    }
}

pub struct TextTable {
    pub title: String,
    /// The columns' headings, or none.
    pub headings: Vec<Formula>,
    pub rows: Vec<TextRow>,
    /// What the table shows, in a few words.
    pub caption: String,
}

impl TextTable {
    pub fn new(title: impl Into<String>, rows: Vec<TextRow>) -> Self {
        Self {
            title: title.into(),
            headings: Vec::new(),
            rows,
            caption: String::new(),
        }
    }

    pub fn headed(self, headings: impl IntoIterator<Item: Into<Formula>>) -> Self {
        Self {
            headings: headings.into_iter().map(Into::into).collect(),
            ..self
        }
    }

    pub fn captioned(self, caption: impl Into<String>) -> Self {
        Self {
            caption: caption.into(),
            ..self
        }
    }
}
