//! `compact` has the paper's rate with a block of only N^(K−D+1). The stages run on the
//! super-messages, with vectors in their slots. Combination ℓ uses the same slots, from X̂_ℓ on.

mod likelihood;
pub mod plan;
mod rate;

use self::plan::stages;
use super::parts::stages::{RowPlace, rows_and_slots};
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

pub struct Compact;

impl Scheme for Compact {
    fn about(&self) -> &'static SchemeInfo {
        &SchemeInfo {
            kind: SchemeKind::Compact,
            name: "compact",
            promise: Promise::Support,
            folding: Folding::AnySet,
            safeguards: &[Safeguard::Masks],
            resilience: Resilience::FaultsIfNamed,
            inverts_matrix: true,
        }
    }

    fn objection(&self, _shape: Shape, grs_form: bool) -> Option<&'static str> {
        (!grs_form).then_some("needs V in GRS form, and this V is not")
    }

    fn size(&self, shape: Shape) -> Size {
        let servers = shape.servers() as f64;
        let functions = shape.unwanted() as f64 + 1.0;
        let copies = shape.combinations() as f64;
        let (rows, slots) = rows_and_slots(shape, functions);
        let size = Size::power_block(shape, functions);
        let vectors = (shape.super_messages() * shape.messages()) as f64;
        Size {
            rows: servers * copies * rows,
            upload: servers * (vectors + slots * size.block),
            work: copies * functions * size.block * size.block,
            ..size
        }
    }

    fn rate(&self, shape: Shape) -> Fraction {
        rate::exact(shape.without_spares()).times(shape.essential_servers(), shape.servers())
    }

    fn rate_estimate(&self, shape: Shape) -> f64 {
        rate::estimate(shape.without_spares()) * shape.essential_share()
    }

    fn layout(&self, _field: Field, shape: Shape) -> Layout {
        let is_sent = |row: RowPlace| {
            row.functions.contains(0) || row.copy + row.stage.size >= shape.combinations()
        };
        stages(shape).layout(is_sent, |term, copy| Term {
            function: term.function + copy,
            ..term
        })
    }

    fn needs(&self, _setting: &Setting) -> Needs {
        Needs {
            grs: true,
            invertible_matrices: 1,
            ..Needs::default()
        }
    }

    fn plan(&self, inputs: PlanInputs) -> Result<(SchemePlan, Vec<Query>)> {
        let (plan, queries) = plan::build(inputs.setting, inputs.demand, inputs.choices);
        Ok((SchemePlan::Compact(plan), queries))
    }

    fn explain<'a>(&self, view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
        likelihood::explain(view, candidate)
    }
}
