//! A shuffle, read backwards from a view.

use crate::engine::protocol::contract::evidence::{Clash, Evidence};
use crate::engine::protocol::contract::likelihood::{Factor, Outcomes, Secret};
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::exchange::setting::Setting;

/// The part of a shuffle that a view fixes, given the indices that a candidate would have used.
pub struct PartialShuffle {
    /// The position of each index, counted from 1, or 0 where the view fixes none.
    positions: Vec<u32>,
    taken: Vec<bool>,
    fixed: usize,
    turned_off: bool,
    message: Option<usize>,
}

impl PartialShuffle {
    /// A shuffle with nothing fixed yet. `message` is set where each message has its own shuffle.
    pub fn new(setting: &Setting, message: Option<usize>) -> Self {
        let block = setting.block_length;
        Self {
            positions: vec![0; block],
            taken: vec![false; block],
            fixed: 0,
            message,
            turned_off: setting.lacks(Safeguard::Shuffle),
        }
    }

    /// Records that `server` reads `index` at `position`. Returns true if that was not yet known.
    #[inline]
    pub fn observe(
        &mut self,
        server: usize,
        index: usize,
        position: u32,
    ) -> Result<bool, Evidence> {
        let before = self.positions[index];
        if before == position + 1 {
            return Ok(false);
        }
        if before != 0
            || self.taken[position as usize]
            || (self.turned_off && index != position as usize)
        {
            let clash = match before.checked_sub(1) {
                _ if self.turned_off => Clash::NoShuffle,
                None => Clash::PositionTaken,
                Some(before) => Clash::IndexAt(before as usize),
            };
            return Err(Evidence::Position {
                message: self.message,
                server,
                index,
                position: position as usize,
                clash,
            });
        }
        self.positions[index] = position + 1;
        self.taken[position as usize] = true;
        self.fixed += 1;
        Ok(true)
    }

    pub fn fixed(&self) -> usize {
        self.fixed
    }

    pub fn factor(&self) -> Option<Factor> {
        let outcomes = Outcomes::Distinct {
            pool: self.positions.len() as u64,
            draws: self.fixed,
        };
        (!self.turned_off).then_some(Factor::one_of(Secret::Shuffle, outcomes))
    }

    /// A whole shuffle that agrees with the view, with positions from 1.
    pub fn completed(self) -> Vec<u32> {
        let mut free = (1..)
            .zip(self.taken)
            .filter(|(_, taken)| !taken)
            .map(|(position, _)| position);
        self.positions
            .into_iter()
            .filter_map(|position| {
                if position == 0 {
                    free.next()
                } else {
                    Some(position)
                }
            })
            .collect()
    }
}
