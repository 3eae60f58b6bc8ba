//! The user's side of `private-computation`: its queries, and how it decodes.

use std::sync::Arc;

use crate::engine::algebra::{Field, Matrix, Symbol};
use crate::engine::protocol::contract::choices::Choices;
use crate::engine::protocol::contract::plan::{Operand, Plan, Recipe, weighted};
use crate::engine::protocol::exchange::query::{Functions, Query, Slots};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::schemes::parts::stages::Stages;
use crate::engine::schemes::parts::vector_slots::VectorSlots;

pub fn build(
    setting: &Setting,
    demand: &Demand,
    choices: Choices,
) -> (ComputationPlan, Vec<Query>) {
    let Setting { field, shape, .. } = *setting;
    let stages = stages(shape);
    let fetch = |(row, (matrix, inverse)): (usize, (Matrix, Matrix))| {
        let (scale, weights) = normalised(field, &demand.widened_row(row));
        Fetch {
            slots: VectorSlots::new(field, stages.clone(), weights.clone()),
            weights,
            scale,
            matrix,
            inverse,
        }
    };
    let matrices = choices.matrices.into_iter().zip(choices.inverses);
    let fetches: Vec<Fetch> = matrices.enumerate().map(fetch).collect();
    let fill = |server: usize| {
        let vectors = fetches
            .iter()
            .flat_map(|fetch| fetch.slots.build(server, &fetch.matrix));
        Slots::Vectors(Matrix::from_rows(vectors))
    };
    let functions = Functions::Messages(shape.messages());
    let queries = Query::all(setting, functions, (0..shape.servers()).map(fill));
    let plan = ComputationPlan {
        field,
        stages,
        fetches,
    };
    (plan, queries)
}

pub fn stages(shape: Shape) -> Arc<Stages> {
    Stages::new(shape, shape.messages(), shape.combinations())
}

/// Splits a non-zero row into its last non-zero entry, and the row divided by that entry.
pub fn normalised(field: Field, row: &[Symbol]) -> (Symbol, Vec<Symbol>) {
    let scale = row.iter().copied().rfind(|&entry| entry != 0).unwrap_or(1);
    (scale, field.scaled(field.inverse(scale), row))
}

/// The secrets for one row of V.
pub struct Fetch {
    /// β: the row of the widened V, divided by `scale`.
    pub weights: Vec<Symbol>,
    pub scale: Symbol,
    pub slots: VectorSlots,
    pub matrix: Matrix,
    pub inverse: Matrix,
}

pub struct ComputationPlan {
    pub field: Field,
    pub stages: Arc<Stages>,
    pub fetches: Vec<Fetch>,
}

impl Plan for ComputationPlan {
    fn decoding(&self, lane: usize, index: usize, recipe: &mut Recipe) {
        self.fetches[lane].slots.decoding(lane, index, recipe);
    }

    fn assembling(&self, lane: usize, position: usize, recipe: &mut Recipe) {
        let Fetch { inverse, scale, .. } = &self.fetches[lane];
        let terms = weighted(&inverse[position], |index| Operand::Decoded { lane, index });
        recipe.extend(terms.map(|(weight, decoded)| (self.field.mul(*scale, weight), decoded)));
    }
}
