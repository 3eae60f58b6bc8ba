//! The secret matrix, read backwards from a view.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::stages::Stage;
use super::vector_slots::{RowMix, VectorSlots};
use crate::engine::algebra::subsets::{Subset, complement};
use crate::engine::algebra::{Field, Matrix, Symbol};
use crate::engine::protocol::contract::evidence::{Evidence, Excerpt};
use crate::engine::protocol::contract::inference::View;
use crate::engine::protocol::contract::likelihood::{Factor, Outcomes, Secret};

/// An equation that fixes one row of the matrix: that row plus `later_rows` is `vector`.
#[derive(Clone)]
struct Equation {
    later_rows: RowMix,
    vector: Vec<Symbol>,
}

/// What a view says of the secret matrix, as linear equations in its rows, in echelon form.
///
/// Their vectors are independent for any candidate that fits: they span the same space as the
/// observed slots, and every candidate gives as many equations as the true one.
pub struct PartialMatrix {
    field: Field,
    /// For each row of the matrix, the equation that starts with it, or `None` if the row is free.
    equations: Vec<Option<Equation>>,
}

impl PartialMatrix {
    pub fn factor(&self) -> Factor {
        let outcomes = Outcomes::Vectors {
            modulus: self.field.modulus(),
            length: self.equations.len(),
            draws: self.equations.iter().flatten().count(),
        };
        Factor::one_of(Secret::Matrix, outcomes)
    }

    /// An invertible matrix that solves the equations. Its free rows are unit vectors.
    pub fn completed(self) -> Vec<Vec<Symbol>> {
        let field = self.field;
        let size = self.equations.len();
        let known = self.equations.iter().flatten().map(|known| &known.vector);
        let (_, pivots) = Matrix::from_rows(known).echelon(field);
        let unit = |column: usize| {
            (0..size)
                .map(|entry| (entry == column).into())
                .collect_vec()
        };
        let mut units = complement(&pivots, size).into_iter().map(unit);
        let filled = self.equations.iter().filter_map(|equation| match equation {
            Some(known) => Some(known.vector.clone()),
            None => units.next(),
        });
        let mut rows = filled.collect_vec();
        for (index, equation) in self.equations.iter().enumerate().rev() {
            for &(weight, later) in equation.iter().flat_map(|known| &known.later_rows) {
                let (before, from_later) = rows.split_at_mut(later);
                field.add_scaled(&mut before[index], field.neg(weight), &from_later[0]);
            }
        }
        rows
    }

    /// Records that `server` shows `mix` to be `seen`. If the earlier equations fix that mix
    /// already, they must agree.
    fn add(&mut self, server: usize, mix: &RowMix, seen: &[Symbol]) -> Result<(), Evidence> {
        let field = self.field;
        let mut weights: BTreeMap<usize, Symbol> =
            mix.iter().map(|&(weight, row)| (row, weight)).collect();
        let mut rest = seen.to_vec();
        while let Some((row, weight)) = weights.pop_first() {
            if weight == 0 {
                continue;
            }
            let Some(known) = &self.equations[row] else {
                let scale = field.inverse(weight);
                let scaled = |(row, weight): (usize, Symbol)| (field.mul(scale, weight), row);
                self.equations[row] = Some(Equation {
                    later_rows: weights.into_iter().map(scaled).collect(),
                    vector: field.scaled(scale, &rest),
                });
                return Ok(());
            };
            field.add_scaled(&mut rest, field.neg(weight), &known.vector);
            for &(share, later) in &known.later_rows {
                let entry = weights.entry(later).or_default();
                *entry = field.sub(*entry, field.mul(weight, share));
            }
        }
        if rest.iter().all(|&symbol| symbol == 0) {
            return Ok(());
        }
        let mut before = seen.to_vec();
        field.add_scaled(&mut before, field.neg(1), &rest);
        Err(Evidence::Vector {
            server,
            indices: mix.iter().map(|&(_, row)| row).collect(),
            needed: Excerpt::of(&Matrix::from_rows([seen])),
            before: Excerpt::of(&Matrix::from_rows([before])),
        })
    }
}

impl VectorSlots {
    /// What the view says of the secret matrix if β is `self.weights`. `first_slot` is where these
    /// stages' slots start in each query.
    pub fn read(&self, view: View, first_slot: usize) -> Result<PartialMatrix, Evidence> {
        let block_length = view.setting.block_length;
        let mut matrix = PartialMatrix {
            field: self.field,
            equations: vec![None; block_length],
        };
        for &(server, query) in view.queries {
            let seen = |stage: Stage, subset: Subset| {
                query
                    .slots
                    .vector(first_slot + self.stages().slot(stage, subset))
            };
            for (stage, subset) in self.assignment.slots(server) {
                if !subset.contains(self.assignment.wanted) {
                    matrix.add(
                        server,
                        &self.fresh_vector(stage, subset),
                        seen(stage, subset),
                    )?;
                    continue;
                }
                // The definition of w, solved for the cover.
                let rest = subset.without(self.assignment.wanted);
                let mut cover = vec![0; block_length];
                for (weight, other) in self.joined(rest) {
                    self.field
                        .add_scaled(&mut cover, weight, seen(stage, other));
                }
                matrix.add(server, &self.cover_vector(stage, rest), &cover)?;
            }
        }
        Ok(matrix)
    }
}
