//! The user's side of `modified-grs`: its queries, and how it decodes.

use std::sync::Arc;

use itertools::Itertools;

use super::redundancy::Redundancy;
use crate::engine::algebra::subsets::{self, Subset, rough_binomial};
use crate::engine::algebra::{Field, Matrix, Symbol, polynomial};
use crate::engine::error::Result;
use crate::engine::progress::Progress;
use crate::engine::protocol::contract::choices::{Choices, Shuffle};
use crate::engine::protocol::contract::plan::{Operand, Plan, PlanInputs, Recipe};
use crate::engine::protocol::exchange::query::{Functions, Query, SignedPosition, Slots};
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::schemes::parts::grs::{self, GrsStep};
use crate::engine::schemes::parts::stages::{SlotAssignment, Stage, Stages};

/// The paper's four steps, in its order.
pub fn build(inputs: PlanInputs) -> Result<(ModifiedGrsPlan, Vec<Query>)> {
    let PlanInputs {
        setting,
        demand,
        mut choices,
        progress,
    } = inputs;
    let Setting { field, shape, .. } = *setting;
    let grs = step_1_build_vectors(setting, demand, &choices);
    let beta = step_2_build_functions(setting, &grs, &choices.scales, progress)?;
    let assignment = assignment(shape, demand.support());
    let plan = ModifiedGrsPlan {
        field,
        shape,
        without: setting.without.iter().copied().collect(),
        redundancy: Redundancy::new(field, assignment.stages.clone(), &beta, progress)?,
        unscale: field.inverse(choices.scales[assignment.wanted]),
        shuffle: choices.shuffles.remove(0),
        signs: choices.signs,
        scales: choices.scales,
        functions: step_3_send_vectors(&grs, beta),
        grs,
        assignment,
    };
    progress.report("Building the queries", 1, 2)?;
    let queries = (0..shape.servers())
        .map(|server| step_4_ask_for_function(setting, &plan, server))
        .collect();
    Ok((plan, queries))
}

/// Step 1: the polynomial p(x), the multipliers α, and the vectors Q_1…Q_r.
fn step_1_build_vectors(setting: &Setting, demand: &Demand, choices: &Choices) -> GrsStep {
    GrsStep::new(setting, demand, choices)
}

/// Step 2: Q defines the super-messages, and β a function Y_f of them for each possible W_f. β_f is
/// δ_f times the polynomial that a user who wants W_f would build.
fn step_2_build_functions(
    setting: &Setting,
    grs: &GrsStep,
    scales: &[Symbol],
    progress: &Progress,
) -> Result<Matrix> {
    let Setting { field, shape, .. } = *setting;
    let mut beta = Matrix::zero(scales.len(), shape.super_messages());
    for (function, support) in (0..shape.messages())
        .combinations(shape.support())
        .enumerate()
    {
        progress.report("Building the functions", function, beta.height())?;
        let polynomial = polynomial::from_roots(field, &grs::roots(&grs.points, &support));
        field.add_scaled(&mut beta[function], scales[function], &polynomial);
    }
    Ok(beta)
}

/// Step 3: every server gets the same Q and β.
fn step_3_send_vectors(grs: &GrsStep, beta: Matrix) -> Arc<Functions> {
    Arc::new(Functions::Combined {
        vectors: grs.vectors.clone(),
        beta,
    })
}

/// Step 4: Sun and Jafar's stages fetch the function on W. Index ±i is sent as ±σ_i·π(i), and the
/// [`Plan`] below decodes the answers.
fn step_4_ask_for_function(setting: &Setting, plan: &ModifiedGrsPlan, server: usize) -> Query {
    let disguise = |(stage, subset): (Stage, Subset)| {
        let (index, sign) = plan.assignment.signed_index(stage, subset);
        SignedPosition::new(
            plan.field,
            plan.shuffle.position(index),
            sign * i64::from(plan.signs[index]),
        )
    };
    let slots = Slots::Positions(plan.assignment.slots(server).map(disguise).collect());
    Query::new(setting, plan.functions.clone(), slots)
}

/// F = C(K, D).
pub fn function_count(shape: Shape) -> usize {
    rough_binomial(shape.messages(), shape.support()) as usize
}

pub fn assignment(shape: Shape, support: &[usize]) -> SlotAssignment {
    SlotAssignment::new(
        Stages::new(shape, function_count(shape), 1),
        subsets::rank(support, shape.messages()),
    )
}

pub struct ModifiedGrsPlan {
    pub field: Field,
    pub shape: Shape,
    pub without: Vec<Safeguard>,
    pub grs: GrsStep,
    pub functions: Arc<Functions>,
    pub assignment: SlotAssignment,
    pub redundancy: Redundancy,
    /// δ.
    pub scales: Vec<Symbol>,
    /// 1/δ_θ.
    pub unscale: Symbol,
    pub shuffle: Shuffle,
    pub signs: Vec<i8>,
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
        let SlotAssignment { stages, wanted, .. } = &self.assignment;
        let (stage, subset) = self.assignment.slot_of(index);
        let source = |stage: Stage, functions: Subset| Operand::Row {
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
            Operand::Decoded { lane: 0, index },
        ));
    }
}
