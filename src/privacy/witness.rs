//! "It could have been this one": the secrets that another W would have needed, run through the
//! real query builder.

use itertools::Itertools;

use super::observation::Observation;
use crate::error::{Result, require};
use crate::progress::Progress;
use crate::protocol::contract::evidence::Evidence;
use crate::protocol::problem::demand::Demand;
use crate::protocol::roles::user::User;

/// Another user, built from the view alone.
pub struct Witness {
    pub user: User,
    /// The observers that were asked anything.
    pub servers: Vec<usize>,
    /// Whether the builder really gave each of them the same query. Anything else is a fault.
    pub identical: bool,
}

impl Observation {
    /// Checks a W that is typed as message numbers from 1.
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

    pub fn witness(
        &self,
        candidate: &[usize],
        progress: &Progress,
    ) -> Result<Result<Witness, Evidence>> {
        let found = self.examine(candidate, |verdict| verdict.map(|fit| (fit.secrets)()));
        let (coefficients, pins) = match found {
            Ok(found) => found,
            Err(evidence) => return Ok(Err(evidence)),
        };
        let demand = Demand::from_matrix(
            self.setting.field,
            self.setting.shape.messages(),
            candidate.to_vec(),
            coefficients,
        );
        // The seed decides only what these servers do not see.
        let user = User::build(
            self.scheme,
            self.setting.clone(),
            demand,
            &pins,
            0.into(),
            progress,
        )?;
        let identical = self
            .queries
            .iter()
            .all(|(server, query)| query.same_view(&user.queries[*server]));
        Ok(Ok(Witness {
            user,
            servers: self.queries.iter().map(|(server, _)| *server).collect(),
            identical,
        }))
    }
}
