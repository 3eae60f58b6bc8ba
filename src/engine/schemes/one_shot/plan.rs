//! The user's side of `one-shot`: its queries, and how it decodes.

use crate::engine::algebra::interpolation::Interpolation;
use crate::engine::algebra::{Field, Matrix, Symbol};
use crate::engine::protocol::contract::choices::Choices;
use crate::engine::protocol::contract::plan::{Operand, Plan, Recipe};
use crate::engine::protocol::exchange::query::{Functions, Query, Slots};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::protocol::problem::shape::Shape;

/// The block length A − T, where A = N − U − 2B.
pub fn block_length(shape: Shape) -> usize {
    shape.essential_servers() - shape.colluders()
}

pub fn build(setting: &Setting, demand: &Demand, choices: Choices) -> (OneShotPlan, Vec<Query>) {
    let Setting { field, shape, .. } = *setting;
    let widened = demand.matrix().widened(demand.support(), shape.messages());
    let plan = OneShotPlan {
        mixing: Mixing::new(field, shape),
        noise: choices.matrices,
        widened,
    };
    let fill = |server: usize| {
        let curve = &plan.mixing.noise;
        let mix = |own: &[Matrix]| curve.at(server, own.iter().map(Matrix::entries));
        let mixed: Vec<Symbol> = plan.noise.chunks(shape.colluders()).flat_map(mix).collect();
        let mut tables = Matrix::from_rows(mixed.chunks(setting.block_length));
        plan.mixing.shift(&mut tables, server, 1, &plan.widened);
        Slots::Vectors(tables)
    };
    let functions = Functions::Messages(shape.messages());
    let queries = Query::all(setting, functions, (0..shape.servers()).map(fill));
    (plan, queries)
}

/// How much of each random table, and of the demand, goes to each server. It is public.
pub struct Mixing {
    pub field: Field,
    pub shape: Shape,
    /// Interpolates a server's share of the random tables from those of the first T servers.
    pub noise: Interpolation,
    /// Interpolates a spare server's table from those of the first A. `None` if A = N.
    spare: Option<Interpolation>,
}

impl Mixing {
    pub fn new(field: Field, shape: Shape) -> Self {
        let spare = (shape.tolerance().spare() > 0)
            .then(|| Interpolation::new(field, 0..shape.essential_servers()));
        Self {
            field,
            shape,
            noise: Interpolation::new(field, 0..shape.colluders()),
            spare,
        }
    }

    /// For each position of the block, the multiple of the demand in this server's table.
    pub fn demand_weights(&self, server: usize) -> Vec<Symbol> {
        let (colluders, essential) = (self.shape.colluders(), self.shape.essential_servers());
        match &self.spare {
            Some(curve) if server >= essential => curve.weights(server).split_off(colluders),
            _ => (colluders..essential)
                .map(|owner| (owner == server).into())
                .collect(),
        }
    }

    /// Adds `sign` times a server's share of the widened V to its tables, which are stacked.
    pub fn shift(&self, tables: &mut Matrix, server: usize, sign: i64, widened: &Matrix) {
        let weights = self.demand_weights(server);
        for (slot, &coefficient) in widened.entries().iter().enumerate() {
            self.field.add_scaled(
                &mut tables[slot],
                self.field.signed(sign, coefficient),
                &weights,
            );
        }
    }
}

pub struct OneShotPlan {
    pub mixing: Mixing,
    /// For each row of V, T tables h of K × block.
    pub noise: Vec<Matrix>,
    /// V, with a column for each of the K messages.
    pub widened: Matrix,
}

impl Plan for OneShotPlan {
    fn decoding(&self, lane: usize, index: usize, recipe: &mut Recipe) {
        let (field, owner) = (self.mixing.field, self.mixing.shape.colluders() + index);
        let answer = |server: usize| Operand::Row { server, row: lane };
        recipe.push((1, answer(owner)));
        let noise = self.mixing.noise.weights(owner).into_iter().enumerate();
        recipe.extend(noise.map(|(server, weight)| (field.neg(weight), answer(server))));
    }
}
