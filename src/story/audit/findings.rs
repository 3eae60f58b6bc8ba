//! The audit, in words.

use itertools::Itertools;

use super::evidence::secret_name;
use crate::engine::algebra::{Matrix, Symbol};
use crate::engine::audit::observation::Observation;
use crate::engine::audit::posterior::{Audit, Candidate, OtherRuns, prior_bits};
use crate::engine::audit::witness::Witness;
use crate::engine::protocol::contract::evidence::Cause;
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::problem::database::Names;
use crate::engine::schemes::parts::grs::shown_points;
use crate::engine::wording::{count, magnitude};
use crate::story::claims::SMALL_FIELD;

/// Writes a number of bits, as in `0`, `2` or `1.58`. A leak is never rounded to 0.
pub fn bits(bits: f64) -> String {
    let hundredths = (bits * 100.0).round().max(f64::from(bits > 0.0));
    (hundredths / 100.0).to_string()
}

/// Writes a number of bits with its unit, as in `1 bit` or `1.58 bits`.
fn in_bits(amount: f64) -> String {
    let unit = if (amount - 1.0).abs() < 0.005 {
        "bit"
    } else {
        "bits"
    };
    format!("{} {unit}", bits(amount))
}

impl Observation {
    /// Each run's Q, if there are several from the GRS step to compare.
    fn compared_vectors(&self) -> impl Iterator<Item = &Matrix> {
        let vectors = |run: usize| self.queries(run).first()?.1.functions.vectors();
        let comparable = self.run_count() > 1 && self.setting().grs_step;
        (0..self.run_count())
            .filter(move |_| comparable)
            .filter_map(vectors)
    }

    /// Each run's α, which is Q1, if there are several to compare.
    pub fn alphas(&self) -> Vec<Vec<Symbol>> {
        self.compared_vectors()
            .map(|vectors| vectors[0].to_vec())
            .collect()
    }

    fn points(&self) -> Vec<Vec<Symbol>> {
        self.compared_vectors()
            .map(|vectors| shown_points(self.setting().field, vectors))
            .collect()
    }

    /// Whether the runs differ in their points ω, as at L > 1. That changes p(x), and so every α.
    pub fn redraws_points(&self) -> bool {
        !self.points().iter().all_equal()
    }

    /// The letter (α or ω) and each run's values of the list that a repeat changes only outside W.
    pub fn redrawn(&self) -> (char, Vec<Vec<Symbol>>) {
        match self.redraws_points() {
            true => ('ω', self.points()),
            false => ('α', self.alphas()),
        }
    }

    /// Names the observers, as in `Server 1` or `Servers 1 and 2 together, knowing V`.
    pub fn who(&self) -> String {
        let numbers: Vec<usize> = self.servers().iter().map(|server| server + 1).collect();
        let servers = match numbers.split_last() {
            Some((last, [])) => format!("Server {last}"),
            Some((last, others)) if others.len() < 6 => {
                format!("Servers {} and {last} together", others.iter().join(", "))
            }
            _ => format!("{} servers together", numbers.len()),
        };
        let knowing = if self.knows_coefficients() {
            ", knowing V"
        } else {
            ""
        };
        match self.run_count() {
            1 => servers + knowing,
            runs => format!("{servers}{knowing}, over {runs} runs"),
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
    /// The bits leaked, as in `0`, `2` or `1.58`.
    pub fn bits(&self) -> String {
        bits(self.leaked_bits)
    }

    /// The leak in words, as in `0 of 2 bits leaked`.
    pub fn leak(&self) -> String {
        match self.is_sample() {
            _ if self.is_lower_bound() => {
                format!("about {} or more leaked", in_bits(self.leaked_bits))
            }
            true => format!("about {} leaked", in_bits(self.leaked_bits)),
            false => format!(
                "{} of {} leaked",
                self.bits(),
                in_bits(prior_bits(self.observation.setting().shape))
            ),
        }
    }

    /// The leak to observers that expect small coefficients.
    pub fn leak_if_small(&self) -> Option<String> {
        let guess = self.if_small.as_ref()?;
        Some(match guess.rough {
            _ if self.is_sample() => format!("about {} or more", in_bits(guess.leaked_bits)),
            _ if self.is_lower_bound() => format!("≥ {}", in_bits(guess.leaked_bits)),
            true => format!("about {}", in_bits(guess.leaked_bits)),
            false => in_bits(guess.leaked_bits),
        })
    }

    /// A sentence on the W that observers guess if they expect small coefficients. Only the user
    /// can pass the `real` W, and so be told whether they are right.
    pub fn guess(&self, names: &Names, real: Option<&[usize]>) -> Option<String> {
        let guess = self.if_small.as_ref()?;
        let Some(place) = guess.favourite() else {
            return Some("Expecting small coefficients singles out no W here.".into());
        };
        let support = &self.candidates[place].support;
        let opening = "A server that expects small coefficients";
        let modulus = self.observation.setting().field.modulus();
        let outcome = match real {
            _ if self.is_sample() => {
                ", of those sampled. One that tried every W could do far better."
            }
            None => ".",
            Some(real) if real == support => ", and is right.",
            Some(_) if modulus < SMALL_FIELD => &format!(
                ", and is wrong. Mod {modulus} every V looks small, as {} is -1, which hides typed numbers.",
                modulus - 1
            ),
            Some(_) => ", and is wrong: the real V is not the smallest that fits.",
        };
        let rough = if guess.rough {
            " Its figures are estimates, from the smallest V that it found for each W."
        } else {
            ""
        };
        Some(format!(
            "{opening} guesses {}{outcome}{rough}",
            names.set(support)
        ))
    }

    /// A notice that only a sample of the candidates was checked, or `None` if all were.
    pub fn sample_notice(&self) -> Option<String> {
        self.is_sample().then(|| {
            format!(
                "The {} candidates are too many to list, so a fixed random sample of {} was checked. Probabilities are within the sample.",
                magnitude(self.total),
                count(self.candidates.len())
            )
        })
    }

    /// A label for the sets that are ruled out and not listed, as in `4 others`, if there are any.
    pub fn unlisted_label(&self) -> Option<String> {
        (self.unlisted() > 0.0).then(|| format!("{} others", magnitude(self.unlisted())))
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
                "W = {name} gives this very view with some choice of its secret {}.",
                factors
                    .iter()
                    .map(|it| secret_name(it.secret))
                    .unique()
                    .join(", ")
            ),
        }
    }

