//! What everyone knows before a run. Nothing here depends on W or on a random choice.

use std::sync::Arc;

use super::layout::Layout;
use super::safeguard::{Safeguard, Safeguards};
use crate::algebra::Field;
use crate::protocol::contract::scheme::{About, Hides, Scheme};
use crate::protocol::problem::shape::Shape;

pub struct Setting {
    pub(crate) scheme: &'static dyn Scheme,
    pub field: Field,
    pub shape: Shape,
    /// Whether the queries start with the GRS step. Their form shows it, so it is public.
    pub grs_step: bool,
    pub block_length: usize,
    /// The safeguards that are turned off.
    pub without: Safeguards,
    /// The rows that each of the asked servers gets.
    pub(crate) layout: Arc<Layout>,
}

impl Setting {
    pub fn about(&self) -> &'static About {
        self.scheme.about()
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
        self.scheme.asked_servers(self.shape)
    }

    /// The rows of all query tables together, sent or not.
    pub fn rows(&self) -> usize {
        self.asked_servers() * self.layout.rows()
    }

    pub fn rounds(&self) -> usize {
        self.layout.rounds()
    }

    /// `no shuffle, no signs`, if a safeguard is off.
    pub fn weakness(&self) -> Option<String> {
        let missing: Vec<String> = self
            .without
            .iter()
            .map(|safeguard| format!("no {safeguard}"))
            .collect();
        (!missing.is_empty()).then(|| missing.join(", "))
    }

    /// What the scheme's privacy rests on, as the end of the sentence "private if…".
    pub fn assumptions(&self) -> &'static str {
        match self.about().hides {
            Hides::SupportAndCoefficients => "the servers do not collude",
            Hides::Support if self.shape.combinations() == 1 => {
                "the servers do not collude, and V is random and secret"
            }
            Hides::Support if self.grs_step => {
                "the servers do not collude, and V is random and secret (uniform in GRS form)"
            }
            Hides::Support => {
                "the servers do not collude, and V is random and secret (uniform over full-rank matrices)"
            }
        }
    }

    /// The one sentence in which a run is called private.
    pub fn privacy_claim(&self) -> String {
        match (self.weakness(), self.about().hides) {
            (Some(weakness), _) => format!("WEAKENED ({weakness}): a server may learn W."),
            (None, Hides::Support) => format!("W stays private if {}.", self.assumptions()),
            (None, Hides::SupportAndCoefficients) => {
                format!("W and V stay private if {}.", self.assumptions())
            }
        }
    }
}
