//! Whole-number weights on a table's scaled columns, and whether their sum fits q.

use itertools::Itertools;

use super::catalogue::{Catalogue, Column};
use super::readout::LIMB_DIGITS;
use crate::engine::algebra::Field;
use crate::engine::algebra::field::MAX_MODULUS;
use crate::engine::error::{Error, Subject};
use crate::engine::protocol::problem::demand::WholeRow;
use crate::engine::wording::counted;
use crate::text::charset::quoted;

/// A term of a demand whose coefficient is `digits · 10^shift` on the scaled column.
#[derive(Clone, Copy)]
pub struct ScaledTerm<'a> {
    pub message: usize,
    pub column: &'a Column,
    pub digits: i128,
    pub shift: u32,
}

/// A sum of scaled columns that cannot wrap around q.
pub struct FittedSum {
    pub row: WholeRow,
    /// How many zeros end each limb of the sum, which its reader divides out.
    pub zeros: Vec<u32>,
}

/// The largest size that a sum can have and still be told from its symbol.
pub fn room(field: Field) -> u128 {
    u128::from((field.modulus() - 1) / 2)
}

impl Catalogue {
    /// The sum of these terms, or `None` if some limb of it could wrap around q.
    pub(super) fn fitted(&self, field: Field, terms: &[ScaledTerm]) -> Option<FittedSum> {
        let zeros_of = |limb: usize| {
            // Ten has no inverse mod 2 or 5.
            let divides = field.modulus() > 5 && self.worst(terms, limb, 0) > room(field);
            let zeros = if divides {
                self.shared_zeros(terms, limb)
            } else {
                0
            };
            (self.worst(terms, limb, zeros) <= room(field)).then_some(zeros)
        };
        let whole = |term: &ScaledTerm| {
            let coefficient = 10i128.checked_pow(term.shift)?.checked_mul(term.digits)?;
            Some((term.message, coefficient))
        };
        Some(FittedSum {
            zeros: (0..self.limbs).map(zeros_of).collect::<Option<_>>()?,
            row: terms.iter().map(whole).collect::<Option<_>>()?,
        })
    }

    /// How many zeros end every value of a column's limb because its scale is finer than it needs.
    fn padding(&self, column: &Column, limb: usize) -> u32 {
        let below = (self.limbs - 1 - limb) as u32 * LIMB_DIGITS;
        (column.scale - column.places)
            .saturating_sub(below)
            .min(LIMB_DIGITS)
    }

    /// How many zeros end a limb of the result. They can be divided out mod q, so they take no
    /// room, and a short column allows coefficients as long as it would in a table without limbs.
    fn shared_zeros(&self, terms: &[ScaledTerm], limb: usize) -> u32 {
        let present = terms.iter().filter(|term| term.column.bounds[limb] > 0);
        let zeros = present.map(|term| term.shift + self.padding(term.column, limb));
        zeros.min().unwrap_or(0)
    }

    /// The largest size that a limb of the result can have, divided by 10^zeros. It saturates.
    fn worst(&self, terms: &[ScaledTerm], limb: usize, zeros: u32) -> u128 {
        let range = |term: &ScaledTerm| {
            let padding = self.padding(term.column, limb);
            let bound = term.column.bounds[limb].div_ceil(10u64.pow(padding));
            // Even on a column of zeros, a coefficient must not vanish mod q.
            let bound = bound.max((self.limbs == 1).into());
            let power = 10u128.saturating_pow((term.shift + padding).saturating_sub(zeros));
            let size = term.digits.unsigned_abs().saturating_mul(bound.into());
            size.saturating_mul(power)
        };
        terms.iter().map(range).fold(0, u128::saturating_add)
    }

    /// The error for a typed row whose terms do not fit.
    pub(super) fn overflow(&self, field: Field, text: &str, terms: &[ScaledTerm]) -> Error {
        let limbs = 0..self.limbs;
        let worst = limbs.map(|limb| self.worst(terms, limb, self.shared_zeros(terms, limb)));
        let (worst, room) = (worst.max().unwrap_or(0), u128::from(MAX_MODULUS / 2));
        let text = quoted(text);
        if worst <= room && field.modulus() < MAX_MODULUS {
            return Subject::Field.error(format!(
                "{text} could wrap around q = {}; use a prime above {}, or leave q to its default",
                field.modulus(),
                2 * worst
            ));
        }
        let scales_differ = !terms.iter().map(|term| term.column.scale).all_equal();
        let is_long = |term: &ScaledTerm| term.column.bounds.iter().any(|&it| it >= 10u64.pow(12));
        let excess = worst
            .div_ceil(room)
            .saturating_sub(1)
            .checked_ilog10()
            .unwrap_or(0)
            + 1;
        Subject::Demand.error(match terms.iter().any(is_long) || (scales_differ && self.limbs > 1) {
            true => format!(
                "{text} could wrap around q, since its columns need more than 18 digits together; {}",
                match self.uncut_by_format {
                    true => "set format = 2 in the scenario, which cuts long numbers into limbs",
                    false => "a table this large has no room for more limbs, so split it or round those columns",
                }
            ),
            false => format!(
                "{text} could wrap around q; write its coefficients with {} fewer",
                counted(excess as usize, "digit")
            ),
        })
    }
}
