//! `one-shot` downloads one symbol from each server for every N − 1 wanted. Server 1 weights the
//! block by a random table h; server n + 1 gets h with the demand added to column n, so the
//! difference of their answers is one symbol of Z.
//!
//! In general T servers get tables of their own, and the next A − T a mix of those with the demand
//! added. All N tables, and the true answers, lie on a polynomial of degree below A = N − U − 2B.

mod likelihood;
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
use crate::engine::protocol::exchange::setting::{Resilience, SchemeInfo, SchemeKind, Setting};
use crate::engine::protocol::problem::shape::Shape;

pub struct OneShot;

impl Scheme for OneShot {
    fn about(&self) -> &'static SchemeInfo {
        &SchemeInfo {
            kind: SchemeKind::OneShot,
            name: "one-shot",
            promise: Promise::SupportAndCoefficients,
            folding: Folding::None,
            safeguards: &[],
            resilience: Resilience::Faults,
            inverts_matrix: false,
        }
    }

    fn objection(&self, shape: Shape, _grs_form: bool) -> Option<&'static str> {
        (shape.servers() < 2).then_some("needs at least 2 servers")
    }

    fn size(&self, shape: Shape) -> Size {
        let size = Size::plain_block(plan::block_length(shape));
        let rows = (shape.servers() * shape.combinations()) as f64;
        let upload = rows * size.block * shape.messages() as f64;
        Size {
            rows,
            upload,
            work: upload * shape.colluders() as f64,
            ..size
        }
    }

    fn rate(&self, shape: Shape) -> Fraction {
        Fraction::new(plan::block_length(shape), shape.servers())
    }

    fn layout(&self, _field: Field, shape: Shape) -> Layout {
        let messages = shape.messages();
        Layout::new([shape.combinations()], Vec::new(), move |row, terms| {
            terms.extend((0..messages).map(|function| Term {
                function,
                slot: row * messages + function,
                coefficient: 1,
            }));
        })
    }

    fn assembles(&self) -> bool {
        false
    }

    fn needs(&self, setting: &Setting) -> Needs {
        Needs {
            uniform_matrices: setting.shape.combinations() * setting.shape.colluders(),
            ..Needs::default()
        }
    }

    fn plan(&self, inputs: PlanInputs) -> Result<(SchemePlan, Vec<Query>)> {
        let (plan, queries) = plan::build(inputs.setting, inputs.demand, inputs.choices);
        Ok((SchemePlan::OneShot(plan), queries))
    }

    fn explain<'a>(&self, view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
        likelihood::explain(view, candidate)
    }
}
