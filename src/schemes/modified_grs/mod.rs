//! The paper's scheme: the GRS step, one function for each possible W, and the stages on shuffled,
//! signed positions.

mod redundancy;

use std::sync::Arc;

use itertools::Itertools;

use self::redundancy::Redundancy;
use super::parts::grs::{self, GrsReading, GrsStep};
use super::parts::stages::{Route, Stage, Stages, rows_and_slots};
use crate::algebra::subsets::{self, Subset, rough_binomial};
use crate::algebra::{Field, Fraction, Matrix, Symbol, polynomial};
use crate::error::Result;
use crate::progress::Progress;
use crate::protocol::contract::choices::{Choices, Needs, Pins, Shuffle};
use crate::protocol::contract::inference::{
    Cause, Evidence, Factor, Fit, Outcomes, PartialShuffle, Verdict, View,
};
use crate::protocol::contract::scheme::{About, Hides, Ingredient, Plan, Planned, Recipe, Scheme};
use crate::protocol::exchange::layout::Layout;
use crate::protocol::exchange::query::{Functions, Query, SignedPosition, Slots};
use crate::protocol::exchange::safeguard::Safeguard;
use crate::protocol::exchange::setting::Setting;
use crate::protocol::limits::Size;
use crate::protocol::problem::demand::Demand;
use crate::protocol::problem::shape::Shape;
use crate::story::topic::Chapter;

pub struct ModifiedGrs;

/// F = C(K, D).
fn function_count(shape: Shape) -> usize {
    rough_binomial(shape.messages(), shape.support()) as usize
}

fn route(shape: Shape, support: &[usize]) -> Route {
    Route::new(
        Stages::new(shape.servers(), function_count(shape), 1),
        subsets::rank(support, shape.messages()),
    )
}

impl Scheme for ModifiedGrs {
    fn about(&self) -> &'static About {
        &About {
            name: "modified-grs",
            summary: "The paper's scheme. It reaches the capacity for L = 1, with a block of N^C(K,D) symbols.",
            hides: Hides::Support,
            safeguards: &[Safeguard::Shuffle, Safeguard::Signs, Safeguard::Masks],
        }
    }

    fn objection(&self, shape: Shape, _grs_form: bool) -> Option<&'static str> {
        (shape.combinations() > 1).then_some("handles only L = 1")
    }

    fn size(&self, shape: Shape) -> Size {
        let functions = rough_binomial(shape.messages(), shape.support());
        let (servers, messages, vectors) = (
            shape.servers() as f64,
            shape.messages() as f64,
            shape.super_messages() as f64,
        );
        let (rows, slots) = rows_and_slots(shape.servers(), functions);
        let positions = if shape.servers() == 1 { 0.0 } else { slots };
        Size {
            rows: servers * rows,
            upload: servers * (vectors * (messages + functions) + positions),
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
        Stages::new(shape.servers(), function_count(shape), 1)
            .layout(|row| row.functions.count_below(basis) > 0, |term, _| term)
    }

    fn chapters(&self, setting: &Setting) -> Vec<Chapter> {
        [
            grs::chapters(setting.shape),
            crate::story::narration::modified_grs::chapters(function_count(setting.shape)),
        ]
        .concat()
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

    fn plan(
        &self,
        setting: &Setting,
        demand: &Demand,
        mut choices: Choices,
        progress: &Progress,
    ) -> Result<Planned> {
        let Setting { field, shape, .. } = *setting;
        let grs = GrsStep::new(setting, demand, &choices);
        // Step 2: β_f is δ_f times the polynomial that a user who wants W_f would build.
        let mut beta = Matrix::zero(choices.scales.len(), shape.super_messages());
        for (function, support) in (0..shape.messages())
            .combinations(shape.support())
            .enumerate()
        {
            progress.report("Building the functions", function, beta.height())?;
            let polynomial = polynomial::from_roots(field, &grs::roots(&grs.points, &support));
            field.add_scaled(&mut beta[function], choices.scales[function], &polynomial);
        }
        let route = route(shape, demand.support());
        let plan = ModifiedGrsPlan {
            field,
            shape,
            without: setting.without.iter().copied().collect(),
            redundancy: Redundancy::new(field, route.stages.clone(), &beta, progress)?,
            unscale: field.inverse(choices.scales[route.wanted]),
            shuffle: choices.shuffles.remove(0),
            signs: choices.signs,
            scales: choices.scales,
            functions: Arc::new(Functions::Combined {
                vectors: grs.vectors.clone(),
                beta,
            }),
            grs,
            route,
        };
        progress.report("Building the queries", 1, 2)?;
        let queries = (0..shape.servers())
            .map(|server| Query::new(setting, plan.functions.clone(), plan.slots(server)))
            .collect();
        Ok((Box::new(plan), queries))
    }

    fn explain<'a>(&self, view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
        let Setting { field, shape, .. } = *view.setting;
        let grs = GrsReading::new(view, candidate);
        let mut likelihood = grs.likelihood()?;
        let (shuffle, signs) = read_slots(view, candidate)?;
        likelihood.push(Factor::one_of(
            "δ",
            Outcomes::non_zero(field, function_count(shape)),
        ));
        likelihood.extend(shuffle.factor());
        if !view.setting.lacks(Safeguard::Signs) && field.modulus() > 2 {
            likelihood.push(Factor::one_of(
                "signs",
                Outcomes::Independent {
                    options: 2,
                    draws: shuffle.fixed(),
                },
            ));
        }
        let secrets = move || {
            // Each β_f is a monic polynomial times δ_f.
            let scales = view
                .first()
                .functions
                .beta()
                .map(|beta| beta.rows().map(|row| row[row.len() - 1]).collect());
            grs.secrets(Pins {
                scales,
                shuffles: Some(vec![shuffle.completed()]),
                signs: Some(signs),
                ..Pins::default()
            })
        };
        Ok(Fit {
            likelihood,
            secrets: Box::new(secrets),
        })
    }
}

