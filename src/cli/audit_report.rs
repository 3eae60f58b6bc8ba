//! An audit as text or JSON.

use itertools::Itertools;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::console::JSON_FORMAT;
use super::run_json::numbers;
use crate::engine::algebra::Fraction;
use crate::engine::audit::members::Expectation;
use crate::engine::audit::posterior::{Audit, Candidate};
use crate::engine::protocol::problem::database::Names;
use crate::engine::wording::{count, list, sentence};
use crate::story::audit::members::ONLY_SAMPLED;
use crate::story::notation::{matrix, symbols};
use crate::text::bar::Bar;

const SHOWN_CANDIDATES: usize = 40;
const BAR_WIDTH: usize = 20;

pub struct Report<'a> {
    pub audit: &'a Audit,
    pub names: &'a Names,
    /// The real W, or `None` in an audit of logs, which has no user.
    pub real: Option<&'a [usize]>,
    /// The privacy claim to state if the observers learn nothing.
    pub claim: String,
    pub caveats: Vec<String>,
    /// Whether the JSON's main posterior is that of observers who expect small coefficients.
    pub small_first: bool,
    /// The message, if any, that the observers are said to know to be in W.
    pub known_member: Option<usize>,
}

fn bar(probability: &Fraction) -> String {
    let bar = Bar::of(probability.to_f64(), BAR_WIDTH);
    format!("{bar}  {:<9}", probability.brief())
}

