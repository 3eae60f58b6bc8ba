//! Witnesses that another W could have given the same view: the secrets that it would have needed,
//! run through the real query builder.

use itertools::Itertools;

use super::observation::Observation;
use crate::engine::algebra::{Matrix, Symbol};
use crate::engine::error::{Result, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::contract::evidence::Evidence;
use crate::engine::protocol::problem::database::Names;
use crate::engine::protocol::problem::demand::{Demand, WholeRow, from_rows};
use crate::engine::protocol::random::Seed;
use crate::engine::runs::user::User;

/// A user who wants a candidate W and sends the observed queries, built from the view alone.
pub struct Witness {
    pub user: User,
    /// The random choices with which this user sends the observed queries.
    pub pins: Pins,
    /// The observers that were asked anything.
    pub servers: Vec<usize>,
    /// Whether this user's demand passes the checks on a typed one, and gives each observer the
    /// observed query in every run. False means a bug.
    pub identical: bool,
}

impl Observation {
    /// Checks a W typed as message numbers from 1, and returns it sorted and counted from 0.
    pub fn candidate(&self, numbers: &[usize]) -> Result<Vec<usize>> {
        let (messages, size) = (self.setting.shape.messages(), self.setting.shape.support());
        let support: Vec<usize> = numbers
            .iter()
            .map(|number| number.wrapping_sub(1))
            .sorted()
            .dedup()
            .collect();
        require!(
            support.len() == size && support.iter().all(|&message| message < messages),
            Demand,
            "a candidate for W is D = {size} different messages from 1 to {messages}"
        );
        Ok(support)
    }

    /// Checks a message's number, typed from 1, and returns it counted from 0.
    pub fn message(&self, number: usize) -> Result<usize> {
        let messages = self.setting.shape.messages();
        require!(
            (1..=messages).contains(&number),
            Demand,
            "there is no message {number} to know of; use 1 to K = {messages}"
        );
        Ok(number - 1)
    }

    pub fn witness(
        &self,
        candidate: &[usize],
        progress: &Progress,
    ) -> Result<Result<Witness, Evidence>> {
        let secrets = |run: usize, known: Option<&Matrix>| {
            self.examine(run, known, candidate, |fit| (fit.secrets)())
        };
        let (coefficients, pins) = match self
            .weigh(candidate)
            .and_then(|_| secrets(0, self.coefficients.as_ref()))
        {
            Ok(found) => found,
            Err(evidence) => return Ok(Err(evidence)),
        };
        let demand = self.typed(candidate, &coefficients)?;
        // The seed decides only what these servers do not see.
        let build = |pins: &Pins| {
            User::build(
                self.scheme,
                self.setting.clone(),
                demand.clone(),
                pins,
                Seed::from(0),
                progress,
            )
        };
        let matches = |run: usize, user: &User| {
            self.runs[run]
                .iter()
                .all(|(server, query)| query.same_view(&user.queries[*server]))
        };
        let user = build(&pins)?;
        let mut identical = demand.support() == candidate
            && self.setting.admits(&coefficients)
            && matches(0, &user);
        for run in 1..self.runs.len() {
            let again = secrets(run, Some(&coefficients))
                .ok()
                .map(|(_, pins)| build(&pins))
                .transpose()?;
            identical &= again.is_some_and(|again| matches(run, &again));
        }
        let servers = self.runs[0].iter().map(|(server, _)| *server).collect();
        Ok(Ok(Witness {
            user,
            pins,
            servers,
            identical,
        }))
    }

    /// The demand of a user who types these coefficients, after the checks that any typed one gets.
    fn typed(&self, candidate: &[usize], coefficients: &Matrix) -> Result<Demand> {
        let terms = |row: &[Symbol]| -> WholeRow {
            let used = candidate
                .iter()
                .zip(row)
                .filter(|(_, symbol)| **symbol != 0);
            used.map(|(&message, &symbol)| (message, symbol.into()))
                .collect()
        };
        let rows: Vec<WholeRow> = coefficients.rows().map(terms).collect();
        from_rows(
            self.setting.field,
            self.setting.shape.messages(),
            &rows,
            &Names::default(),
        )
    }
}