/// The shuffle and signs that would turn the candidate's table into the observed slots.
fn read_slots(view: View, candidate: &[usize]) -> Result<(PartialShuffle, Vec<i8>), Evidence> {
    let setting = view.setting;
    let mut shuffle = PartialShuffle::new(setting);
    let mut signs = vec![1; setting.block_length];
    // A lone server has one slot, whichever of its many functions is wanted.
    let route = match setting.shape.servers() {
        1 => Route::new(Stages::new(1, 1, 1), 0),
        _ => route(setting.shape, candidate),
    };
    let turned_off = setting.lacks(Safeguard::Signs);
    for &(server, query) in view.queries {
        for ((stage, subset), seen) in route.slots(server).zip(query.slots.positions()) {
            let (index, table_sign) = route.signed_index(stage, subset);
            let is_news = shuffle.observe(server, index, seen.position)?;
            let needed =
                SignedPosition::new(setting.field, 0, table_sign * seen.sign()).sign() as i8;
            if needed != signs[index] && (turned_off || !is_news) {
                let (cause, rebuttal) = match turned_off {
                    true => (
                        Cause::Missing(Safeguard::Signs),
                        "With no signs, every σ is +1.",
                    ),
                    false => (
                        Cause::Collusion,
                        "But another query needs the opposite sign.",
                    ),
                };
                return Err(cause.because(format!(
                    "the sign of position {} in the query of server {} would need σ{} = {needed:+}. {rebuttal}",
                    seen.position + 1,
                    server + 1,
                    index + 1
                )));
            }
            signs[index] = needed;
        }
    }
    Ok((shuffle, signs))
}

pub struct ModifiedGrsPlan {
    pub field: Field,
    pub shape: Shape,
    pub without: Vec<Safeguard>,
    pub grs: GrsStep,
    pub functions: Arc<Functions>,
    pub route: Route,
    pub redundancy: Redundancy,
    /// δ.
    pub scales: Vec<Symbol>,
    /// 1/δ_θ.
    pub unscale: Symbol,
    pub shuffle: Shuffle,
    pub signs: Vec<i8>,
}

impl ModifiedGrsPlan {
    /// Index ±i is sent as ±σ_i·π(i).
    fn slots(&self, server: usize) -> Slots {
        let disguise = |(stage, subset): (Stage, Subset)| {
            let (index, sign) = self.route.signed_index(stage, subset);
            SignedPosition::new(
                self.field,
                self.shuffle.position(index),
                sign * i64::from(self.signs[index]),
            )
        };
        Slots::Positions(self.route.slots(server).map(disguise).collect())
    }
}

impl Plan for ModifiedGrsPlan {
    fn restoring(&self, row: usize) -> Vec<(Symbol, usize)> {
        self.redundancy.recipe(row)
    }

    fn restore_quickly(&self, rows: &mut [Symbol]) -> bool {
        self.redundancy.restore(rows);
        true
    }

    /// Y_θ(slot(T)) = sgn(θ, T)·row(T∪θ) + parent's row(T).
    fn decoding(&self, _lane: usize, index: usize, recipe: &mut Recipe) {
        let Route { stages, wanted, .. } = &self.route;
        let (stage, subset) = self.route.slot_of(index);
        let source = |stage: Stage, functions: Subset| Ingredient::Row {
            server: stage.server,
            row: stages.row(stage, 0, functions),
        };
        recipe.push((
            self.field.signed(subset.sign(*wanted), 1),
            source(stage, subset.with(*wanted)),
        ));
        if stage.size > 1 {
            recipe.push((1, source(stages.parent(stage), subset)));
        }
    }

    fn assembling(&self, _combination: usize, position: usize, recipe: &mut Recipe) {
        let index = self.shuffle.index(position);
        recipe.push((
            self.field.signed(self.signs[index].into(), self.unscale),
            Ingredient::Decoded { lane: 0, index },
        ));
    }
}
