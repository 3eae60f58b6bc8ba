//! The user's side of `partition`: its queries, and how it decodes.

use std::sync::Arc;

use super::vectors;
use crate::engine::algebra::{Matrix, Symbol};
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
    mut choices: Choices,
) -> (PartitionPlan, Vec<Query>) {
    let parts = choices.parts;
    let wanted = parts.partition_point(|part| part[..] < *demand.support());
    let plan = PartitionPlan {
        vectors: vectors::of_parts(&parts, &demand.matrix()[0]),
        parts,
        slots: slots_for(setting, wanted),
        matrix: choices.matrices.remove(0),
        inverse: choices.inverses.remove(0),
    };
    let fill =
        |server: usize| Slots::Vectors(Matrix::from_rows(plan.slots.build(server, &plan.matrix)));
    let functions = Functions::SuperMessages(plan.vectors.clone());
    let queries = Query::all(setting, functions, (0..setting.shape.servers()).map(fill));
    (plan, queries)
}

pub fn stages(shape: Shape) -> Arc<Stages> {
    Stages::new(shape, shape.parts(), 1)
}

/// The slots that fetch the super-message with index `wanted`: β is its unit vector.
pub fn slots_for(setting: &Setting, wanted: usize) -> VectorSlots {
    let unit: Vec<Symbol> = (0..setting.shape.parts())
        .map(|part| (part == wanted).into())
        .collect();
    VectorSlots::new(setting.field, stages(setting.shape), unit)
}

pub struct PartitionPlan {
    pub parts: Vec<Vec<usize>>,
    /// Q, with a row for each part.
    pub vectors: Matrix,
    pub slots: VectorSlots,
    pub matrix: Matrix,
    pub inverse: Matrix,
}

impl PartitionPlan {
    /// The index of the part that is W.
    pub fn wanted(&self) -> usize {
        self.slots.assignment.wanted
    }
}

impl Plan for PartitionPlan {
    fn decoding(&self, lane: usize, index: usize, recipe: &mut Recipe) {
        self.slots.decoding(lane, index, recipe);
    }

    fn assembling(&self, lane: usize, position: usize, recipe: &mut Recipe) {
        let decoded = |index: usize| Operand::Decoded { lane, index };
        recipe.extend(weighted(&self.inverse[position], decoded));
    }
}
