//! An audit of nothing but what real servers received. Which queries belong together is judged by
//! their content, since a sender can put any run tag on a query.

use std::sync::Arc;

use itertools::Itertools;

use super::observation::Observation;
use super::overlap::{InCommon, Overlap, exposed_by_alphas};
use super::posterior::{Audit, OtherRuns};
use super::small::ln_sum;
use crate::engine::algebra::subsets::ln_binomial;
use crate::engine::error::{Result, refuse, require};
use crate::engine::packed::server_query::ServerQuery;
use crate::engine::progress::Progress;
use crate::engine::protocol::contract::likelihood::{Factor, Secret};
use crate::engine::protocol::exchange::query::Query;

/// An overlap is reported if its chance, over all the runs compared, is below this threshold.
const BEYOND_CHANCE: f64 = 0.01;
/// After this many attempts to join two runs, only chosen runs are tried. Each takes three audits.
const MAX_JOINS: usize = 16;

pub struct ReceivedAudit {
    pub audit: Audit,
    /// What the latest run shares with other runs, each with that run's index among those given.
    pub overlaps: Vec<(usize, Overlap)>,
    /// Whether some chosen run only repeated another.
    pub has_resent: bool,
    /// Whether one demand explains all the chosen runs. If not, the audit is of the latest alone.
    pub is_one_demand: bool,
}

/// The queries of one run, in the order of their servers.
type Queries<'a> = Vec<&'a ServerQuery>;

fn observe(runs: &[Queries]) -> Observation {
    let queries = |run: &Queries| -> Vec<(usize, Arc<Query>)> {
        run.iter().map(|it| (it.server, it.query.clone())).collect()
    };
    let first = runs[0][0];
    Observation::of_runs(
        first.scheme,
        first.setting.clone(),
        runs.iter().map(queries).collect(),
    )
}

/// Two lists of queries as one run, or `None` if their settings, Q or servers rule that out.
fn joined<'a>(first: &Queries<'a>, second: &Queries<'a>) -> Option<Queries<'a>> {
    let all = first
        .iter()
        .chain(second)
        .copied()
        .sorted_by_key(|it| it.server);
    let all: Queries = all.dedup_by(|one, next| one.repeats(next)).collect();
    let agree = |(one, next): (&&ServerQuery, &&ServerQuery)| {
        one.server != next.server
            && one.parameters() == next.parameters()
            && one.query.functions == next.query.functions
    };
    all.iter().tuple_windows().all(agree).then_some(all)
}

/// The log of the chance of a run's Step 4, which is all that two runs with one Q can differ in.
fn ln_chance(run: &Queries, progress: &Progress) -> Result<f64> {
    let audit = observe(std::slice::from_ref(run)).audit(progress)?;
    let sends_vectors = run[0].query.functions.vectors().is_some();
    let counts = |factor: &&Factor| {
        !sends_vectors
            || matches!(
                factor.secret,
                Secret::Shuffle | Secret::Signs | Secret::Matrix
            )
    };
    let ln = |factor: &Factor| factor.ways.map_or(0.0, |it| it.ln()) - factor.outcomes.ln();
    let each: Vec<f64> = audit
        .likelihoods
        .iter()
        .map(|it| it.iter().filter(counts).map(ln).sum())
        .collect();
    let fitting = audit
        .candidates
        .iter()
        .filter_map(|it| Some(each[*it.verdict.as_ref().ok()?]));
    let fitting = fitting.collect_vec();
    Ok(match fitting.is_empty() {
        true => f64::NEG_INFINITY,
        false => ln_sum(&fitting) - (audit.candidates.len() as f64).ln(),
    })
}

/// An upper bound on the chance that independent queries fit one run as well as `whole` does, by
/// Markov's inequality on the ratio of the two likelihoods. `None` if they do not fit one run.
fn chance_of_fit(known: &Queries, whole: &Queries, progress: &Progress) -> Result<Option<f64>> {
    let is_new = |it: &&ServerQuery| known.iter().all(|other| other.server != it.server);
    let new: Queries = whole.iter().copied().filter(is_new).collect();
    // Different tags prove nothing, but tags that agree in all 64 bits do not do so by chance.
    if new[0].run == known[0].run {
        return Ok(Some(0.5f64.powi(64)));
    }
    let together = ln_chance(whole, progress)?;
    let apart = ln_chance(known, progress)? + ln_chance(&new, progress)?;
    Ok(together
        .is_finite()
        .then(|| (apart - together).exp().min(1.0)))
}

