//! The words and units that a table brings to a run.

use crate::algebra::{Field, Symbol};
use crate::protocol::problem::names::Names;

#[derive(Clone, Debug, Default)]
pub struct Labels {
    pub names: Names,
    /// The demand's rows as they were typed, where they differ from V by a fixed-point scale.
    pub typed: Vec<String>,
    /// One for each row of the demand, or none if the result is plain symbols.
    pub readouts: Vec<Readout>,
}

/// How a row of the result reads as a table's numbers.
#[derive(Clone, Debug)]
pub struct Readout {
    /// The result is scaled by 10^places.
    pub places: u32,
    /// For each position, whether it needs a cell that is empty.
    pub missing: Vec<bool>,
}

impl Readout {
    /// The exact decimal, with no trailing zeros. `None` if a cell that it needs is empty.
    pub fn text(&self, field: Field, symbol: Symbol, position: usize) -> Option<String> {
        if self.missing[position] {
            return None;
        }
        let (value, places) = (field.centred(symbol), self.places as usize);
        let digits = format!("{:0width$}", value.unsigned_abs(), width = places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let fraction = fraction.trim_end_matches('0');
        let (sign, point) = (
            if value < 0 { "-" } else { "" },
            if fraction.is_empty() { "" } else { "." },
        );
        Some([sign, whole, point, fraction].concat())
    }
}
