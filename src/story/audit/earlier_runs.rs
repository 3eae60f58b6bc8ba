//! What an audit of received queries must assume, and what it finds in earlier runs, in words.

use crate::engine::audit::overlap::{InCommon, Overlap};
use crate::engine::audit::received::ReceivedAudit;
use crate::engine::protocol::problem::database::Names;
use crate::engine::wording::{count, magnitude};

/// The most overlaps that are described. A long log can have many, so the rest are only counted.
const SHOWN_OVERLAPS: usize = 8;

impl Overlap {
    fn odds(&self) -> String {
        match 1.0 / self.chance {
            ..1.5 => "as chance often has it".into(),
            odds @ ..1e9 => format!(
                "as chance has it at most once in {}",
                magnitude(odds.floor().max(2.0))
            ),
            _ => "far beyond chance".into(),
        }
    }
}

impl ReceivedAudit {
    /// The privacy claim that holds if the audit finds no leak.
    pub fn claim(&self) -> String {
        let is_harmless = |(_, overlap): &(usize, Overlap)| overlap.shared == InCommon::Vectors;
        match self.overlaps.iter().all(is_harmless) {
            true => self.audit.observation.setting().scheme_claim(),
            false => "That is for this view alone, and other runs share something with it.".into(),
        }
    }

    /// Sentences on what other runs share with this one, and on what the audit assumes. `label`
    /// names a run by its index among those that were given.
    pub fn caveats(&self, names: &Names, label: impl Fn(usize) -> String) -> Vec<String> {
        let shown = self.overlaps.iter().take(SHOWN_OVERLAPS);
        let shown = shown.map(|(place, overlap)| self.finding(overlap, names, &label(*place)));
        let more = self.overlaps.len().saturating_sub(SHOWN_OVERLAPS);
        let more = (more > 0).then(|| format!("So do {} more earlier runs.", count(more)));
        let suppositions = [
            (
                !self.is_one_demand,
                "No one demand explains the chosen runs, so the figures are for the latest.",
            ),
            (
                self.audit.observation.run_count() > 1,
                "The runs are taken to be of the same demand.",
            ),
            (
                self.audit.if_small.is_some(),
                "A server cannot tell whether V was drawn or typed, so both are shown.",
            ),
        ];
        let suppositions = suppositions.into_iter().filter(|(holds, _)| *holds);
        shown
            .chain(more)
            .chain(suppositions.map(|(_, text)| text.into()))
            .collect()
    }

    /// What the run called `other` shares with this one, and what that shows.
    pub fn finding(&self, overlap: &Overlap, names: &Names, other: &str) -> String {
        let (shape, odds) = (self.audit.observation.setting().shape, overlap.odds());
        let exposed = names.set(&self.exposed(overlap));
        match &overlap.shared {
            InCommon::OneRun => format!(
                "This and {other} fit one run, {odds}: they are its queries for different servers, and are audited together."
            ),
            InCommon::PerhapsOneRun => format!(
                "This and {other} fit one run, {odds}. If they are its queries for different servers, they give W away."
            ),
            InCommon::Vectors => format!(
                "This and {other} have the same Q, {odds}. That shows only that the demand is the same."
            ),
            InCommon::Alphas { messages, ratio } => {
                let how = if *ratio == 1 { "equal" } else { "proportional" };
                let shows = match messages.len() {
                    agreeing if agreeing == shape.messages() => {
                        "So the demands are multiples of each other.".into()
                    }
                    agreeing if agreeing > shape.support() => format!(
                        "So the masks were used twice, and the α that changed put {exposed} in one W or the other."
                    ),
                    agreeing if agreeing >= shape.unwanted() && *ratio == 1 => format!(
                        "New masks would differ, so W includes {exposed}; unless they were used twice, and the rest is in W."
                    ),
                    _ => format!("New masks would differ, so W includes {exposed}."),
                };
                format!(
                    "This and {other} have {how} α at {}, {odds}. {shows}",
                    names.set(messages)
                )
            }
            InCommon::Points { messages } => {
                let shows = match messages.len() > shape.support() {
                    true => "So the points outside W were used twice, or pinned.".into(),
                    false => format!("V fixes only the points inside W, so W includes {exposed}."),
                };
                format!(
                    "This and {other} have equal ω at {}, {odds}. {shows}",
                    names.set(messages)
                )
            }
            InCommon::Part { messages } => format!(
                "This and {other} both fit the part {} and no other, {odds}. So that is W.",
                names.set(messages)
            ),
            InCommon::Slots { equal, total } => format!(
                "This and {other} agree in {} of {} entries, {odds}. So their random choices were used twice, and what differs comes from the demands.",
                count(*equal),
                count(*total)
            ),
        }
    }
}
