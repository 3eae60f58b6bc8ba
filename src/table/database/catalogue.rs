//! A table's public description: all that a user needs to state a demand and to read its result.

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::readout::LIMB_DIGITS;
use super::scale::MAX_LIMBS;
use crate::engine::error::{Result, require};
use crate::engine::protocol::problem::database::{Names, check_size};
use crate::table::reading::number::{MAX_DIGITS, MAX_EXPONENT};

/// A table's public description. It follows from the data alone, and holds no cell of a column
/// that is not a message.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Catalogue {
    /// How many numbers each message holds.
    pub rows: usize,
    /// How many positions each number takes.
    pub limbs: usize,
    pub columns: Vec<Column>,
    /// Whether long numbers stayed whole because the scenario is of format 1.
    #[serde(skip)]
    pub uncut_by_format: bool,
    /// The columns that are not messages. Only whoever read the file knows them.
    #[serde(skip)]
    pub text_columns: Vec<TextColumn>,
}

/// The description of a numeric column, which is one message.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Column {
    /// The column's header, if it has one.
    pub name: Option<String>,
    /// The other names that a header of several rows gives the column.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub aliases: Vec<String>,
    /// The column's place among all the file's columns, from 1.
    pub place: usize,
    /// The fixed-point scale: the symbols stand for the numbers times 10^scale.
    pub scale: u32,
    /// The decimal places that the column's numbers need, at most `scale`.
    pub places: u32,
    /// The largest size in each limb, the highest limb first, saturating.
    pub bounds: Vec<u64>,
    /// The rows of the missing values, from 0. Their symbols are 0.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub missing: Vec<u32>,
    /// Why no demand can use the column, if none can. Its symbols are then all 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fault: Option<String>,
}

/// A column of text, which is not a message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextColumn {
    pub name: String,
    /// The error for a demand that names this column.
    pub refusal: String,
}

impl Column {
    /// What each limb can add to the size of a number, in units of 10^-`places` of the scaled one.
    fn limb_sizes(&self, places: i32) -> impl Iterator<Item = f64> {
        let limbs = self
            .bounds
            .iter()
            .rev()
            .zip(0..)
            .filter(|&(&bound, _)| bound > 0);
        limbs.map(move |(&bound, below): (&u64, u32)| {
            bound as f64 * 10f64.powi((below * LIMB_DIGITS) as i32 - places)
        })
    }

    /// An upper bound on the size of the column's scaled numbers, over 10^`places`.
    pub(super) fn size_at_most(&self, places: i32) -> f64 {
        self.limb_sizes(places).sum()
    }

    /// A size that one of the column's scaled numbers reaches, over 10^`places`.
    pub(super) fn size_at_least(&self, places: i32) -> f64 {
        self.limb_sizes(places).last().unwrap_or(0.0)
    }

    pub(super) fn is_zero(&self) -> bool {
        self.bounds.iter().all(|&bound| bound == 0)
    }

    /// The bits that the column's largest number needs, as a whole number at its own places.
    fn bits(&self) -> u64 {
        let limb = BigUint::from(10u8).pow(LIMB_DIGITS);
        let largest = self
            .bounds
            .iter()
            .fold(BigUint::ZERO, |higher, &bound| higher * &limb + bound);
        (largest / BigUint::from(10u8).pow(self.scale - self.places)).bits()
    }
}

impl Catalogue {
    /// The table's own size in bits, with each column at the bits that its largest number needs.
    pub fn bits(&self) -> u64 {
        self.rows as u64 * self.columns.iter().map(Column::bits).sum::<u64>()
    }

    /// The messages' names. A column without a header is `X2`, or `X_2` if a header is `X2`.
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

    /// Checks that the sizes agree and are within limits, since a catalogue may come from a server.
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
