//! The user's secrets, as recipes that turn answers into the result.

use super::choices::Choices;
use crate::engine::algebra::Symbol;
use crate::engine::progress::Progress;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::demand::Demand;

/// What a scheme builds its queries from. The demand and the choices are the user's secrets.
pub struct PlanInputs<'a> {
    pub setting: &'a Setting,
    pub demand: &'a Demand,
    pub choices: Choices,
    pub progress: &'a Progress,
}

/// A value that the decoder has, within one block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Row { server: usize, row: usize },
    Decoded { lane: usize, index: usize },
}

/// A weighted sum of operands. The decoder evaluates it, and the walkthrough shows the same sum.
pub type Recipe = Vec<(Symbol, Operand)>;

/// The terms of Σ `weights[i]`·`operand(i)`, without those whose weight is zero.
pub fn weighted(
    weights: &[Symbol],
    operand: impl Fn(usize) -> Operand,
) -> impl Iterator<Item = (Symbol, Operand)> {
    let used = weights.iter().zip(0..).filter(|(weight, _)| **weight != 0);
    used.map(move |(&weight, place)| (weight, operand(place)))
}

/// The user's secrets, as recipes for turning answers into the result.
pub trait Plan: Send + Sync {
    /// The (weight, row) terms that restore an unsent row from other rows of the same server.
    fn restoring(&self, _row: usize) -> Vec<(Symbol, usize)> {
        Vec::new()
    }

    /// Fills in all of a server's unsent rows faster than [`Plan::restoring`], or returns false.
    fn restore_quickly(&self, _rows: &mut [Symbol]) -> bool {
        false
    }

    /// The (lane, index) pairs in an order that their recipes allow. `None` means lane by lane.
    fn decoding_order(&self) -> Option<&[(u32, u32)]> {
        None
    }

    fn decoding(&self, lane: usize, index: usize, recipe: &mut Recipe);

    /// Appends to `recipe` the terms that make one symbol of the result from decoded symbols.
    fn assembling(&self, combination: usize, position: usize, recipe: &mut Recipe) {
        let (lane, index) = (combination, position);
        recipe.push((1, Operand::Decoded { lane, index }));
    }
}
