//! The user's side of `multi-message`: its queries, and how it decodes.

use std::sync::Arc;

use super::retrieval::{Pick, Picks};
use super::{many_rounds, two_rounds};
use crate::engine::algebra::Matrix;
use crate::engine::error::Result;
use crate::engine::protocol::contract::choices::Shuffle;
use crate::engine::protocol::contract::plan::{Operand, Plan, PlanInputs, Recipe, weighted};
use crate::engine::protocol::exchange::layout::Layout;
use crate::engine::protocol::exchange::query::{Functions, Query, SignedPosition, Slots};
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::problem::shape::Shape;

pub fn build(inputs: PlanInputs) -> Result<(RetrievalPlan, Vec<Query>)> {
    let PlanInputs {
        setting,
        demand,
        choices,
        progress,
    } = inputs;
    let (field, support) = (setting.field, demand.support());
    let shape = asked_shape(setting.shape);
    let (picks, retrieval): (Arc<Picks>, Box<dyn Plan>) = if has_two_rounds(shape) {
        let solver = two_rounds::Solver::new(field, shape, support, progress)?;
        (two_rounds::picks(shape, support).into(), Box::new(solver))
    } else {
        let schedule = many_rounds::schedule(setting, support);
        (schedule.picks.clone(), Box::new(schedule))
    };
    let disguise = |pick: &Pick| {
        let shuffle = &choices.shuffles[pick.message as usize];
        SignedPosition::new(field, shuffle.position(pick.index as usize), 1)
    };
    let fill = |picks: &Vec<Pick>| Slots::Positions(picks.iter().map(disguise).collect());
    let functions = Functions::Messages(shape.messages());
    let queries = Query::all(setting, functions, picks.iter().map(fill));
    let plan = RetrievalPlan {
        shape,
        layout: setting.layout.clone(),
        shuffled: !setting.lacks(Safeguard::Shuffle),
        support: support.to_vec(),
        coefficients: demand.matrix().clone(),
        shuffles: choices.shuffles,
        picks,
        retrieval,
    };
    Ok((plan, queries))
}

/// The shape of the retrieval itself. If all N servers may collude they count as one, so only the
/// first is asked, and it sends everything.
pub fn asked_shape(shape: Shape) -> Shape {
    match shape.colluders() == shape.servers() {
        true => shape.with_servers(1, 1),
        false => shape,
    }
}

/// Whether the two-round regime applies (2D ≥ K, or N = 1), and not the one with many rounds.
pub fn has_two_rounds(shape: Shape) -> bool {
    2 * shape.support() >= shape.messages() || shape.servers() == 1
}

pub struct RetrievalPlan {
    pub shape: Shape,
    pub layout: Arc<Layout>,
    pub shuffled: bool,
    pub support: Vec<usize>,
    pub coefficients: Matrix,
    pub shuffles: Vec<Shuffle>,
    pub picks: Arc<Picks>,
    /// The regime's plan for the wanted messages, still shuffled and with V not yet applied.
    retrieval: Box<dyn Plan>,
}

impl Plan for RetrievalPlan {
    fn decoding_order(&self) -> Option<&[(u32, u32)]> {
        self.retrieval.decoding_order()
    }

    fn decoding(&self, lane: usize, index: usize, recipe: &mut Recipe) {
        self.retrieval.decoding(lane, index, recipe);
    }

    fn assembling(&self, combination: usize, position: usize, recipe: &mut Recipe) {
        let decoded = |lane: usize| Operand::Decoded {
            lane,
            index: self.shuffles[self.support[lane]].index(position),
        };
        recipe.extend(weighted(&self.coefficients[combination], decoded));
    }
}
