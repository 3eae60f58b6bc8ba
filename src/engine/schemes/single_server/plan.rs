//! The user's side of `single-server`: its queries, and how it decodes.

use crate::engine::algebra::{Field, Matrix};
use crate::engine::protocol::contract::choices::Choices;
use crate::engine::protocol::contract::plan::{Operand, Plan, Recipe, weighted};
use crate::engine::protocol::exchange::query::{Functions, Query, SignedPosition, Slots};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::schemes::parts::grs::GrsStep;

pub fn build(setting: &Setting, demand: &Demand, choices: Choices) -> (SinglePlan, Vec<Query>) {
    let Setting { field, shape, .. } = *setting;
    let (construction, vectors, weights) = if setting.grs_step {
        let grs = GrsStep::new(setting, demand, &choices);
        let shifted = |row: usize, column: usize| {
            column
                .checked_sub(row)
                .and_then(|power| grs.polynomial.get(power))
                .copied()
                .unwrap_or(0)
        };
        let vectors = grs.vectors.clone();
        let weights = Matrix::from_fn(shape.combinations(), shape.super_messages(), shifted);
        (Construction::Grs(grs), vectors, weights)
    } else {
        let widened = demand.matrix().widened(demand.support(), shape.messages());
        let cover = Matrix::vandermonde(field, shape.unwanted(), shape.messages());
        let stack = Matrix::from_rows(widened.rows().chain(cover.rows()));
        let (vectors, pivots) = stack.echelon(field);
        // A vector in an echelon form's span weights the rows by its own entries at the pivots.
        let (sent, weights) = (vectors.clone(), widened.columns(&pivots));
        (Construction::Echelon { stack, vectors }, sent, weights)
    };
    let only_slot = Slots::Positions(vec![SignedPosition::new(field, 0, 1)]);
    let queries = Query::all(setting, Functions::SuperMessages(vectors), [only_slot]);
    let plan = SinglePlan {
        field,
        construction,
        weights,
    };
    (plan, queries)
}

pub enum Construction {
    Grs(GrsStep),
    Echelon { stack: Matrix, vectors: Matrix },
}

pub struct SinglePlan {
    pub field: Field,
    pub construction: Construction,
    /// Each row of the demand, as a combination of the super-messages.
    pub weights: Matrix,
}

impl Plan for SinglePlan {
    fn decoding(&self, lane: usize, _index: usize, recipe: &mut Recipe) {
        let answer = |row: usize| Operand::Row { server: 0, row };
        recipe.extend(weighted(&self.weights[lane], answer));
    }
}
