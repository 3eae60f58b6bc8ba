//! The likelihood of a `multi-message` view, which fixes part of each shuffle and nothing of V.

use super::plan::{asked_shape, has_two_rounds};
use super::{many_rounds, two_rounds};
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::contract::inference::{Fit, Needed, Verdict, View};
use crate::engine::schemes::parts::partial_shuffle::PartialShuffle;

pub fn explain<'a>(view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
    let shape = asked_shape(view.setting.shape);
    let picks = if has_two_rounds(shape) {
        two_rounds::picks(shape, candidate).into()
    } else {
        many_rounds::schedule(view.setting, candidate).picks
    };
    let mut shuffles: Vec<PartialShuffle> = (0..shape.messages())
        .map(|message| PartialShuffle::new(view.setting, Some(message)))
        .collect();
    for &(server, query) in view.queries {
        for (pick, seen) in picks[server].iter().zip(query.slots.positions()) {
            shuffles[pick.message as usize].observe(server, pick.index as usize, seen.position)?;
        }
    }
    let likelihood = shuffles.iter().filter_map(PartialShuffle::factor).collect();
    Ok(Fit::new(Needed::Any, likelihood, move || {
        let shuffles = shuffles.into_iter().map(PartialShuffle::completed);
        let pins = Pins {
            shuffles: Some(shuffles.collect()),
            ..Pins::default()
        };
        (view.any_coefficients(), pins)
    }))
}
