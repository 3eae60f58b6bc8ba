//! The user's side of `one-shot`: its queries, and how it decodes.

use std::sync::Arc;

use crate::algebra::{Field, Matrix};
use crate::error::Result;
use crate::protocol::contract::choices::Choices;
use crate::protocol::contract::plan::{Operand, Plan, Recipe};
use crate::protocol::contract::scheme::Planned;
use crate::protocol::exchange::query::{Functions, Query, Slots};
use crate::protocol::exchange::setting::Setting;
use crate::protocol::problem::demand::Demand;

pub fn build(setting: &Setting, demand: &Demand, choices: Choices) -> Result<Planned> {
    let Setting { field, shape, .. } = *setting;
    let widened = demand.matrix().widened(demand.support(), shape.messages());
    let functions = Arc::new(Functions::Messages(shape.messages()));
    let query = |server: usize| {
        let mut tables = Matrix::from_rows(choices.matrices.iter().flat_map(Matrix::rows));
        shift(field, &mut tables, server, 1, &widened);
        Query::new(setting, functions.clone(), Slots::Vectors(tables))
    };
    let queries = (0..shape.servers()).map(query).collect();
    Ok((
        Box::new(OneShotPlan {
            field,
            noise: choices.matrices,
            widened,
        }),
        queries,
    ))
}

/// Adds `sign` times the widened V to one server's column of the tables h, which are stacked.
pub fn shift(field: Field, tables: &mut Matrix, server: usize, sign: i64, widened: &Matrix) {
    let Some(column) = server.checked_sub(1) else {
        return;
    };
    for (slot, &coefficient) in widened.rows().flatten().enumerate() {
        tables[slot][column] = field.add(tables[slot][column], field.signed(sign, coefficient));
    }
}

#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub struct OneShotPlan {
    pub field: Field,
    /// A K × (N − 1) table h for each row of V.
    pub noise: Vec<Matrix>,
    /// V, with a column for each of the K messages.
    pub widened: Matrix,
}

impl Plan for OneShotPlan {
    fn decoding(&self, lane: usize, index: usize, recipe: &mut Recipe) {
        recipe.push((
            1,
            Operand::Row {
                server: index + 1,
                row: lane,
            },
        ));
        recipe.push((
            self.field.neg(1),
            Operand::Row {
                server: 0,
                row: lane,
            },
        ));
    }
}