impl ReceivedAudit {
    /// Audits the first `chosen` of `runs`, which are taken to be of one demand, and looks for
    /// overlaps with the earlier runs that follow them. Both parts have the latest run first.
    /// `has_others` says whether the server holds any run besides the chosen, among `runs` or not.
    pub fn new(
        runs: &[Vec<ServerQuery>],
        chosen: usize,
        has_others: bool,
        expects_small: bool,
        progress: &Progress,
    ) -> Result<Self> {
        let whole = |run| joined(&Vec::from_iter(run), &Vec::new()).filter(|it| !it.is_empty());
        let runs: Vec<Option<Queries>> = runs.iter().map(whole).collect();
        let all_chosen: Option<Vec<&Queries>> = runs[..chosen].iter().map(Option::as_ref).collect();
        let Some(all_chosen) = all_chosen else {
            refuse!(
                Exchange,
                "these queries have the tag of one run, but no one run would send them; choose others"
            );
        };
        let latest = all_chosen[0].clone();
        require!(
            all_chosen.iter().map(|run| run[0].parameters()).all_equal(),
            Exchange,
            "only queries of the same scheme and sizes make one posterior; audit the later one, which reports what earlier ones share with it"
        );

        let threshold = BEYOND_CHANCE / (runs.len() - 1).max(1) as f64;
        let (mut groups, mut overlaps) = (vec![latest], Vec::new());
        let (mut has_resent, mut tries, mut others) = (false, 0, Vec::new());
        'runs: for (place, run) in runs.iter().enumerate().skip(1) {
            let Some(run) = run else { continue };
            let is_chosen = place < chosen;
            for group in &mut groups {
                let Some(whole) = joined(group, run) else {
                    continue;
                };
                if whole.len() == group.len() {
                    has_resent |= is_chosen;
                    continue 'runs;
                }
                tries += 1;
                let fit = (is_chosen || tries <= MAX_JOINS)
                    .then(|| chance_of_fit(group, &whole, progress));
                let Some(chance) = fit.transpose()?.flatten() else {
                    continue;
                };
                let overlap = |shared: InCommon| (place, Overlap { shared, chance });
                if chance < threshold {
                    overlaps.push(overlap(InCommon::OneRun));
                    *group = whole;
                    continue 'runs;
                }
                overlaps.extend(is_chosen.then(|| overlap(InCommon::PerhapsOneRun)));
            }
            groups.extend(is_chosen.then(|| run.clone()));
            others.push((place, run));
        }

        // A server cannot tell whether V was typed or random, so it tries both where that matters.
        let matters = expects_small || groups[0][0].setting.rests_on_coefficients();
        let audit_of = |runs: &[Queries]| observe(runs).expecting_small(matters).audit(progress);
        let is_explained = |audit: &Audit| audit.is_sample() || audit.remaining() > 0;
        let latest = groups[0].clone();
        groups.reverse();
        let mut audit = audit_of(&groups)?;
        let is_one_demand = is_explained(&audit);
        if !is_one_demand {
            audit = audit_of(std::slice::from_ref(&latest))?;
        }
        require!(
            is_explained(&audit),
            Exchange,
            "no demand explains these queries, so plt did not build them as one run; choose others"
        );

        others
            .retain(|&(place, _)| place >= chosen || !is_one_demand || !latest[0].setting.grs_step);
        overlaps.extend(others.into_iter().filter_map(|(place, run)| {
            let pairs = itertools::iproduct!(run, &latest);
            let strongest = pairs.filter_map(|(earlier, later)| Overlap::between(earlier, later));
            let strongest = strongest.min_by(|left, right| left.chance.total_cmp(&right.chance))?;
            (strongest.chance < threshold).then_some((place, strongest))
        }));
        if (has_others || !is_one_demand) && latest[0].setting.about().promise.is_for_one_run() {
            audit.other_runs = OtherRuns::Unweighed;
        }
        let found = Self {
            audit,
            overlaps,
            has_resent,
            is_one_demand,
        };
        Ok(found.counting_exposed())
    }

    /// The messages that an overlap shows to be in W.
    pub fn exposed(&self, overlap: &Overlap) -> Vec<usize> {
        let shape = self.audit.observation.setting().shape;
        match &overlap.shared {
            InCommon::Alphas { messages, .. } => {
                exposed_by_alphas(messages, shape.support(), shape.messages())
            }
            InCommon::Points { messages } if messages.len() <= shape.support() => messages.clone(),
            InCommon::Part { messages } => messages.clone(),
            _ => Vec::new(),
        }
    }

    /// Raises the bits leaked to what the most telling overlap gives away by naming messages.
    fn counting_exposed(mut self) -> Self {
        let shape = self.audit.observation.setting().shape;
        let ln_subsets = |pool: usize, size: usize| ln_binomial(pool as f64, size as f64);
        let (messages, support) = (shape.messages(), shape.support());
        let ln_left = |named: usize| match support.checked_sub(named) {
            Some(rest) => ln_subsets(messages - named, rest),
            // More messages are named than W has, and W is among them.
            None => ln_subsets(named, support),
        };
        let named = self
            .overlaps
            .iter()
            .map(|(_, overlap)| self.exposed(overlap).len());
        let left = named
            .filter(|&named| named > 0 && support < messages)
            .map(ln_left);
        let bits = left.map(|left| (ln_subsets(messages, support) - left) / std::f64::consts::LN_2);
        if let Some(bits) = bits
            .reduce(f64::max)
            .filter(|&it| it > self.audit.leaked_bits + 1e-9)
        {
            self.audit.other_runs = OtherRuns::NameMembers;
            self.audit.leaked_bits = bits;
            if let Some(guess) = &mut self.audit.if_small {
                guess.leaked_bits = guess.leaked_bits.max(bits);
            }
        }
        self
    }
}
