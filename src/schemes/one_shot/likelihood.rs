//! One server sees uniform weights. Two can subtract theirs, which leaves V.

use super::plan::shift;
use crate::algebra::{Matrix, Symbol};
use crate::protocol::contract::choices::Pins;
use crate::protocol::contract::inference::{Fit, Needed, Verdict, View};
use crate::protocol::contract::likelihood::{Factor, Outcomes, Secret};
use crate::protocol::exchange::query::Query;
use crate::protocol::exchange::setting::Setting;

pub fn explain<'a>(view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
    let Setting {
        field,
        shape,
        block_length,
        ..
    } = *view.setting;
    let (messages, slots) = (shape.messages(), shape.messages() * shape.combinations());
    let mut likelihood = vec![Factor::one_of(
        Secret::Noise,
        Outcomes::Independent {
            options: field.modulus(),
            draws: slots * block_length,
        },
    )];
    let mut exposed_coefficients = None;
    if let [(_, first), (server, second), ..] = *view.queries {
        let exposed = Matrix::from_fn(shape.combinations(), messages, |row, message| {
            let entry = |query: &Query| query.slots.vector(row * messages + message)[server - 1];
            field.sub(entry(second), entry(first))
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
        // Alone, a server's table is some h plus any V′ at all.
        let coefficients = exposed_coefficients.unwrap_or_else(|| view.any_coefficients());
        let mut tables = Matrix::from_rows((0..slots).map(|slot| view.first().slots.vector(slot)));
        shift(
            field,
            &mut tables,
            view.queries[0].0,
            -1,
            &coefficients.widened(candidate, messages),
        );
        let matrices = tables
            .to_rows()
            .chunks(messages)
            .map(<[Vec<Symbol>]>::to_vec)
            .collect();
        (
            coefficients,
            Pins {
                matrices: Some(matrices),
                ..Pins::default()
            },
        )
    };
    Ok(Fit {
        coefficients,
        likelihood,
        secrets: Box::new(secrets),
    })
}
