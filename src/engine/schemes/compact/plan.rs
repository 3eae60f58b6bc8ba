//! The user's side of `compact`: its queries, and how it decodes.

use std::sync::Arc;

use crate::engine::algebra::subsets::Subset;
use crate::engine::algebra::{Field, Matrix, Symbol};
use crate::engine::protocol::contract::choices::Choices;
use crate::engine::protocol::contract::plan::{Operand, Plan, Recipe, weighted};
use crate::engine::protocol::exchange::query::{Functions, Query, Slots};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::schemes::parts::grs::GrsStep;
use crate::engine::schemes::parts::stages::{RowPlace, Stages};
use crate::engine::schemes::parts::vector_slots::VectorSlots;

pub fn build(
    setting: &Setting,
    demand: &Demand,
    mut choices: Choices,
) -> (CompactPlan, Vec<Query>) {
    let grs = GrsStep::new(setting, demand, &choices);
    let slots = VectorSlots::new(setting.field, stages(setting.shape), grs.polynomial.clone());
    let functions = Functions::SuperMessages(grs.vectors.clone());
    let (matrix, inverse) = (choices.matrices.remove(0), choices.inverses.remove(0));
    let fill = |server: usize| Slots::Vectors(Matrix::from_rows(slots.build(server, &matrix)));
    let queries = Query::all(setting, functions, (0..setting.shape.servers()).map(fill));
    let plan = CompactPlan {
        field: setting.field,
        grs,
        slots,
        matrix,
        inverse,
    };
    (plan, queries)
}

pub fn stages(shape: Shape) -> Arc<Stages> {
    Stages::new(shape, shape.unwanted() + 1, shape.combinations())
}

pub struct CompactPlan {
    pub field: Field,
    pub grs: GrsStep,
    pub slots: VectorSlots,
    pub matrix: Matrix,
    pub inverse: Matrix,
}

impl Plan for CompactPlan {
    /// An unsent row as a sum of other rows. X̂_f in copy ℓ is X̂_(f−1) in copy ℓ+1, so
    /// Σ_{S⊆A} (−1)^|S|·row(ℓ+|S|, A with S lowered by one) is 0, leaving out the S that make two
    /// members equal. S = ∅ is the unsent row.
    fn restoring(&self, row: usize) -> Vec<(Symbol, usize)> {
        let stages = self.slots.stages();
        let RowPlace {
            stage,
            copy,
            functions,
        } = stages.place(0, row);
        let mut variants = vec![(Subset::EMPTY, 0)];
        for member in functions.members() {
            let lowered = variants
                .iter()
                .filter(|(subset, _)| !subset.contains(member - 1));
            let lowered = lowered.map(|&(subset, count)| (subset.with(member - 1), count + 1));
            variants = variants
                .iter()
                .map(|&(subset, count)| (subset.with(member), count))
                .chain(lowered)
                .collect();
        }
        let term = |&(subset, count): &(Subset, usize)| {
            (
                if count % 2 == 1 { 1 } else { self.field.neg(1) },
                stages.row(stage, copy + count, subset),
            )
        };
        variants[1..].iter().map(term).collect()
    }

    fn decoding(&self, lane: usize, index: usize, recipe: &mut Recipe) {
        self.slots.decoding(lane, index, recipe);
    }

    fn assembling(&self, lane: usize, position: usize, recipe: &mut Recipe) {
        let decoded = |index: usize| Operand::Decoded { lane, index };
        recipe.extend(weighted(&self.inverse[position], decoded));
    }
}
