//! What some servers hold.

use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::Matrix;
use crate::error::{Result, require};
use crate::protocol::contract::inference::{Fit, Verdict, View};
use crate::protocol::contract::scheme::Scheme;
use crate::protocol::exchange::query::Query;
use crate::protocol::exchange::setting::Setting;
use crate::protocol::roles::user::User;

/// What some servers hold when they pool their queries. It keeps no path to the user's secrets.
#[derive(Clone)]
pub struct Observation {
    pub(super) scheme: &'static dyn Scheme,
    pub(super) setting: Arc<Setting>,
    pub(super) servers: Vec<usize>,
    /// Those of the servers that were asked anything.
    pub(super) queries: Vec<(usize, Arc<Query>)>,
    pub(super) coefficients: Option<Matrix>,
}

impl Observation {
    /// Takes servers counted from 0. With `knows_coefficients` they are also told V, but not W.
    pub fn new(user: &User, servers: &[usize], knows_coefficients: bool) -> Result<Self> {
        let total = user.setting.shape.servers();
        let servers: Vec<usize> = servers.iter().copied().sorted().dedup().collect();
        require!(
            servers.last().is_some_and(|&last| last < total),
            Servers,
            "the observers must be among servers 1 to N = {total}"
        );
        let asked = servers
            .iter()
            .filter(|&&server| server < user.setting.asked_servers());
        Ok(Self {
            scheme: user.scheme,
            setting: user.setting.clone(),
            queries: asked
                .map(|&server| (server, user.queries[server].clone()))
                .collect(),
            coefficients: knows_coefficients.then(|| user.demand.matrix().clone()),
            servers,
        })
    }

    pub fn setting(&self) -> &Setting {
        &self.setting
    }

    /// Counted from 0, in order.
    pub fn servers(&self) -> &[usize] {
        &self.servers
    }

    pub fn knows_coefficients(&self) -> bool {
        self.coefficients.is_some()
    }

    /// Has the scheme explain the view by one candidate, and hands the verdict to `consume`.
    pub(super) fn examine<T>(&self, candidate: &[usize], consume: impl FnOnce(Verdict) -> T) -> T {
        let queries: Vec<(usize, &Query)> = self
            .queries
            .iter()
            .map(|(server, query)| (*server, query.as_ref()))
            .collect();
        let view = View {
            setting: &self.setting,
            queries: &queries,
            coefficients: self.coefficients.as_ref(),
        };
        consume(match queries.is_empty() {
            // An empty query is certain, whatever the secrets.
            true => Ok(Fit {
                likelihood: Vec::new(),
                secrets: Box::new(|| (view.any_coefficients(), Default::default())),
            }),
            false => self.scheme.explain(view, candidate),
        })
    }
}
