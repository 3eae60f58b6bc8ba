//! Which symbols cannot be worked out when servers are silent and none is spare.

use std::collections::HashSet;

use super::decoder::Decoder;
use crate::engine::protocol::contract::plan::{Operand, Recipe};

/// The symbols that cannot be decoded without the silent servers. They are the same in every block.
pub struct Losses {
    silent: Vec<usize>,
    /// The (lane, index) of each decoded symbol that is lost.
    decoded: HashSet<(usize, usize)>,
    /// For each combination, whether each position of a block is lost.
    result: Vec<Vec<bool>>,
}

impl Losses {
    /// Finds the losses by following the decoder's recipes: whatever needs a lost value is lost.
    pub fn of(decoder: Decoder, silent: Vec<usize>) -> Self {
        let (setting, mut recipe) = (decoder.setting, Recipe::new());
        let mut losses = Self {
            silent,
            decoded: HashSet::new(),
            result: Vec::new(),
        };
        for place in 0..setting.lanes * setting.block_length {
            let (lane, index) = decoder.decoded_at(place);
            recipe.clear();
            decoder.plan.decoding(lane, index, &mut recipe);
            if losses.spoils(&recipe) {
                losses.decoded.insert((lane, index));
            }
        }
        for combination in 0..setting.shape.combinations() {
            let is_lost = |position: usize| {
                recipe.clear();
                decoder.plan.assembling(combination, position, &mut recipe);
                losses.spoils(&recipe)
            };
            let lost = (0..setting.block_length).map(is_lost).collect();
            losses.result.push(lost);
        }
        losses
    }

    pub fn has(&self, operand: Operand) -> bool {
        match operand {
            Operand::Row { server, .. } => self.silent.contains(&server),
            Operand::Decoded { lane, index } => self.decoded.contains(&(lane, index)),
        }
    }

    pub fn spoils(&self, recipe: &Recipe) -> bool {
        recipe
            .iter()
            .any(|&(weight, operand)| weight != 0 && self.has(operand))
    }

    pub fn has_result(&self, combination: usize, position: usize) -> bool {
        let block = &self.result[combination];
        block[position % block.len()]
    }
}
