//! Rounds a row's weights when they are too long for q, and bounds the error that this causes.

use super::catalogue::{Catalogue, Column};
use super::labels::LIMB_DIGITS;
use super::rows::DecimalRow;
use crate::engine::protocol::problem::demand_text::Decimal;

/// How exact the result of a rounded row is.
#[derive(Clone, Copy, Debug)]
pub struct Precision {
    /// The decimal places that mean something: the weights' error is at most half of the last.
    pub places: u32,
    /// The most by which a result, written with those places, differs from the exact one.
    pub error: f64,
}

/// The weight with at most `places` places, and how far it moved, in units of the last. A weight
/// never becomes 0: it would leave W, and a server sees the size of W.
fn rounded(weight: Decimal, places: u32) -> (Decimal, f64) {
    let Some(cut @ 1..) = weight.places.checked_sub(places) else {
        return (weight, 0.0);
    };
    let (size, unit) = (weight.digits.abs(), 10i128.saturating_pow(cut));
    let nearest = size / unit + i128::from(size % unit >= unit / 2);
    let moved = match nearest {
        0 => 1.0,
        _ => (size % unit).min(unit - size % unit) as f64 / unit as f64,
    };
    let digits = weight.digits.signum() * nearest.max(1);
    (Decimal { digits, places }, moved)
}

/// An upper bound on the size of a column's scaled numbers, over 10^`places`.
fn largest(column: &Column, places: u32) -> f64 {
    let limbs = column.bounds.iter().rev().zip(0..);
    let size = |(&bound, below): (&u64, u32)| match bound {
        0 => 0.0,
        _ => bound as f64 * 10f64.powi((below * LIMB_DIGITS) as i32 - places as i32),
    };
    limbs.map(size).sum()
}

impl Precision {
    /// The precision of a result that the weights can move by `error`.
    fn of(error: f64) -> Self {
        let places = (-(2.0 * error).log10()).clamp(0.0, 300.0) as u32;
        // The margin keeps the bound true when it is cut to two figures.
        let error = 1.06 * (error + 0.5 / 10f64.powi(places as i32));
        Self {
            places,
            error: format!("{error:.1e}").parse().unwrap_or(error),
        }
    }
}

impl Catalogue {
    /// The row with ever shorter weights, down to whole ones. Each weight times its column has the
    /// same number of places, so a column with fewer places leaves more for its weight.
    pub(super) fn roundings<'a>(
        &'a self,
        exact: &'a DecimalRow,
    ) -> impl Iterator<Item = (DecimalRow, Precision)> {
        let (mut fewest, mut most) = (0, 0);
        for &(message, weight) in &exact.terms {
            let scale = self.columns[message].scale;
            (fewest, most) = (fewest.max(scale), most.max(scale + weight.places));
        }
        (fewest..most).rev().map(move |places| {
            let (mut row, mut error) = (exact.clone(), 0.0);
            for (message, weight) in &mut row.terms {
                let column = &self.columns[*message];
                let (shorter, moved) = rounded(*weight, places - column.scale);
                (*weight, error) = (shorter, error + moved * largest(column, places));
            }
            (row, Precision::of(error))
        })
    }
}
