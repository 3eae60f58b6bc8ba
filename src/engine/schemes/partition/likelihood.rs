//! The likelihood of a `partition` view. Only a part can be W, and each needs the same V.

use super::plan::slots_for;
use super::vectors::{shown_part, shown_parts, shown_weights};
use crate::engine::algebra::Matrix;
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::contract::evidence::Evidence;
use crate::engine::protocol::contract::inference::{Fit, Needed, Verdict, View};
use crate::engine::protocol::contract::likelihood::{Factor, Outcomes, Secret};

pub fn explain<'a>(view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
    let shape = view.setting.shape;
    let (_, query) = view.queries[0];
    let vectors = query.functions.vectors().expect("partition sends Q");
    let message = candidate[0];
    let wanted = vectors.rows().take_while(|row| row[message] == 0).count();
    let part = shown_part(&vectors[wanted]);
    if part != candidate {
        return Err(Evidence::NotAPart {
            message,
            part,
            is_later: false,
        });
    }
    let coefficients = Matrix::from_rows([shown_weights(vectors)]);
    view.check_known(&coefficients, |known| *known == coefficients)?;
    let matrix = slots_for(view.setting, wanted).read(view, 0)?;

    let other_parts = Outcomes::Partitions {
        parts: shape.parts() - 1,
        size: shape.support(),
    };
    let mut likelihood = vec![Factor::one_of(Secret::Parts, other_parts), matrix.factor()];
    if view.coefficients.is_none() {
        let weights = Outcomes::non_zero(view.setting.field, shape.support());
        likelihood.push(Factor::one_of(Secret::Coefficients, weights));
    }
    let needed = Needed::Exactly(coefficients.clone());
    Ok(Fit::new(needed, likelihood, move || {
        let mut parts = shown_parts(vectors);
        parts.remove(wanted);
        parts.iter_mut().flatten().for_each(|message| *message += 1);
        let pins = Pins {
            parts: Some(parts),
            matrices: Some(vec![matrix.completed()]),
            ..Pins::default()
        };
        (coefficients, pins)
    }))
}
