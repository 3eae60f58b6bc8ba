//! `partition` has individual privacy, and not joint. It cuts the messages into F = K/D parts, of
//! which W is one. V on each part makes a super-message, and `compact`'s stages fetch W's.

mod likelihood;
pub mod plan;
pub mod vectors;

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
use crate::engine::protocol::exchange::layout::Layout;
use crate::engine::protocol::exchange::promise::Promise;
use crate::engine::protocol::exchange::query::Query;
use crate::engine::protocol::exchange::setting::{Resilience, SchemeInfo, SchemeKind, Setting};
use crate::engine::protocol::problem::shape::Shape;

pub struct Partition;

impl Scheme for Partition {
    fn about(&self) -> &'static SchemeInfo {
        &SchemeInfo {
            kind: SchemeKind::Partition,
            name: "partition",
            promise: Promise::EachMessage,
            folding: Folding::Parts,
            safeguards: &[],
            resilience: Resilience::Nothing,
            inverts_matrix: true,
        }
    }

    fn objection(&self, shape: Shape, _grs_form: bool) -> Option<&'static str> {
        if shape.combinations() > 1 {
            Some("handles only L = 1")
        } else if shape.tolerance().colluding > 1 {
            Some("handles only T = 1")
        } else if !shape.messages().is_multiple_of(shape.support()) {
            Some("needs a D that divides K")
        } else {
            None
        }
    }

    fn size(&self, shape: Shape) -> Size {
        let servers = shape.servers() as f64;
        let parts = shape.parts() as f64;
        let (rows, slots) = rows_and_slots(shape, parts);
        let size = Size::power_block(shape, parts);
        Size {
            rows: servers * rows,
            upload: servers * (parts * shape.messages() as f64 + slots * size.block),
            work: parts * size.block * size.block,
            ..size
        }
    }

    fn rate(&self, shape: Shape) -> Fraction {
        shape.phi(shape.parts())
    }

    fn layout(&self, _field: Field, shape: Shape) -> Layout {
        stages(shape).layout(|_| true, |term, _| term)
    }

    fn needs(&self, _setting: &Setting) -> Needs {
        Needs {
            parts: true,
            invertible_matrices: 1,
            ..Needs::default()
        }
    }

    fn plan(&self, inputs: PlanInputs) -> Result<(SchemePlan, Vec<Query>)> {
        let (plan, queries) = plan::build(inputs.setting, inputs.demand, inputs.choices);
        Ok((SchemePlan::Partition(plan), queries))
    }

    fn explain<'a>(&self, view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
        likelihood::explain(view, candidate)
    }
}
