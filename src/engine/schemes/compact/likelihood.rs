//! The likelihood of a `compact` view, which for each W fixes V, the masks and some matrix rows.

use super::plan::stages;
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::contract::inference::{Verdict, View};
use crate::engine::schemes::parts::grs_reading::GrsReading;
use crate::engine::schemes::parts::vector_slots::VectorSlots;

pub fn explain<'a>(view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
    let grs = GrsReading::new(view, candidate);
    let mut likelihood = grs.likelihood()?;
    let slots = VectorSlots::new(
        view.setting.field,
        stages(view.setting.shape),
        grs.polynomial(),
    );
    let matrix = slots.read(view, 0)?;
    likelihood.push(matrix.factor());
    Ok(grs.fit(likelihood, || Pins {
        matrices: Some(vec![matrix.completed()]),
        ..Pins::default()
    }))
}
