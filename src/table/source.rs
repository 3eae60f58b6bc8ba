//! Where a table comes from, and what its user says about it.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// A table's file, with the user's options for reading it and for writing the result.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TableFile {
    pub file: PathBuf,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub by_row: bool,
    /// The number of lines to skip above the table.
    pub skip: Option<usize>,
    pub header: Option<bool>,
    /// The column that lacks its name, under a header that is one name short.
    pub unnamed: Option<UnnamedColumn>,
    pub decimal: Option<DecimalMark>,
    pub delimiter: Option<Delimiter>,
    /// Marks for a missing value, besides the usual ones.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub missing: Vec<String>,
    /// Columns to copy to the output.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub keep: Vec<String>,
    /// The most decimal places in the output.
    pub round: Option<u32>,
    /// The rules for reading the file, which follow from the scenario's format.
    #[serde(skip)]
    pub conventions: Conventions,
}

impl TableFile {
    pub fn is_standard_input(&self) -> bool {
        self.file.as_os_str() == "-"
    }

    /// Whether any option is set that scenario format 1 has no key for.
    pub fn needs_format_2(&self) -> bool {
        self.delimiter.is_some()
            || !self.missing.is_empty()
            || *self != self.for_database()
            || self.needs_format_3()
    }

    /// Whether `unnamed` is the last column. Scenario formats 1 and 2 assume the first, as R does.
    pub fn needs_format_3(&self) -> bool {
        self.unnamed == Some(UnnamedColumn::Last)
    }

    /// A copy without `keep` and `round`, which affect only the output.
    pub fn for_database(&self) -> Self {
        Self {
            keep: Vec::new(),
            round: None,
            ..self.clone()
        }
    }

    /// The word for the part of the file that holds one message: "row" or "column".
    pub(super) fn noun(&self) -> &'static str {
        if self.by_row { "row" } else { "column" }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum UnnamedColumn {
    First,
    Last,
}

/// The rules by which a file becomes a database.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Conventions {
    /// The rules of scenario format 1: plain numbers under one header row, and no limbs. A file
    /// that they cannot read whole is read by the second.
    First,
    /// The rules of formats 2 to 4, under which True and False are text.
    Second,
    #[default]
    Current,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase", try_from = "String")]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

impl DecimalMark {
    pub(super) fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }

    pub(super) fn byte(self) -> u8 {
        match self {
            Self::Point => b'.',
            Self::Comma => b',',
        }
    }
}

impl TryFrom<String> for DecimalMark {
    type Error = &'static str;

    fn try_from(name: String) -> Result<Self, Self::Error> {
        clap::ValueEnum::from_str(name.trim(), true).map_err(|_| "use point or comma")
    }
}

/// What stands between two cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Delimiter {
    Byte(u8),
    /// Any run of spaces and tabs.
    Spaces,
    /// No delimiter: each line is one cell.
    Absent,
}

impl Delimiter {
    pub(super) const COMMA: Self = Self::Byte(b',');
    pub(super) const SEMICOLON: Self = Self::Byte(b';');
    pub(super) const TAB: Self = Self::Byte(b'\t');
    pub(super) const BAR: Self = Self::Byte(b'|');
    const NAMED: [(&str, Self); 6] = [
        ("comma", Self::COMMA),
        ("semicolon", Self::SEMICOLON),
        ("tab", Self::TAB),
        ("bar", Self::BAR),
        ("space", Self::Spaces),
        ("none", Self::Absent),
    ];
}

impl FromStr for Delimiter {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let named = Self::NAMED
            .iter()
            .find(|(name, _)| text.trim().eq_ignore_ascii_case(name));
        match (named, text.as_bytes()) {
            (Some(&(_, delimiter)), _) => Ok(delimiter),
            (_, b"\t" | b"\\t") => Ok(Self::TAB),
            (_, b" " | b"spaces" | b"whitespace") => Ok(Self::Spaces),
            (_, &[byte]) if byte.is_ascii_punctuation() && byte != b'"' => Ok(Self::Byte(byte)),
            _ => Err("use comma, semicolon, tab, bar, space, none, or one punctuation mark"),
        }
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (Self::NAMED.iter().find(|(_, it)| it == self), self) {
            (None, Self::Byte(byte)) => char::from(*byte).fmt(formatter),
            (named, _) => named.map_or("", |(name, _)| name).fmt(formatter),
        }
    }
}

impl TryFrom<String> for Delimiter {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl From<Delimiter> for String {
    fn from(delimiter: Delimiter) -> Self {
        delimiter.to_string()
    }
}
