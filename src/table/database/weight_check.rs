//! Compares the numbers that are written with the weights as their file gives them.
//!
//! It works in floating point, and shares nothing with the scaling, rounding and cutting of weights.

use rayon::prelude::*;

use super::catalogue::Catalogue;
use super::readout::{LIMB_DIGITS, Readout};
use super::rounding::TOLERANCE;
use super::rows::DecimalRow;
use crate::engine::algebra::Symbol;
use crate::engine::protocol::problem::database::Database;

/// The most multiplications, and the most numbers, that a check takes. A larger result is sampled.
const MOST_WORK: usize = 3_000_000;
const MOST_NUMBERS: usize = 100_000;

/// One output with the weights of its file.
#[derive(Debug)]
pub struct GivenOutput {
    /// Each limb of each feature: its message, its place in a number, and what one unit of it adds.
    limbs: Vec<(usize, usize, f64)>,
    constant: f64,
    /// The most by which a written number may differ: the tolerance, and the user's own rounding.
    allowed: f64,
}

/// What comparing a result's numbers with the file's weights has found.
#[derive(Clone, Copy, Debug)]
pub struct WeightCheck {
    /// How many of the table's rows were compared. If not all, they are evenly spaced.
    pub rows: usize,
    /// How many numbers in those rows are outside the tolerance.
    pub wrong: usize,
}

impl GivenOutput {
    pub fn new(catalogue: &Catalogue, row: &DecimalRow, round: Option<u32>) -> Self {
        let mut limbs: Vec<(usize, usize, f64)> = Vec::new();
        for &(message, weight) in &row.terms {
            let column = &catalogue.columns[message];
            for limb in (0..catalogue.limbs).filter(|&limb| column.bounds[limb] > 0) {
                let below = (catalogue.limbs - 1 - limb) as u32 * LIMB_DIGITS;
                let exponent = below as i32 - (column.scale + weight.places) as i32;
                limbs.push((message, limb, weight.digits as f64 * 10f64.powi(exponent)));
            }
        }
        let rounding = round.map_or(0.0, |places| 0.5 / 10f64.powf(places.into()));
        Self {
            limbs,
            constant: row.constant.digits as f64 / 10f64.powf(row.constant.places.into()),
            allowed: TOLERANCE * catalogue.size(&row.terms) + rounding,
        }
    }

    /// Whether the number that is written for one of the table's rows is close enough. An empty
    /// one passes, and so does one that is past the range of a float.
    pub fn agrees(
        &self,
        readout: &Readout,
        database: &Database,
        result: &[Vec<Symbol>],
        row: usize,
    ) -> bool {
        let Some(text) = readout.text(result, row) else {
            return true;
        };
        let term = |&(message, limb, unit): &(usize, usize, f64)| {
            let symbol = database.symbol(message, row * readout.limbs() + limb);
            unit * database.field().centred(symbol) as f64
        };
        let expected = self.limbs.iter().map(term).sum::<f64>() + self.constant;
        let float_error = 1e-14 * expected.abs() + 1e-290;
        let is_close = |written: f64| (written - expected).abs() <= self.allowed + float_error;
        !expected.is_finite() || text.parse().is_ok_and(is_close)
    }
}

impl WeightCheck {
    /// Checks a result, or returns `None` if its weights came from no file.
    pub fn of(
        given: &[GivenOutput],
        readouts: &[Readout],
        database: &Database,
        result: &[Vec<Symbol>],
    ) -> Option<Self> {
        let total = database.length() / readouts.first().filter(|_| !given.is_empty())?.limbs();
        let work: usize = given.iter().map(|output| output.limbs.len() + 1).sum();
        let rows = (MOST_WORK / work)
            .min(MOST_NUMBERS / given.len())
            .clamp(1, total);
        let wrong_in = |sample: usize| {
            let row = sample * total / rows;
            let outputs = given.iter().zip(readouts);
            outputs
                .filter(|(given, readout)| !given.agrees(readout, database, result, row))
                .count()
        };
        Some(Self {
            rows,
            wrong: (0..rows).into_par_iter().map(wrong_in).sum(),
        })
    }
}
