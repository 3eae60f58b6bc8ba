//! In `single-server`, one server returns all r = K − D + L super-messages. They come from the GRS
//! step if V is in GRS form, and else from the echelon form of V stacked on a Vandermonde matrix.

pub mod likelihood;
pub mod plan;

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
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::exchange::setting::{Resilience, SchemeInfo, SchemeKind, Setting};
use crate::engine::protocol::problem::shape::Shape;

pub struct SingleServer;

impl Scheme for SingleServer {
    fn about(&self) -> &'static SchemeInfo {
        &SchemeInfo {
            kind: SchemeKind::SingleServer,
            name: "single-server",
            promise: Promise::Support,
            folding: Folding::AnySet,
            safeguards: &[Safeguard::Masks],
            resilience: Resilience::Nothing,
            inverts_matrix: false,
        }
    }

    fn size(&self, shape: Shape) -> Size {
        let rows = shape.super_messages() as f64;
        let upload = rows * shape.messages() as f64;
        Size {
            rows,
            upload,
            work: rows * upload,
            ..Size::plain_block(1)
        }
    }

    fn rate(&self, shape: Shape) -> Fraction {
        Fraction::new(shape.combinations(), shape.super_messages())
    }

    fn asked_servers(&self, _shape: Shape) -> usize {
        1
    }

    fn layout(&self, _field: Field, shape: Shape) -> Layout {
        Layout::new([shape.super_messages()], Vec::new(), |function, terms| {
            terms.push(Term {
                function,
                slot: 0,
                coefficient: 1,
            })
        })
    }

    fn assembles(&self) -> bool {
        false
    }

    fn needs(&self, setting: &Setting) -> Needs {
        Needs {
            grs: setting.grs_step,
            ..Needs::default()
        }
    }

    fn plan(&self, inputs: PlanInputs) -> Result<(SchemePlan, Vec<Query>)> {
        let (plan, queries) = plan::build(inputs.setting, inputs.demand, inputs.choices);
        Ok((SchemePlan::SingleServer(plan), queries))
    }

    fn explain<'a>(&self, view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
        likelihood::explain(view, candidate)
    }
}
