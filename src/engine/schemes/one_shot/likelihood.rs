//! The likelihood of a `one-shot` view. T servers see uniform tables. T + 1 can subtract what T of
//! the tables predict from the last, which leaves V.

use super::plan::Mixing;
use crate::engine::algebra::Matrix;
use crate::engine::algebra::interpolation::Interpolation;
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::contract::inference::{Fit, Needed, Verdict, View};
use crate::engine::protocol::contract::likelihood::{Factor, Outcomes, Secret};
use crate::engine::protocol::exchange::query::Query;
use crate::engine::protocol::exchange::setting::Setting;

pub fn explain<'a>(view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
    let Setting {
        field,
        shape,
        block_length,
        ..
    } = *view.setting;
    let (messages, slots) = (shape.messages(), shape.messages() * shape.combinations());
    let pooled = &view.queries[..view.queries.len().min(shape.colluders())];
    let mixing = Mixing::new(field, shape);
    let mut likelihood = vec![Factor::one_of(
        Secret::Noise,
        Outcomes::Independent {
            options: field.modulus(),
            draws: pooled.len() * slots * block_length,
        },
    )];
    let mut exposed_coefficients = None;
    if let Some(exposed) = exposed_demand(view, &mixing) {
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

/// The widened V, solved for by the first T + 1 observers, or `None` if there are fewer.
fn exposed_demand(view: View, mixing: &Mixing) -> Option<Matrix> {
    let Setting { field, shape, .. } = *view.setting;
    let observers = view.queries.get(..=shape.colluders())?;
    let (&(last, _), pooled) = observers.split_last()?;
    // These weights take what the pooled tables predict from the last, which cancels the noise.
    let curve = Interpolation::new(field, pooled.iter().map(|&(server, _)| server));
    let weights = [field.scaled(field.neg(1), &curve.weights(last)), vec![1]].concat();
    // At some position, these servers' multiples of V lie on no polynomial of degree below T.
    let multiples = observers
        .iter()
        .map(|&(server, _)| mixing.demand_weights(server));
    let amounts = Matrix::from_rows(multiples).combine_rows(field, &weights);
    let mut amounts = amounts.into_iter().enumerate();
    let (position, amount) = amounts.rfind(|&(_, it)| it != 0).unwrap_or((0, 1));
    let weights = field.scaled(field.inverse(amount), &weights);
    let (rows, messages) = (shape.combinations(), shape.messages());
    Some(Matrix::from_fn(rows, messages, |row, message| {
        let slot = row * messages + message;
        let seen = observers
            .iter()
            .map(|(_, query)| query.slots.vector(slot)[position]);
        field.sum_products(weights.iter().copied().zip(seen))
    }))
}
