//! The likelihood of a `one-shot` view. T servers see uniform tables. T + 1 can subtract what T of
//! the tables predict from the last, which leaves V.

use super::plan::Mixing;
use crate::engine::algebra::interpolation::Interpolation;
use crate::engine::algebra::{Matrix, Symbol};
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::contract::inference::{Fit, Needed, Verdict, View};
use crate::engine::protocol::contract::likelihood::{Factor, Outcomes, Secret};
use crate::engine::protocol::exchange::query::Query;
use crate::engine::protocol::exchange::setting::Setting;
use std::collections::HashMap;

pub fn explain<'a>(view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
    let Setting {
        field,
        shape,
        block_length,
        ..
    } = *view.setting;
    let (messages, slots) = (shape.messages(), shape.messages() * shape.combinations());
    let (pooled, further) = view
        .queries
        .split_at(view.queries.len().min(shape.colluders()));
    let mixing = Mixing::new(field, shape);
    let mut likelihood = vec![Factor::one_of(
        Secret::Noise,
        Outcomes::Independent {
            options: field.modulus(),
            draws: pooled.len() * slots * block_length,
        },
    )];
    let mut exposed_coefficients = None;
    if let Some(&last) = further.first() {
        let curve =
            Interpolation::new(field, pooled.iter().map(|&(server, _)| server)).weights(last.0);
        let unpredicted = |value: &dyn Fn((usize, &Query)) -> Symbol| {
            field.sub(
                value(last),
                field.sum_products(
                    curve
                        .iter()
                        .zip(pooled)
                        .map(|(&weight, &it)| (weight, value(it))),
                ),
            )
        };
        // At some position, these servers' multiples of V lie on no polynomial of degree below T.
        let amounts: HashMap<usize, Vec<Symbol>> = pooled
            .iter()
            .chain([&last])
            .map(|&(server, _)| (server, mixing.demand_weights(server)))
            .collect();
        let amounts = (0..block_length).map(|position| {
            (
                position,
                unpredicted(&|(server, _)| amounts[&server][position]),
            )
        });
        let (position, amount) = amounts
            .rev()
            .find(|&(_, amount)| amount != 0)
            .unwrap_or((0, 1));
        let scale = field.inverse(amount);
        let exposed = Matrix::from_fn(shape.combinations(), messages, |row, message| {
            field.mul(
                scale,
                unpredicted(&|(_, query)| query.slots.vector(row * messages + message)[position]),
            )
        });
        let needed = view.restrict(&exposed, candidate)?;
        view.check_known(&needed, |known| *known == needed)?;
        likelihood.extend(view.coefficients_factor(None));
        exposed_coefficients = Some(needed);
    }
    let coefficients = exposed_coefficients
        .clone()
        .map_or(Needed::Any, Needed::Exactly);
    let secrets = move || {
        // Any T servers' tables are some h plus any V′ at all.
        let coefficients = exposed_coefficients.unwrap_or_else(|| view.any_coefficients());
        let widened = coefficients.widened(candidate, messages);
        let bare = |&(server, query): &(usize, &Query)| {
            let mut tables = Matrix::from_rows((0..slots).map(|slot| query.slots.vector(slot)));
            mixing.shift(&mut tables, server, -1, &widened);
            (server, tables)
        };
        let unseen = (0..shape.servers()).filter(|&server| pooled.iter().all(|it| it.0 != server));
        let unseen = unseen.map(|server| (server, Matrix::zero(slots, block_length)));
        let (servers, tables): (Vec<usize>, Vec<Matrix>) = pooled
            .iter()
            .map(bare)
            .chain(unseen)
            .take(shape.colluders())
            .unzip();
        let curve = Interpolation::new(field, servers);
        let table = |(row, server): (usize, usize)| {
            let line = |message: usize| {
                curve.at(
                    server,
                    tables.iter().map(|it| &it[row * messages + message]),
                )
            };
            (0..messages).map(line).collect()
        };
        let places = itertools::iproduct!(0..shape.combinations(), 0..shape.colluders());
        let pins = Pins {
            matrices: Some(places.map(table).collect()),
            ..Pins::default()
        };
        (coefficients, pins)
    };
    Ok(Fit::new(coefficients, likelihood, secrets))
}
