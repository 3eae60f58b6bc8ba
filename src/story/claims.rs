//! The sentences in which a run is called private, or not.

use crate::protocol::exchange::setting::{Hides, Setting};

impl Setting {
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
