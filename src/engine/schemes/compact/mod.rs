//! `compact` has the paper's rate with a block of only N^(K−D+1). The stages run on the
//! super-messages, with vectors in their slots. Combination ℓ uses the same slots, from X̂_ℓ on.

mod likelihood;
pub mod plan;

use num_bigint::BigUint;

use self::plan::stages;
use super::parts::stages::{RowPlace, rows_and_slots};
use super::scheme::Scheme;
use super::scheme_plan::SchemePlan;
use crate::engine::algebra::subsets::ln_binomial;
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
            resilience: Resilience::Collusion,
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

    /// The rate, by counting the rows sent. With m = K − D and T/N = t/n, round k has
    /// t^(m+1−k)·(n−t)^(k−1) stages of L·C(m+1, k) rows, of which C(m, k)·max(L − k, 0) are unsent.
    fn rate(&self, shape: Shape) -> Fraction {
        let (unwanted, copies) = (shape.unwanted(), shape.combinations());
        let mut sent = shape.geometric_sum(unwanted + 1) * copies;
        let (inside, all) = shape.ratio();
        let mut stages_times_subsets = BigUint::from(inside).pow(unwanted as u32) * unwanted;
        for round in 1..copies.min(unwanted + 1) {
            sent -= &stages_times_subsets * (copies - round);
            stages_times_subsets *= (all - inside) * (unwanted - round);
            stages_times_subsets /= inside * (round + 1);
        }
        Fraction::with_smooth_numerator(
            shape.power(unwanted) * copies,
            sent,
            shape.servers() * copies,
        )
    }

    fn rate_estimate(&self, shape: Shape) -> f64 {
        let unwanted = shape.unwanted() as f64;
        let copies = shape.combinations() as f64;
        let servers = shape.servers() as f64;
        if shape.servers() == 1 {
            return copies / (unwanted + copies);
        }
        let colluders = shape.colluders() as f64;
        let unsent = (1..shape.combinations().min(shape.unwanted() + 1)).map(|round| {
            let round = round as f64;
            (copies - round)
                * (ln_binomial(unwanted, round)
                    + (round - 1.0) * (servers - colluders).ln()
                    + (unwanted + 1.0 - round) * colluders.ln()
                    - unwanted * servers.ln())
                .exp()
        });
        1.0 / (1.0 / shape.phi_estimate(shape.unwanted() + 1) - unsent.sum::<f64>() / copies)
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
