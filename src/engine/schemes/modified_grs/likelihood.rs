//! The likelihood of a `modified-grs` view. For each W, the view fixes V, the masks, the scales and
//! a part of the shuffle and signs.

use super::plan::{assignment, function_count};
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::contract::evidence::Evidence;
use crate::engine::protocol::contract::inference::{Verdict, View};
use crate::engine::protocol::contract::likelihood::{Factor, Outcomes, Secret};
use crate::engine::protocol::exchange::query::SignedPosition;
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::schemes::parts::grs_reading::GrsReading;
use crate::engine::schemes::parts::partial_shuffle::PartialShuffle;
use crate::engine::schemes::parts::stages::{SlotAssignment, Stages};

pub fn explain<'a>(view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
    let Setting { field, shape, .. } = *view.setting;
    let grs = GrsReading::new(view, candidate);
    let mut likelihood = grs.likelihood()?;
    let (shuffle, signs) = read_slots(view, candidate)?;
    let scales = Outcomes::non_zero(field, function_count(shape));
    likelihood.push(Factor::one_of(Secret::Scales, scales));
    likelihood.extend(shuffle.factor());
    if view.setting.sends_signs() && !view.setting.lacks(Safeguard::Signs) {
        let draws = shuffle.fixed();
        let outcomes = Outcomes::Independent { options: 2, draws };
        likelihood.push(Factor::one_of(Secret::Signs, outcomes));
    }
    Ok(grs.fit(likelihood, move || {
        // Each β_f is a monic polynomial times δ_f.
        let beta = view.first().functions.beta();
        Pins {
            scales: beta.map(|beta| beta.rows().map(|row| row[row.len() - 1]).collect()),
            shuffles: Some(vec![shuffle.completed()]),
            signs: Some(signs),
            ..Pins::default()
        }
    }))
}

/// The shuffle and signs that would turn the candidate's table into the observed slots.
fn read_slots(view: View, candidate: &[usize]) -> Result<(PartialShuffle, Vec<i8>), Evidence> {
    let setting = view.setting;
    let mut shuffle = PartialShuffle::new(setting, None);
    let mut signs = vec![1; setting.block_length];
    // A lone server has one slot, whichever of its many functions is wanted.
    let assignment = match setting.shape.servers() {
        1 => SlotAssignment::new(Stages::new(view.setting.shape, 1, 1), 0),
        _ => assignment(setting.shape, candidate),
    };
    let turned_off = setting.lacks(Safeguard::Signs);
    for &(server, query) in view.queries {
        for ((stage, subset), seen) in assignment.slots(server).zip(query.slots.positions()) {
            let (index, table_sign) = assignment.signed_index(stage, subset);
            let is_news = shuffle.observe(server, index, seen.position)?;
            let needed =
                SignedPosition::new(setting.field, 0, table_sign * seen.sign()).sign() as i8;
            if needed != signs[index] && (turned_off || !is_news) {
                let position = seen.position as usize;
                return Err(Evidence::Sign {
                    server,
                    index,
                    position,
                    needed,
                    turned_off,
                });
            }
            signs[index] = needed;
        }
    }
    Ok((shuffle, signs))
}
