//! Private computation (the paper's Remark 4): the stages with vectors in their slots, on the K
//! messages themselves, once for each row of V with a matrix of its own.

mod likelihood;
pub mod plan;

use self::plan::stages;
use super::parts::stages::rows_and_slots;
use super::scheme::Scheme;
use super::scheme_plan::SchemePlan;
use crate::engine::algebra::{Field, Fraction};
use crate::engine::error::Result;
use crate::engine::protocol::contract::choices::Needs;
use crate::engine::protocol::contract::inference::{Verdict, View};
use crate::engine::protocol::contract::plan::PlanInputs;
use crate::engine::protocol::contract::size::Size;
use crate::engine::protocol::exchange::folding::Folding;
use crate::engine::protocol::exchange::layout::{Layout, Term};
use crate::engine::protocol::exchange::promise::Promise;
use crate::engine::protocol::exchange::query::Query;
use crate::engine::protocol::exchange::setting::{Resilience, SchemeInfo, SchemeKind, Setting};
use crate::engine::protocol::problem::shape::Shape;

pub struct PrivateComputation;

impl Scheme for PrivateComputation {
    fn about(&self) -> &'static SchemeInfo {
        &SchemeInfo {
            kind: SchemeKind::PrivateComputation,
            name: "private-computation",
            promise: Promise::SupportAndCoefficients,
            folding: Folding::None,
            safeguards: &[],
            resilience: Resilience::FaultsIfNamed,
            inverts_matrix: true,
        }
    }

    fn size(&self, shape: Shape) -> Size {
        let tables = (shape.servers() * shape.combinations()) as f64;
        let (rows, slots) = rows_and_slots(shape, shape.messages() as f64);
        let size = Size::power_block(shape, shape.messages() as f64);
        Size {
            rows: tables * rows,
            upload: tables * slots * size.block,
            work: tables * rows * shape.messages() as f64,
            ..size
        }
    }

    fn rate(&self, shape: Shape) -> Fraction {
        let rate = shape.without_spares().phi(shape.messages());
        rate.times(shape.essential_servers(), shape.servers())
    }

    fn rate_estimate(&self, shape: Shape) -> f64 {
        shape.without_spares().phi_estimate(shape.messages()) * shape.essential_share()
    }

    fn layout(&self, _field: Field, shape: Shape) -> Layout {
        let stages = stages(shape);
        let slots = stages.slots;
        stages.layout(
            |_| true,
            move |term, copy| Term {
                slot: term.slot + copy * slots,
                ..term
            },
        )
    }

    fn needs(&self, setting: &Setting) -> Needs {
        Needs {
            invertible_matrices: setting.shape.combinations(),
            ..Needs::default()
        }
    }

    fn plan(&self, inputs: PlanInputs) -> Result<(SchemePlan, Vec<Query>)> {
        let (plan, queries) = plan::build(inputs.setting, inputs.demand, inputs.choices);
        Ok((SchemePlan::PrivateComputation(plan), queries))
    }

    fn explain<'a>(&self, view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
        likelihood::explain(view, candidate)
    }
}
