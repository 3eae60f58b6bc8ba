//! A table's public description: all that a user needs to state a demand and to read its result.

use serde::{Deserialize, Serialize};

use super::scale::MAX_LIMBS;
use crate::engine::error::{Result, require};
use crate::engine::protocol::problem::database::{Names, check_size};
use crate::table::reading::number::{MAX_DIGITS, MAX_EXPONENT};

/// It follows from the data alone, and holds no cell of a column that is not a message.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Catalogue {
    /// The numbers in each message.
    pub rows: usize,
    /// The positions that each number takes.
    pub limbs: usize,
    pub columns: Vec<Column>,
    /// Whether long numbers stayed whole because the scenario is of format 1.
    #[serde(skip)]
    pub uncut_by_format: bool,
    /// Known only to whoever read the file.
    #[serde(skip)]
    pub text_columns: Vec<TextColumn>,
}

/// A message.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Column {
    /// Its header.
    pub name: Option<String>,
    /// The other names that a header of several rows gives it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub aliases: Vec<String>,
    /// Its place among the file's columns, from 1.
    pub place: usize,
    /// The symbols stand for the numbers times 10^scale.
    pub scale: u32,
    /// The decimal places that its numbers need, at most `scale`.
    pub places: u32,
    /// The largest size in each limb, the highest limb first, saturating.
    pub bounds: Vec<u64>,
    /// The rows of the missing values, from 0. Their symbols are 0.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub missing: Vec<u32>,
    /// Why no demand can use it. Its symbols are then all 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fault: Option<String>,
}

/// A column that is no message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextColumn {
    pub name: String,
    /// What to say to a demand that names it.
    pub refusal: String,
}

impl Catalogue {
    /// A column without a header is called by its number, unless that is another's header.
    pub fn names(&self) -> Names {
        let headers = self.columns.iter().filter_map(|it| it.name.as_deref());
        let headers: std::collections::HashSet<&str> = headers.collect();
        let name = |(message, column): (usize, &Column)| {
            let number = format!("X{}", message + 1);
            match &column.name {
                Some(name) => name.clone(),
                None if headers.contains(&*number) => format!("X_{}", message + 1),
                None => number,
            }
        };
        Names(self.columns.iter().enumerate().map(name).collect())
    }

    /// A catalogue may come from elsewhere, so its sizes are checked before any is used.
    pub fn check(&self) -> Result<()> {
        let is_sound = |column: &Column| {
            column.bounds.len() == self.limbs
                && column.places <= column.scale
                && column.scale <= MAX_EXPONENT + MAX_DIGITS
                && column.missing.iter().all(|&row| (row as usize) < self.rows)
        };
        require!(
            (1..=MAX_LIMBS).contains(&self.limbs) && self.columns.iter().all(is_sound),
            Data,
            "the table's description contradicts itself; read the table again"
        );
        check_size(self.columns.len(), self.rows.saturating_mul(self.limbs))
    }
}
