//! The secret matrix, read backwards from a view.

use itertools::Itertools;

use super::stages::Stage;
use super::vector_slots::VectorSlots;
use crate::algebra::subsets::{Subset, complement};
use crate::algebra::{Field, Matrix, Symbol};
use crate::protocol::contract::evidence::{Evidence, Excerpt};
use crate::protocol::contract::inference::View;
use crate::protocol::contract::likelihood::{Factor, Outcomes, Secret};

/// The rows of the secret matrix that a view fixes.
///
/// They are independent for any candidate that fits: they span the same space as the observed
/// slots, and every candidate fixes as many rows as the true one.
pub struct PartialMatrix {
    field: Field,
    rows: Vec<Option<Vec<Symbol>>>,
}

impl PartialMatrix {
    pub fn factor(&self) -> Factor {
        Factor::one_of(
            Secret::Matrix,
            Outcomes::vectors(
                self.field,
                self.rows.len(),
                self.rows.iter().flatten().count(),
            ),
        )
    }

    /// An invertible matrix with these rows.
    pub fn completed(self) -> Vec<Vec<Symbol>> {
        let size = self.rows.len();
        let (_, pivots) = Matrix::from_rows(self.rows.iter().flatten()).echelon(self.field);
        let unit = |column: usize| {
            (0..size)
                .map(|entry| (entry == column).into())
                .collect_vec()
        };
        let mut units = complement(&pivots, size).into_iter().map(unit);
        self.rows
            .into_iter()
            .filter_map(|row| row.or_else(|| units.next()))
            .collect()
    }
}

impl VectorSlots {
    /// The rows of the matrix that the view fixes if β is this one. `first_slot` is where these
    /// stages' slots start in each query.
    pub fn read(&self, view: View, first_slot: usize) -> Result<PartialMatrix, Evidence> {
        let mut rows: Vec<Option<Vec<Symbol>>> = vec![None; view.setting.block_length];
        for &(server, query) in view.queries {
            let seen = |stage: Stage, subset: Subset| {
                query
                    .slots
                    .vector(first_slot + self.stages().slot(stage, subset))
            };
            for (stage, subset) in self.assignment.slots(server) {
                let index = self.assignment.signed_index(stage, subset).0;
                let mut row = seen(stage, subset).to_vec();
                if subset.contains(self.assignment.wanted) {
                    // The definition of w, solved for the parent's slot.
                    row.fill(0);
                    for (weight, other) in self.joined(subset.without(self.assignment.wanted)) {
                        self.field.add_scaled(&mut row, weight, seen(stage, other));
                    }
                }
                match &rows[index] {
                    Some(before) if *before != row => {
                        let [needed, before] =
                            [&row, before].map(|row| Excerpt::of(&Matrix::from_rows([row])));
                        return Err(Evidence::Vector {
                            server,
                            index,
                            needed,
                            before,
                        });
                    }
                    _ => rows[index] = Some(row),
                }
            }
        }
        Ok(PartialMatrix {
            field: self.field,
            rows,
        })
    }
}
