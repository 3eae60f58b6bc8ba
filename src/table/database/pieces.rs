//! Cuts whole-number weights into pieces of a few digits, so that each piece's sum fits q.
//!
//! A server sees how many sums are asked for. So the number of pieces follows from the table's
//! description and D alone: it is enough for any weights on any D columns.

use itertools::Itertools;

use super::catalogue::{Catalogue, Column};
use super::readout::LIMB_DIGITS;
use super::rounding::WEIGHTS_TOLERANCE;
use super::scaled_terms::{ScaledTerm, room};
use crate::engine::algebra::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pieces {
    pub count: u32,
    /// The decimal digits in each piece but the highest, which has all that are left.
    pub digits: u32,
}

/// The base-10 logarithm of the size that a column's highest limb gives it. The size itself may be
/// too large for a float. The column must not be all zeros.
fn log_size(column: &Column) -> f64 {
    let limbs = column.bounds.iter().rev().zip(0..);
    let sizes = limbs.map(|(&bound, below): (&u64, u32)| {
        (bound as f64).log10() + f64::from(below * LIMB_DIGITS)
    });
    sizes.fold(f64::MIN, f64::max)
}

fn largest_limb(column: &Column) -> u64 {
    column.bounds.iter().copied().max().unwrap_or(0)
}

/// The sum of the `count` largest values.
fn sum_of_largest(values: impl Iterator<Item = f64>, count: usize) -> f64 {
    values
        .sorted_by(|left, right| right.total_cmp(left))
        .take(count)
        .sum()
}

impl Pieces {
    pub const ONE: Self = Self {
        count: 1,
        digits: 0,
    };

    /// The fewest pieces that keep any output of `support` columns within the tolerance. A column
    /// that is too long to take even one digit of weight is left out, as no pieces can help it.
    pub fn for_table(catalogue: &Catalogue, field: Field, support: usize) -> Self {
        let longest = room(field) / (10 * support as u128);
        let is_usable = |column: &&Column| (1..=longest).contains(&largest_limb(column).into());
        let columns: Vec<&Column> = catalogue.columns.iter().filter(is_usable).collect();
        let Some(highest) = columns
            .iter()
            .map(|column| log_size(column))
            .reduce(f64::max)
        else {
            return Self::ONE;
        };
        let log_room = (room(field) as f64).log10();
        let limb_sums = sum_of_largest(
            columns.iter().map(|column| largest_limb(column) as f64),
            support,
        );
        let digits = ((log_room - limb_sums.log10() - 1e-9) as u32).max(1);

        // Rounding moves each whole weight by up to 1, and so the sum by up to its columns' sizes.
        // The sum must be 1/tolerance times that, and a scale is a power of ten, which costs 10 more.
        let sizes = columns
            .iter()
            .map(|column| column.size_at_most(highest as i32));
        let moved = sum_of_largest(sizes, support).log10() + f64::from(highest as i32);
        let log_sum = moved + (10.0 / WEIGHTS_TOLERANCE + 1.0).log10();
        // One limb of that sum is largest if all of it comes from a small column with a long limb.
        let limb_share =
            |column: &&Column| (largest_limb(column) as f64).log10() - log_size(column);
        let log_limb = log_sum + columns.iter().map(limb_share).fold(f64::MIN, f64::max);
        let excess = (log_limb - log_room).max(0.0);
        Self {
            count: 1 + (excess / f64::from(digits)).ceil() as u32,
            digits,
        }
    }

    /// The power of ten that piece `index`, counted from the lowest, stands for.
    pub fn shift(self, index: u32) -> u32 {
        index * self.digits
    }

    /// The non-zero terms of one piece. Each has the sign of its whole weight.
    pub fn piece<'a>(self, terms: &[ScaledTerm<'a>], index: u32) -> Vec<ScaledTerm<'a>> {
        let cut = |term: &ScaledTerm<'a>| {
            let dropped = self.shift(index).saturating_sub(term.shift);
            let shift = term.shift.saturating_sub(self.shift(index));
            let mut digits = term.digits / 10i128.saturating_pow(dropped);
            if index + 1 < self.count {
                digits %= 10i128.pow(self.digits.saturating_sub(shift));
            }
            ScaledTerm {
                digits,
                shift,
                ..*term
            }
        };
        terms
            .iter()
            .map(cut)
            .filter(|term| term.digits != 0)
            .collect()
    }
}
