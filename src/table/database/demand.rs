//! A demand on a table's columns, with decimal coefficients, as a demand over the field.

use itertools::Itertools;

use super::catalogue::{Catalogue, Column};
use super::labels::{LIMB_DIGITS, Labels, Readout};
use super::rows::{DecimalRow, DecimalRows};
use crate::engine::algebra::Field;
use crate::engine::algebra::field::MAX_MODULUS;
use crate::engine::error::{Error, Result, Subject, refuse};
use crate::engine::protocol::problem::demand::{Demand, WholeRow, from_rows};
use crate::engine::protocol::problem::demand_text::Decimal;
use crate::text::charset::quoted;

/// A term of a demand whose coefficient is `digits · 10^shift` on the scaled column.
struct ScaledTerm<'a> {
    message: usize,
    column: &'a Column,
    digits: i128,
    shift: u32,
}

impl Catalogue {
    /// The demand for these rows, and how to read its result with at most `round` decimal places.
    pub fn demand(
        &self,
        field: Field,
        decimal: DecimalRows,
        round: Option<u32>,
    ) -> Result<(Demand, Labels)> {
        self.check()?;
        let mut labels = Labels {
            names: self.names(),
            notices: decimal.notices,
            ..Labels::default()
        };
        let mut rows: Vec<WholeRow> = Vec::new();
        for exact in decimal.rows {
            let (mut attempt, mut precision) = (self.row(field, &exact), None);
            let mut roundings = self.roundings(&exact).filter(|_| decimal.may_round);
            while attempt.is_err()
                && let Some((rounded, left)) = roundings.next()
            {
                (attempt, precision) = (self.row(field, &rounded), Some(left));
            }
            let (row, mut readout) = attempt?;
            readout.round = round.into_iter().chain(precision.map(|it| it.places)).min();
            labels.error = precision
                .iter()
                .fold(labels.error, |most, it| most.max(it.error));
            labels.outputs.push(exact.name.clone());
            labels.readouts.push(readout);
            rows.push(row);
        }
        if labels.error > 0.0 {
            let besides = round.map_or("", |_| ", besides --round");
            labels.notices.push(format!(
                "the weights were rounded to fit q, so a result may be off by up to {:e}{besides}",
                labels.error
            ));
        }
        let demand = from_rows(field, self.columns.len(), &rows, &labels.names)?;
        if let Some(name) = labels.outputs.iter().duplicates().next() {
            refuse!(
                Demand,
                "two outputs are called {}; rename one",
                quoted(name)
            );
        }
        Ok((demand, labels))
    }

    /// One row of the demand with whole coefficients, and how to read its result. All the scaling
    /// goes into the coefficients, so the database does not depend on the demand.
    fn row(&self, field: Field, decimal: &DecimalRow) -> Result<(WholeRow, Readout)> {
        let (text, terms) = (&decimal.name, &decimal.terms);
        let columns = || terms.iter().map(|&(message, _)| &self.columns[message]);
        if let Some(fault) = columns().find_map(|column| column.fault.as_ref()) {
            refuse!(Data, "{fault}");
        }
        let own_places = |&(message, coefficient): &(usize, Decimal)| {
            self.columns[message].scale + coefficient.places
        };
        let places = terms.iter().map(own_places).max().unwrap_or(0);
        let scaled = terms.iter().map(|term| ScaledTerm {
            message: term.0,
            column: &self.columns[term.0],
            digits: term.1.digits,
            shift: places - own_places(term),
        });
        let terms: Vec<ScaledTerm> = scaled.collect();
        let room = u128::from((field.modulus() - 1) / 2);
        let mut zeros: Vec<u32> = Vec::new();
        for limb in 0..self.limbs {
            // Ten has no inverse mod 2 or 5.
            let divisible = field.modulus() > 5 && self.worst(&terms, limb, 0) > room;
            let shared = if divisible {
                self.shared_zeros(&terms, limb)
            } else {
                0
            };
            if self.worst(&terms, limb, shared) > room {
                return Err(self.overflow(field, text, &terms));
            }
            zeros.push(shared);
        }
        let whole = |term: &ScaledTerm| {
            let coefficient = 10i128.checked_pow(term.shift)?.checked_mul(term.digits)?;
            Some((term.message, coefficient))
        };
        let row: Option<WholeRow> = terms.iter().map(whole).collect();
        let row = row.ok_or_else(|| self.overflow(field, text, &terms))?;
        let mut missing = vec![false; self.rows];
        for &row in columns().flat_map(|column| &column.missing) {
            missing[row as usize] = true;
        }
        Ok((
            row,
            Readout::new(field, places, zeros, decimal.constant, missing),
        ))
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

    fn overflow(&self, field: Field, text: &str, terms: &[ScaledTerm]) -> Error {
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
                crate::engine::wording::counted(excess as usize, "digit")
            ),
        })
    }
}
