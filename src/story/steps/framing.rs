//! The public sentences that frame a run. A hand-made design has different ones from a scheme.

use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::wording::{count, counted};

pub struct Framing {
    /// The question that a server faces.
    pub headline: fn(&Setting) -> String,
    /// What the user does, in two sentences: one for asking, and one for decoding.
    pub plan: fn(&Setting) -> [&'static str; 2],
    /// How many of N, K, D and L are public.
    pub public_sizes: usize,
    /// Whether one run shows the rate.
    pub has_rate: bool,
    /// A sentence to replace the usual one about W and V. `function` does so for a function.
    pub demand: Option<&'static str>,
    pub function: Option<&'static str>,
    /// What a server can tell from rows that name positions. `unasked` is for one with no rows.
    pub positions: &'static str,
    pub unasked: &'static str,
}

const SCHEME: Framing = Framing {
    headline: |setting| {
        let sums = counted(setting.shape.combinations(), "weighted sum");
        let messages = counted(setting.shape.messages(), "message");
        match setting.shape.unwanted() {
            0 => format!("The user wants {sums} of all {messages}."),
            _ => format!(
                "The user wants {sums} of {} of the {messages}. Which ones?",
                count(setting.shape.support())
            ),
        }
    },
    plan: |setting| match (setting.asked_servers(), setting.rounds()) {
        (1, _) => [
            "Download them all: a lone server gives nothing to cancel with.",
            "Combine the answers in private.",
        ],
        (_, 1) if setting.about().inverts_matrix => [
            "Ask each server for its share of the result.",
            "Put the shares together.",
        ],
        (_, 1) if setting.shape.tolerance().spare() > 0 => [
            "Hide the demand under random weights, so that the true answers lie on one curve.",
            "Mend the answers by that curve, then subtract: the random part cancels.",
        ],
        (_, 1) if setting.shape.colluders() > 1 => [
            "Send T servers random weights, and another a mix of those plus the demand.",
            "Subtract the same mix of their answers: the random part cancels.",
        ],
        (_, 1) => [
            "Send one server random weights, and another those plus the demand.",
            "Subtract the answers: the random part cancels.",
        ],
        _ if setting.shape.tolerance().spare() > 0 => [
            "Ask for what is wanted, under cover. Give each spare a mix of those rows.",
            "Mend each row's answers by their curve, then cancel the cover.",
        ],
        _ => [
            "Ask for what is wanted, mixed with cover that looks the same.",
            "Cancel each server's cover with another server's answer.",
        ],
    },
    public_sizes: 4,
    has_rate: true,
    demand: None,
    function: None,
    positions: "Each names real positions in the block, and nothing marks any as wanted.",
    unasked: "It is asked nothing.",
};

/// The framing of a design. Its demands may differ in D and L, so those are not public, and its
/// rate is a mean over its tables, so one run does not show it.
const DESIGN: Framing = Framing {
    headline: |_| "The user has one of the design's demands. Which one?".into(),
    plan: |_| {
        [
            "Send each server its rows, under the design's disguise.",
            "Combine the answers by each symbol's recipe.",
        ]
    },
    public_sizes: 2,
    has_rate: false,
    demand: Some(
        "The user wants this, position by position, and follows the design's table for it.",
    ),
    function: Some(
        "The design defines this letter, so every server can form it, position by position.",
    ),
    positions: "Each names real positions in the block.",
    unasked: "It is asked nothing, and that too is part of what it sees.",
};

/// What the true answers to one row lie on, in a run with spare servers.
pub fn curve_name(shape: Shape) -> &'static str {
    match shape.essential_servers() {
        2 => "line",
        _ => "curve",
    }
}

impl Setting {
    pub fn framing(&self) -> &'static Framing {
        match self.hand_made {
            Some(_) => &DESIGN,
            None => &SCHEME,
        }
    }
}