impl Report<'_> {
    pub fn text(&self) -> Vec<String> {
        let Self { audit, names, .. } = *self;
        let setting = audit.observation.setting();
        let weakness = setting
            .weakness()
            .map(|weakness| format!(", WEAKENED ({weakness})"))
            .unwrap_or_default();
        let small = audit
            .leak_if_small()
            .map(|leak| format!(" if V is random, and {leak} if it is expected to be small"));
        let mut lines = vec![
            format!(
                "{} at {} q={}{weakness}",
                setting.about().name,
                setting.shape,
                setting.field.modulus()
            ),
            format!(
                "{}: {}{}",
                audit.observation.who(),
                audit.leak(),
                small.unwrap_or_default()
            ),
        ];
        lines.extend(audit.sample_notice());
        lines.extend(self.alphas());
        let shown = self.shown();
        lines.extend(self.bars(&shown));
        let hidden = audit.candidates.len() - shown.len();
        lines.extend(
            (hidden > 0).then(|| format!("  and {} more; --json lists them all", count(hidden))),
        );
        lines.extend(
            audit
                .unlisted_label()
                .map(|others| format!("  {others} are ruled out")),
        );
        lines.extend(self.members());
        lines.push(audit.conclusion(&self.claim));
        let ruled_out = shown
            .into_iter()
            .filter(|&index| audit.candidates[index].verdict.is_err());
        lines.extend(ruled_out.take(3).map(|index| audit.reason(index, names)));
        lines.extend(audit.guess(names, self.real));
        [lines, self.caveats.clone()].concat()
    }

    /// The lines on each message's chance of being in W, and on what a known member leaves.
    fn members(&self) -> Vec<String> {
        let Self { audit, names, .. } = *self;
        let expectation = match self.small_first {
            true => Expectation::Small,
            false => Expectation::Random,
        };
        let condition = match (&audit.if_small, expectation) {
            (None, _) => "",
            (Some(_), Expectation::Random) => " That is if V is random.",
            (Some(_), Expectation::Small) => " That is if V is small.",
        };
        let lines = |known: Option<usize>| {
            let chances = audit.member_chances(expectation, known)?;
            let mut lines = vec![chances.finding(audit, names) + condition];
            if !chances.members.iter().all_equal() {
                let entry = |(message, chance): (usize, &Fraction)| {
                    format!("{} {}", names.message(message), chance.brief())
                };
                let entries = chances.members.iter().enumerate().map(entry);
                lines.push(format!("  in W: {}", list(entries, ", ", SHOWN_CANDIDATES)));
            }
            Some(lines)
        };
        let given = self
            .known_member
            .map(|member| lines(Some(member)).unwrap_or_else(|| vec![sentence(ONLY_SAMPLED)]));
        lines(None).into_iter().chain(given).flatten().collect()
    }

    /// The indices of the candidates to list. If there are too many, only the likeliest, in order.
    fn shown(&self) -> Vec<usize> {
        let mut shown: Vec<usize> = (0..self.audit.candidates.len()).collect();
        if shown.len() > SHOWN_CANDIDATES {
            let chance = |index: usize| match &self.audit.if_small {
                Some(guess) => guess.probabilities[index].to_f64(),
                None => self.audit.candidates[index].probability.to_f64(),
            };
            shown.sort_by(|&left, &right| chance(right).total_cmp(&chance(left)));
        }
        shown.truncate(SHOWN_CANDIDATES);
        shown
    }

    fn alphas(&self) -> Vec<String> {
        let (letter, alphas) = self.audit.observation.redrawn();
        let Some(first) = alphas.first() else {
            return Vec::new();
        };
        let changed = (0..first.len())
            .filter(|&message| alphas.iter().any(|alpha| alpha[message] != first[message]));
        let changed = format!("  changed: {}", self.names.set(&changed.collect_vec()));
        let runs = alphas
            .iter()
            .enumerate()
            .map(|(run, alpha)| format!("  run {}: {letter} = {}", run + 1, symbols(alpha)));
        runs.chain([changed]).collect()
    }

    fn bars(&self, shown: &[usize]) -> Vec<String> {
        let Audit {
            candidates,
            if_small,
            ..
        } = self.audit;
        let label = |index: usize| self.names.set(&candidates[index].support).to_string();
        let width = shown
            .iter()
            .map(|&index| label(index).width())
            .max()
            .unwrap_or(0);
        let heading = if_small.as_ref().map(|_| {
            format!(
                "  {:width$}  {:<32} {:<32} V",
                "W", "if V is random", "if V is small"
            )
        });
        let line = |&index: &usize| {
            let (label, candidate) = (label(index), &candidates[index]);
            let gap = " ".repeat(width - label.width());
            let mut line = format!("  {label}{gap}  {}", bar(&candidate.probability));
            if let Some(guess) = if_small {
                line += &format!("  {}  ", bar(&guess.probabilities[index]));
                line.extend(candidate.needs.iter().map(|it| matrix(it).to_string()));
            }
            line
        };
        heading.into_iter().chain(shown.iter().map(line)).collect()
    }

    fn posterior<'a>(&self, probabilities: impl Iterator<Item = &'a Fraction>) -> Vec<Value> {
        let entry = |(candidate, probability): (&Candidate, &Fraction)| {
            let mut entry = json!({ "support": numbers(&candidate.support), "probability": probability.to_string() });
            if let Err(evidence) = &candidate.verdict {
                entry["evidence"] = evidence.against("this one").into();
            }
            entry
        };
        self.audit
            .candidates
            .iter()
            .zip(probabilities)
            .map(entry)
            .collect()
    }

    /// Each message's chance of being in W, or `None` if the candidates were only sampled.
    fn member_chances(&self, expectation: Expectation) -> Option<Vec<String>> {
        let chances = self.audit.member_chances(expectation, None)?;
        Some(chances.members.iter().map(Fraction::to_string).collect())
    }

    pub fn to_json(&self) -> Value {
        let (audit, setting) = (self.audit, self.audit.observation.setting());
        let is_rough = audit.is_sample() || audit.is_lower_bound();
        let if_random = json!({
            "posterior": self.posterior(audit.candidates.iter().map(|candidate| &candidate.probability)),
            "members": self.member_chances(Expectation::Random),
            "leaked_bits": audit.leaked_bits,
            "at_least": audit.is_lower_bound(),
            "exact": !is_rough,
        });
        let if_small = audit.if_small.as_ref().map(|guess| {
            json!({
                "posterior": self.posterior(guess.probabilities.iter()),
                "members": self.member_chances(Expectation::Small),
                "leaked_bits": guess.leaked_bits,
                "at_least": is_rough,
                "exact": !is_rough && !guess.rough,
            })
        });
        let mut report = if_small
            .clone()
            .filter(|_| self.small_first)
            .unwrap_or(if_random);
        let words = [audit.conclusion(&self.claim)]
            .into_iter()
            .chain(audit.guess(self.names, self.real));
        for (field, value) in [
            ("format", json!(JSON_FORMAT)),
            ("scheme", json!(setting.about().name)),
            ("field", json!(setting.field.modulus())),
            ("without", json!(setting.without)),
            ("expects_small", json!(self.small_first)),
            ("if_small", json!(if_small)),
            ("runs", json!(audit.observation.run_count())),
            ("alphas", json!(audit.observation.alphas())),
            ("sampled", json!(audit.is_sample())),
            ("assumptions", json!(setting.assumptions())),
            (
                "conclusion",
                json!(words.chain(self.caveats.clone()).join(" ")),
            ),
        ] {
            report[field] = value;
        }
        report
    }
}
