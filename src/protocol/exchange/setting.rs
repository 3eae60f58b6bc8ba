//! What everyone knows before a run. Nothing here depends on W or on a random choice.

use std::sync::Arc;

use super::layout::Layout;
use super::safeguard::{Safeguard, Safeguards};
use crate::algebra::Field;
use crate::protocol::problem::shape::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hides {
    /// W, provided that V is random and secret.
    Support,
    SupportAndCoefficients,
}

#[derive(Debug)]
pub struct About {
    pub name: &'static str,

    pub hides: Hides,
    pub safeguards: &'static [Safeguard],
}

pub struct Setting {
    pub(crate) about: &'static About,
    pub field: Field,
    pub shape: Shape,
    /// Whether the queries start with the GRS step. Their form shows it, so it is public.
    pub grs_step: bool,
    pub block_length: usize,
    /// The safeguards that are turned off.
    pub without: Safeguards,
    /// The rows that each of the asked servers gets.
    pub(crate) layout: Arc<Layout>,
    pub(crate) asked_servers: usize,
    /// The decoder recovers this many blocks of symbols on its way to the result.
    pub lanes: usize,
    /// False if the decoded symbols are the result already.
    pub assembles: bool,
}

impl Setting {
    pub fn about(&self) -> &'static About {
        self.about
    }

    pub fn lacks(&self, safeguard: Safeguard) -> bool {
        self.without.contains(&safeguard)
    }

    /// The safeguards that this run has, on or off.
    pub fn safeguards(&self) -> Vec<Safeguard> {
        let present = |safeguard: &Safeguard| self.grs_step || *safeguard != Safeguard::Masks;
        self.about()
            .safeguards
            .iter()
            .copied()
            .filter(present)
            .collect()
    }

    /// Servers past this count get an empty query.
    pub fn asked_servers(&self) -> usize {
        self.asked_servers
    }

    /// The rows of all query tables together, sent or not.
    pub fn rows(&self) -> usize {
        self.asked_servers() * self.layout.rows()
    }

    pub fn rounds(&self) -> usize {
        self.layout.rounds()
    }
}
