//! The secret matrix, read backwards from a view.

use itertools::Itertools;
use std::collections::BTreeSet;

use super::stages::Stage;
use super::vector_slots::VectorSlots;
use crate::engine::algebra::interpolation::Interpolation;
use crate::engine::algebra::subsets::{Subset, complement};
use crate::engine::algebra::{Field, Matrix, Symbol};
use crate::engine::protocol::contract::evidence::{Evidence, Excerpt};
use crate::engine::protocol::contract::inference::View;
use crate::engine::protocol::contract::likelihood::{Factor, Outcomes, Secret};

/// The rows of the secret matrix that a view fixes.
///
/// They are independent for any candidate that fits: they span the same space as the observed
/// slots, and every candidate fixes as many rows as the true one.
pub struct PartialMatrix {
    field: Field,
    /// The matrix's rows, or `None` where not fixed. A group's rows hold up to T values of its
    /// polynomial, each with the server that has that value.
    rows: Vec<Option<(usize, Vec<Symbol>)>>,
    /// The groups with a value held in another server's row, as each member's server and index.
    moved: BTreeSet<Vec<(usize, usize)>>,
}

impl PartialMatrix {
    pub fn factor(&self) -> Factor {
        let outcomes = Outcomes::Vectors {
            modulus: self.field.modulus(),
            length: self.rows.len(),
            draws: self.rows.iter().flatten().count(),
        };
        Factor::one_of(Secret::Matrix, outcomes)
    }

    /// An invertible matrix with these rows.
    pub fn completed(self) -> Vec<Vec<Symbol>> {
        let size = self.rows.len();
        let known = self.rows.iter().flatten().map(|(_, row)| row);
        let (_, pivots) = Matrix::from_rows(known).echelon(self.field);
        let unit = |column: usize| {
            (0..size)
                .map(|entry| (entry == column).into())
                .collect_vec()
        };
        let mut units = complement(&pivots, size).into_iter().map(unit);
        let filled = self.rows.iter().filter_map(|row| {
            row.as_ref()
                .map(|(_, row)| row.clone())
                .or_else(|| units.next())
        });
        let mut rows = filled.collect_vec();
        for members in &self.moved {
            let holder = |&(server, index): &(usize, usize)| {
                self.rows[index].as_ref().map_or(server, |row| row.0)
            };
            let curve = Interpolation::new(self.field, members.iter().map(holder));
            let values = members
                .iter()
                .map(|&(_, index)| rows[index].clone())
                .collect_vec();
            for &(server, index) in members {
                rows[index] = curve.at(server, values.iter().map(Vec::as_slice));
            }
        }
        rows
    }

    /// Records a group's value at one server. Once T are known, it must lie on their polynomial.
    fn add(
        &mut self,
        members: Vec<(usize, usize)>,
        server: usize,
        row: Vec<Symbol>,
    ) -> Result<(), Evidence> {
        let free = members
            .iter()
            .filter(|&&(_, index)| self.rows[index].is_none());
        if let Some(&(owner, index)) = free.min_by_key(|&&(owner, _)| owner != server) {
            self.rows[index] = Some((server, row));
            self.moved
                .extend((owner != server && members.len() > 1).then_some(members));
            return Ok(());
        }
        let held = members
            .iter()
            .filter_map(|&(_, index)| self.rows[index].as_ref());
        let before = Interpolation::new(self.field, held.clone().map(|row| row.0))
            .at(server, held.map(|row| &row.1[..]));
        if before == row {
            return Ok(());
        }
        let [needed, before] = [row, before].map(|row| Excerpt::of(&Matrix::from_rows([row])));
        Err(Evidence::Vector {
            server,
            indices: members.into_iter().map(|(_, index)| index).collect(),
            needed,
            before,
        })
    }
}

impl VectorSlots {
    /// The rows of the secret matrix that the view fixes if β is `self.weights`. `first_slot` is
    /// where these stages' slots start in each query.
    pub fn read(&self, view: View, first_slot: usize) -> Result<PartialMatrix, Evidence> {
        let mut matrix = PartialMatrix {
            field: self.field,
            rows: vec![None; view.setting.block_length],
            moved: BTreeSet::new(),
        };
        for &(server, query) in view.queries {
            let seen = |stage: Stage, subset: Subset| {
                query
                    .slots
                    .vector(first_slot + self.stages().slot(stage, subset))
            };
            for (stage, subset) in self.assignment.slots(server) {
                let (mut row, mut member) = (seen(stage, subset).to_vec(), stage);
                let fresh = subset.without(self.assignment.wanted);
                if fresh != subset {
                    // The definition of w, solved for the cover.
                    row.fill(0);
                    for (weight, other) in self.joined(fresh) {
                        self.field.add_scaled(&mut row, weight, seen(stage, other));
                    }
                    member = self.stages().parent(stage);
                }
                let members = self
                    .stages()
                    .group(member)
                    .map(|it| (it.server, self.assignment.index(it, fresh)));
                matrix.add(members.collect(), server, row)?;
            }
        }
        Ok(matrix)
    }
}
