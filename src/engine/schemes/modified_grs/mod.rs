//! The paper's scheme: the GRS step, one function for each possible W, and the stages on shuffled,
//! signed positions. `plan` has the paper's Steps 1 to 4.

mod likelihood;
pub mod plan;
mod redundancy;

use self::plan::function_count;
use super::parts::stages::{Stages, rows_and_slots};
use super::scheme::Scheme;
use super::scheme_plan::SchemePlan;
use crate::engine::algebra::subsets::rough_binomial;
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

pub struct ModifiedGrs;

impl Scheme for ModifiedGrs {
    fn about(&self) -> &'static SchemeInfo {
        &SchemeInfo {
            kind: SchemeKind::ModifiedGrs,
            name: "modified-grs",
            promise: Promise::Support,
            folding: Folding::AnySet,
            safeguards: &[Safeguard::Shuffle, Safeguard::Signs, Safeguard::Masks],
            resilience: Resilience::Nothing,
            inverts_matrix: false,
        }
    }

    fn objection(&self, shape: Shape, _grs_form: bool) -> Option<&'static str> {
        (shape.combinations() > 1).then_some("handles only L = 1")
    }

    fn size(&self, shape: Shape) -> Size {
        let functions = rough_binomial(shape.messages(), shape.support());
        let servers = shape.servers() as f64;
        let messages = shape.messages() as f64;
        let vectors = shape.super_messages() as f64;
        let (rows, slots) = rows_and_slots(shape, functions);
        let positions = if shape.servers() == 1 { 0.0 } else { slots };
        Size {
            rows: servers * rows,
            upload: servers * (vectors * (messages + functions) + positions),
            positions: servers * positions,
            work: 2.0 * functions * vectors * messages,
            ..Size::power_block(shape, functions)
        }
    }

    fn rate(&self, shape: Shape) -> Fraction {
        shape.phi(shape.super_messages())
    }

    fn rate_estimate(&self, shape: Shape) -> f64 {
        shape.phi_estimate(shape.super_messages())
    }

    fn layout(&self, _field: Field, shape: Shape) -> Layout {
        // The first r functions are always independent. A row is sent if it has one of them.
        let basis = shape.super_messages();
        Stages::new(shape, function_count(shape), 1)
            .layout(|row| row.functions.count_below(basis) > 0, |term, _| term)
    }

    fn needs(&self, setting: &Setting) -> Needs {
        Needs {
            grs: true,
            scales: function_count(setting.shape),
            shuffles: 1,
            signs: true,
            ..Needs::default()
        }
    }

    fn plan(&self, inputs: PlanInputs) -> Result<(SchemePlan, Vec<Query>)> {
        let (plan, queries) = plan::build(inputs)?;
        Ok((SchemePlan::ModifiedGrs(plan), queries))
    }

    fn explain<'a>(&self, view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
        likelihood::explain(view, candidate)
    }
}
