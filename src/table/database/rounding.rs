//! Makes decimal weights whole, rounding them if need be, and bounds the error that this causes.

use std::ops::RangeInclusive;

use super::catalogue::Catalogue;
use super::rows::Terms;
use super::scaled_terms::ScaledTerm;

/// The most by which a written number may differ from the exact one, as a share of its output's size.
pub const TOLERANCE: f64 = 1e-6;
/// The shares of an output's size that rounding its weights, and its written numbers, may take.
pub const WEIGHTS_TOLERANCE: f64 = 0.8 * TOLERANCE;
const WRITING_TOLERANCE: f64 = 0.1 * TOLERANCE;

/// How exact the result of a rounded row is.
#[derive(Clone, Copy, Debug)]
pub struct Precision {
    /// The decimal places to write.
    pub places: u32,
    /// The most by which a result, written with those places, differs from the exact one.
    pub error: f64,
}

impl Precision {
    /// The precision of a result that the weights can move by `error`. It has the places of which
    /// that is at most half of the last, or `least_places` if those are more.
    pub fn of(error: f64, least_places: u32) -> Self {
        let places = least_places.max((-(2.0 * error).log10()).clamp(0.0, 300.0) as u32);
        // The margin keeps the bound true when it is cut to two figures.
        let error = 1.06 * (error + 0.5 / 10f64.powi(places as i32));
        Self {
            places,
            error: format!("{error:.1e}").parse().unwrap_or(error),
        }
    }

    /// The decimal places that an output of this size needs, to be written within the tolerance.
    pub fn places_for(size: f64) -> u32 {
        (-(2.0 * WRITING_TOLERANCE * size).log10())
            .ceil()
            .clamp(0.0, 300.0) as u32
    }
}

/// `digits` without its last `cut` digits, and how far it moved, in units of the last that is left.
/// It never becomes 0: its feature would leave W, and a server sees the size of W.
fn rounded(digits: i128, cut: u32) -> (i128, f64) {
    let size = digits.abs();
    let unit = 10i128.saturating_pow(cut);
    let nearest = size / unit + i128::from(size % unit >= unit / 2);
    let moved = match nearest {
        0 => 1.0,
        _ => (size % unit).min(unit - size % unit) as f64 / unit as f64,
    };
    (digits.signum() * nearest.max(1), moved)
}

impl Catalogue {
    /// The scales at which a sum of these terms can be worked out: from the one that leaves every
    /// weight at 1, up to the one at which all are exact.
    pub(super) fn scales(&self, terms: &Terms) -> RangeInclusive<i32> {
        let exact = terms
            .iter()
            .map(|&(message, weight)| (self.columns[message].scale + weight.places) as i32);
        let lengths = terms.iter().map(|(_, weight)| {
            weight.digits.unsigned_abs().checked_ilog10().unwrap_or(0) as i32 + 1
        });
        let coarsest = exact
            .clone()
            .zip(lengths)
            .map(|(exact, length)| exact - length);
        coarsest.min().unwrap_or(0)..=exact.max().unwrap_or(0)
    }

    /// The terms with whole weights, such that their sum is the output times 10^`places`, and the
    /// most by which rounding has moved the output. A column with fewer places leaves more for its
    /// weight, and all the scaling goes into the weights, so the database does not depend on them.
    pub(super) fn scaled(&self, terms: &Terms, places: i32) -> (Vec<ScaledTerm<'_>>, f64) {
        let mut error = 0.0;
        let mut scaled: Vec<ScaledTerm> = Vec::new();
        for &(message, weight) in terms {
            let column = &self.columns[message];
            let spare = places - (column.scale + weight.places) as i32;
            let mut digits = weight.digits;
            if spare < 0 {
                let (shorter, moved) = rounded(digits, spare.unsigned_abs());
                digits = shorter;
                error += moved * column.size_at_most(places);
            }
            scaled.push(ScaledTerm {
                message,
                column,
                digits,
                shift: spare.max(0) as u32,
            });
        }
        (scaled, error)
    }

    /// An output's size: the sum, over its features, of the weight's size times the column's
    /// largest. With limbs the description may understate that, by less than half.
    pub(super) fn size(&self, terms: &Terms) -> f64 {
        let sizes = terms.iter().map(|&(message, weight)| {
            let column = &self.columns[message];
            weight.digits.unsigned_abs() as f64
                * column.size_at_least((column.scale + weight.places) as i32)
        });
        sizes.sum()
    }
}
