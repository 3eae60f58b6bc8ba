//! "It could have been this one": the secrets that another W would have needed, run through the
//! real query builder.

use super::Observation;
use crate::error::Result;
use crate::progress::Progress;
use crate::protocol::demand::Demand;
use crate::protocol::inference::{Evidence, Factor};
use crate::protocol::user::User;

/// Another user, built from the view alone.
pub struct Witness {
    pub user: User,
    pub likelihood: Vec<Factor>,
    /// The observers that were asked anything.
    pub servers: Vec<usize>,
    /// Whether the builder really gave each of them the same query. Anything else is a fault.
    pub identical: bool,
}

impl Observation {
    pub fn witness(&self, candidate: &[usize], progress: &Progress) -> Result<Result<Witness, Evidence>> {
        let found = self.examine(candidate, |verdict| verdict.map(|fit| (fit.likelihood, (fit.secrets)())));
        let (likelihood, (coefficients, pins)) = match found {
            Ok(found) => found,
            Err(evidence) => return Ok(Err(evidence)),
        };
        let demand =
            Demand::from_matrix(self.setting.field, self.setting.shape.messages(), candidate.to_vec(), coefficients);
        // The seed decides only what these servers do not see.
        let user = User::build(self.setting.clone(), demand, &pins, 0.into(), progress)?;
        let identical = self.queries.iter().all(|(server, query)| query.same_view(&user.queries[*server]));
        Ok(Ok(Witness {
            user,
            likelihood,
            servers: self.queries.iter().map(|(server, _)| *server).collect(),
            identical,
        }))
    }
}
