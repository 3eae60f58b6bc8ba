//! Banawan and Ulukus's multi-message retrieval (the paper's Remarks 2 and 5): fetch the D
//! messages, each under a shuffle of its own, then apply V.

mod counting;
mod likelihood;
mod many_rounds;
pub mod plan;
mod retrieval;
mod two_rounds;

use self::plan::{asked_shape, has_two_rounds};
use super::scheme::Scheme;
use super::scheme_plan::SchemePlan;
use crate::engine::algebra::{Field, Fraction};
use crate::engine::error::Result;
use crate::engine::protocol::contract::choices::Needs;
use crate::engine::protocol::contract::inference::{Verdict, View};
use crate::engine::protocol::contract::plan::PlanInputs;
use crate::engine::protocol::contract::size::Size;
use crate::engine::protocol::exchange::folding::Folding;
use crate::engine::protocol::exchange::layout::Layout;
use crate::engine::protocol::exchange::promise::Promise;
use crate::engine::protocol::exchange::query::Query;
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::exchange::setting::{Resilience, SchemeInfo, SchemeKind, Setting};
use crate::engine::protocol::problem::shape::Shape;

pub struct MultiMessage;

impl Scheme for MultiMessage {
    fn about(&self) -> &'static SchemeInfo {
        &SchemeInfo {
            kind: SchemeKind::MultiMessage,
            name: "multi-message",
            promise: Promise::SupportAndCoefficients,
            folding: Folding::None,
            safeguards: &[Safeguard::Shuffle],
            resilience: Resilience::Nothing,
            inverts_matrix: false,
        }
    }

    fn size(&self, shape: Shape) -> Size {
        let shape = asked_shape(shape);
        if has_two_rounds(shape) {
            two_rounds::size(shape)
        } else {
            counting::size(shape)
        }
    }

    fn rate(&self, shape: Shape) -> Fraction {
        let shape = asked_shape(shape);
        let retrieval = if has_two_rounds(shape) {
            two_rounds::rate(shape)
        } else {
            counting::rate(shape)
        };
        retrieval.times(shape.combinations(), shape.support())
    }

    fn rate_estimate(&self, shape: Shape) -> f64 {
        let shape = asked_shape(shape);
        let retrieval = if has_two_rounds(shape) {
            two_rounds::rate(shape).to_f64()
        } else {
            counting::rate_estimate(shape)
        };
        retrieval * shape.combinations() as f64 / shape.support() as f64
    }

    fn asked_servers(&self, shape: Shape) -> usize {
        asked_shape(shape).servers()
    }

    fn layout(&self, field: Field, shape: Shape) -> Layout {
        let shape = asked_shape(shape);
        if has_two_rounds(shape) {
            two_rounds::layout(field, shape)
        } else {
            many_rounds::layout(shape)
        }
    }

    fn lanes(&self, shape: Shape) -> usize {
        shape.support()
    }

    fn needs(&self, setting: &Setting) -> Needs {
        Needs {
            shuffles: setting.shape.messages(),
            ..Needs::default()
        }
    }

    fn plan(&self, inputs: PlanInputs) -> Result<(SchemePlan, Vec<Query>)> {
        let (plan, queries) = plan::build(inputs)?;
        Ok((SchemePlan::MultiMessage(plan), queries))
    }

    fn explain<'a>(&self, view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
        likelihood::explain(view, candidate)
    }
}
