//! The queries that some servers hold, and what else they know.

use std::ops::RangeInclusive;
use std::sync::Arc;

use itertools::Itertools;

use crate::engine::algebra::{Matrix, Symbol};
use crate::engine::error::{Result, refuse, require};
use crate::engine::protocol::contract::evidence::{Evidence, Excerpt};
use crate::engine::protocol::contract::inference::{Fit, Needed, View};
use crate::engine::protocol::contract::likelihood::Factor;
use crate::engine::protocol::exchange::promise::Promise;
use crate::engine::protocol::exchange::query::Query;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::runs::user::User;
use crate::engine::schemes::partition::vectors::shown_parts;
use crate::engine::schemes::scheme::Scheme;

/// The queries of one run that the observers were sent, each with its server.
type ObservedRun = Vec<(usize, Arc<Query>)>;

/// What some servers hold when they pool their queries. It keeps no path to the user's secrets.
#[derive(Clone)]
pub struct Observation {
    pub(super) scheme: &'static dyn Scheme,
    pub(super) setting: Arc<Setting>,
    servers: Vec<usize>,
    /// The observed runs, at least one. The observers take them all to be of the same demand.
    pub(super) runs: Vec<ObservedRun>,
    pub(super) coefficients: Option<Matrix>,
    pub(super) expects_small: bool,
    /// The range in which V's largest coefficient must lie, if q was chosen from that coefficient.
    largest: Option<RangeInclusive<Symbol>>,
}

impl Observation {
    /// What `servers`, counted from 0, see of a run. With `knows_coefficients` they know V, not W.
    pub fn new(user: &User, servers: &[usize], knows_coefficients: bool) -> Result<Self> {
        let total = user.setting.shape.servers();
        let servers: Vec<usize> = servers.iter().copied().sorted().dedup().collect();
        require!(
            servers.last().is_some_and(|&last| last < total),
            Servers,
            "the observers must be among servers 1 to N = {total}"
        );
        let Some(scheme) = user.scheme else {
            refuse!(
                Scheme,
                "a design has no audit; the workbench judges what it leaks"
            );
        };
        let blank = Self {
            servers,
            coefficients: knows_coefficients.then(|| user.demand.matrix().clone()),
            ..Self::of_runs(scheme, user.setting.clone(), Vec::new())
        };
        Ok(blank.and_run(user))
    }

    /// Adds what the same servers see of another run in the same setting.
    pub fn and_run(mut self, user: &User) -> Self {
        let asked = self
            .servers
            .iter()
            .filter(|&&server| server < user.setting.asked_servers());
        self.runs.push(
            asked
                .map(|&server| (server, user.queries[server].clone()))
                .collect(),
        );
        self
    }

    /// Has the scheme explain one run by one candidate, and hands the fit, if any, to `consume`.
    pub(super) fn examine<T>(
        &self,
        run: usize,
        known: Option<&Matrix>,
        candidate: &[usize],
        consume: impl FnOnce(Fit) -> T,
    ) -> Result<T, Evidence> {
        let queries: Vec<(usize, &Query)> = self.runs[run]
            .iter()
            .map(|(server, query)| (*server, query.as_ref()))
            .collect();
        let view = View {
            setting: &self.setting,
            queries: &queries,
            coefficients: known,
        };
        Ok(consume(match queries.is_empty() {
            // Observers that were asked nothing have the same empty view, whatever the secrets.
            true => Fit::new(Needed::Any, Vec::new(), || {
                (view.any_coefficients(), Default::default())
            }),
            false => self.scheme.explain(view, candidate)?,
        }))
    }

    /// The V that a candidate needs, and the likelihood of all the runs' views if it is W.
    pub(super) fn weigh(&self, candidate: &[usize]) -> Result<(Needed, Vec<Factor>), Evidence> {
        let told = self.coefficients.as_ref();
        let (needed, mut likelihood) =
            self.examine(0, told, candidate, |fit| (fit.coefficients, fit.likelihood))?;
        let known = needed.matrix().or(told);
        let between_runs = |evidence: Evidence| match evidence {
            Evidence::OtherCoefficients { needed, known } => Evidence::TwoRuns {
                first: known,
                later: needed,
            },
            Evidence::NotAPart { message, part, .. } => Evidence::NotAPart {
                message,
                part,
                is_later: true,
            },
            other => other,
        };
        for run in 1..self.runs.len() {
            let factors = self.examine(run, known, candidate, |fit| fit.likelihood);
            likelihood.extend(factors.map_err(between_runs)?);
        }
        if let (Needed::Exactly(coefficients), Some(largest)) = (&needed, &self.largest)
            && !coefficients
                .entries()
                .iter()
                .any(|symbol| largest.contains(symbol))
        {
            return Err(Evidence::NoLargeCoefficient {
                needed: Excerpt::of(coefficients),
                largest: largest.clone(),
            });
        }
        Ok((needed, likelihood))
    }

    /// An observation of received queries, with no user. Each run's queries are in server order.
    pub(super) fn of_runs(
        scheme: &'static dyn Scheme,
        setting: Arc<Setting>,
        runs: Vec<ObservedRun>,
    ) -> Self {
        let servers = runs.iter().flatten().map(|&(server, _)| server);
        Self {
            scheme,
            setting,
            servers: servers.sorted().dedup().collect(),
            runs,
            coefficients: None,
            expects_small: false,
            largest: None,
        }
    }

    /// Has the audit also weigh the candidates as a server that expects small coefficients does.
    pub fn expecting_small(self, expects_small: bool) -> Self {
        Self {
            expects_small,
            ..self
        }
    }

    /// Tells the observers that q is the first prime above V's largest coefficient, which must
    /// therefore lie in `largest`.
    pub fn knowing_largest(self, largest: Option<RangeInclusive<Symbol>>) -> Self {
        Self { largest, ..self }
    }

    pub fn setting(&self) -> &Setting {
        &self.setting
    }

    /// The observing servers, counted from 0, in ascending order.
    pub fn servers(&self) -> &[usize] {
        &self.servers
    }

    pub fn knows_coefficients(&self) -> bool {
        self.coefficients.is_some()
    }

    pub fn run_count(&self) -> usize {
        self.runs.len()
    }

    /// The queries of the observers that were asked anything in this run, each with its server.
    pub fn queries(&self, run: usize) -> &[(usize, Arc<Query>)] {
        &self.runs[run]
    }

    /// The parts that the first run's Q shows, if the scheme has parts. No other set can be W.
    pub fn parts(&self) -> Option<Vec<Vec<usize>>> {
        let (_, query) = self.runs[0]
            .first()
            .filter(|_| self.setting.shows_parts())?;
        query.functions.vectors().map(shown_parts)
    }

    /// Whether the scheme promises that these observers learn nothing, so a sample misses no leak.
    pub fn is_covered(&self) -> bool {
        let setting = self.setting();
        let secret_once =
            self.coefficients.is_none() && self.largest.is_none() && self.runs.len() == 1;
        let hidden = match setting.about().promise {
            Promise::SupportAndCoefficients => true,
            Promise::Support => secret_once && !setting.sends_echelon_form(),
            Promise::EachMessage | Promise::Nothing => false,
        };
        let asked = self.runs.iter().flatten().unique_by(|(server, _)| *server);
        asked.count() <= setting.shape.colluders() && setting.without.is_empty() && hidden
    }
}
