//! The audit, in words.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::privacy::observation::Observation;
use crate::privacy::posterior::{Audit, Candidate};
use crate::privacy::witness::Witness;
use crate::protocol::contract::evidence::Cause;
use crate::protocol::exchange::safeguard::Safeguard;
use crate::protocol::problem::names::Names;
use crate::wording::{count, counted, list, magnitude};

impl Observation {
    /// `Server 1`, or `Servers 1 and 2 together, knowing V`.
    pub fn who(&self) -> String {
        let numbers: Vec<usize> = self.servers().iter().map(|server| server + 1).collect();
        let servers = match numbers.split_last() {
            Some((last, [])) => format!("Server {last}"),
            Some((last, others)) if others.len() < 6 => {
                format!("Servers {} and {last} together", others.iter().join(", "))
            }
            _ => format!("{} servers together", numbers.len()),
        };
        servers
            + if self.knows_coefficients() {
                ", knowing V"
            } else {
                ""
            }
    }
}

impl Witness {
    pub fn verdict(&self, names: &Names) -> String {
        let outcome = if self.identical {
            "the very same view"
        } else {
            "another view, which is a FAULT in plt"
        };
        format!(
            "With the secrets on the right, W = {} gives {outcome}.",
            names.set(self.user.demand.support())
        )
    }
}

impl Audit {
    /// `0`, `2` or `1.58`.
    pub fn bits(&self) -> String {
        ((self.leaked_bits * 100.0).round() / 100.0).to_string()
    }

    /// `0 of 2 bits leaked`.
    pub fn leak(&self) -> String {
        match self.is_sample() {
            true if self.remaining() == 0 => format!("about {} bits or more leaked", self.bits()),
            true => format!("about {} bits leaked", self.bits()),
            false => format!(
                "{} of {} bits leaked",
                self.bits(),
                (self.total.log2() * 100.0).round() / 100.0
            ),
        }
    }

    /// Says so, if only a sample was checked.
    pub fn sample_notice(&self) -> Option<String> {
        self.is_sample().then(|| {
            format!(
                "The {} candidates are too many to list, so a fixed random sample of {} was checked. Probabilities are within the sample.",
                magnitude(self.total),
                count(self.candidates.len())
            )
        })
    }

    /// Why a candidate fits the view, or does not.
    pub fn reason(&self, candidate: usize, names: &Names) -> String {
        let Candidate {
            support, verdict, ..
        } = &self.candidates[candidate];
        let name = names.set(support);
        match verdict.as_ref().map(|&place| &self.likelihoods[place]) {
            Err(evidence) => evidence.against(&name),
            Ok(factors) if factors.is_empty() => {
                format!("W = {name} would give this view for certain.")
            }
            Ok(factors) => format!(
                "The chance that W = {name} gives this view: {}.",
                list(factors.iter(), " × ", 8)
            ),
        }
    }

    /// What the observers learn, and what gave it away.
    pub fn conclusion(&self) -> String {
        let setting = self.observation.setting();
        let causes: BTreeSet<Cause> = self
            .candidates
            .iter()
            .filter_map(|candidate| Some(candidate.verdict.as_ref().err()?.cause()))
            .collect();
        if causes.is_empty() {
            let scope = if self.is_sample() { "sampled W" } else { "W" };
            let caveat = match setting.weakness() {
                Some(_) => "That is no promise: the run is WEAKENED, and another draw or server may show W.".into(),
                None => setting.privacy_claim(),
            };
            return format!("Every {scope} explains this view equally well. {caveat}");
        }
        let outcome = match self.remaining() {
            0 => "Every sampled W is ruled out.".into(),
            1 if !self.is_sample() => "W is exposed.".into(),
            remaining => {
                format!(
                    "Only {} of {} remain.",
                    count(remaining),
                    counted(self.candidates.len(), "candidate")
                )
            }
        };
        let reasons = causes.into_iter().map(|cause| match cause {
            Cause::Collusion => {
                "Side by side, the queries show what they share, and only the wanted part differs."
            }
            Cause::Missing(Safeguard::Shuffle) => {
                "With no shuffle, the order of the positions shows which symbols are new."
            }
            Cause::Missing(Safeguard::Signs) => {
                "With no signs, the pattern of + and - shows which function is wanted."
            }
            Cause::Missing(Safeguard::Masks) => {
                "With no masks, every α outside W is 1, so any other α marks a wanted message."
            }
            Cause::KnownCoefficients => {
                "Each W would need its own V to give this Q, so knowing V picks W out."
            }
        });
        format!("{outcome} {}", reasons.format(" "))
    }
}