    /// Says what the observers learn, and what gave it away. `claim` holds if they learn nothing.
    pub fn conclusion(&self, claim: &str) -> String {
        let runs = match self.observation.run_count() {
            1 => "this run".into(),
            runs => format!("these {runs} runs"),
        };
        match self.other_runs {
            OtherRuns::Harmless => self.conclusion_of_view(claim),
            OtherRuns::Unweighed if self.observation.setting().shows_parts() => format!(
                "{} The figure is for {runs} alone: if another has the same W, the part that fits both is W.",
                self.conclusion_of_view(claim)
            ),
            OtherRuns::Unweighed => format!(
                "{} The figure is for {runs} alone: if another is of a related demand, comparing the V that each implies can name W.",
                self.conclusion_of_view(claim)
            ),
            OtherRuns::NameMembers => format!(
                "W LEAKS: other runs name some of its messages, and the bits count those. The chances are for {runs} alone."
            ),
        }
    }

    fn conclusion_of_view(&self, claim: &str) -> String {
        let setting = self.observation.setting();
        if setting.shape.unwanted() == 0 {
            return claim.into();
        }
        let causes = self.causes();
        if self.is_as_promised() && !self.is_level() {
            return format!(
                "Q shows the parts, so only {} of {} sets remain. {claim}",
                count(self.remaining()),
                magnitude(self.total)
            );
        }
        if causes.is_empty() && !self.is_level() {
            return "No W is ruled out, but some are likelier. V is not in GRS form, and its echelon form fits more such V for them. Hide V too to prevent that.".into();
        }
        if causes.is_empty() {
            let scope = if self.is_sample() { "sampled W" } else { "W" };
            let opening = if self.if_small.is_some() {
                "If V is random, every"
            } else {
                "Every"
            };
            let is_repeat = self.observation.run_count() > 1 && setting.grs_step;
            let caveat = match setting.weakness() {
                Some(_) => {
                    "That is no promise: the run is WEAKENED, and another draw or server may show W."
                }
                None if is_repeat => {
                    "The runs have the same Q, which shows only that the demand is the same. New masks would show W."
                }
                None => claim,
            };
            return format!("{opening} {scope} explains this view equally well. {caveat}");
        }
        let outcome = match self.remaining() {
            0 => "Every sampled W is ruled out.".into(),
            1 if !self.is_sample() => "W is exposed.".into(),
            remaining => {
                format!(
                    "Only {} of {} candidates remain.",
                    count(remaining),
                    magnitude(self.candidates.len() as f64 + self.unlisted())
                )
            }
        };
        let reasons = causes.into_iter().map(|cause| match cause {
            Cause::Collusion if setting.shape.colluders() > 1 => {
                "They are more than T. Any T queries fix the cover of every other, and taking it away leaves the wanted part."
            }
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
            Cause::Parts => "Q shows the parts, and W is one of them.",
            Cause::AskedAgain if setting.shows_parts() => "Each run cuts the other messages anew, but W is a part in all. To ask again, keep the seed, which sends the same parts.",
            Cause::AskedAgain if self.observation.redraws_points() => "V fixes the points inside W, and the others are drawn anew, so an ω that changed is outside W. To ask again, send the same Q, or hide V too.",
            Cause::AskedAgain => "From run to run only the masks change, so an α that changed is outside W. To ask again, send the same Q, or hide V too.",
            Cause::DefaultField => "Format 1's default q lies just above the largest coefficient, and so gives it away. Name a q, or use format 2.",
            Cause::ImpossibleDemand => "V is not in GRS form, and its echelon form shows which W no user could have. Hide V too to prevent that.",
            Cause::KnownCoefficients => {
                "Each W would need its own V to give this Q, so knowing V picks W out."
            }
        });
        format!("{outcome} {}", reasons.format(" "))
    }
}
