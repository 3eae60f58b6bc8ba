//! What chosen servers see of a scenario's run, and of the same demand asked again.

use super::definition::Scenario;
use crate::engine::audit::observation::Observation;
use crate::engine::audit::posterior::Audit;
use crate::engine::error::{Result, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::random::Seed;
use crate::engine::runs::user::User;

const MAX_RUNS: usize = 16;

/// The servers whose view is audited, what they know or expect of V, and how many runs they see.
#[derive(Clone, Debug)]
pub struct Observers {
    /// The observing servers, counted from 0.
    pub servers: Vec<usize>,
    pub knows_coefficients: bool,
    pub expects_small: bool,
    pub runs: usize,
}

impl Observers {
    /// One server that sees one run.
    pub fn one(server: usize, expects_small: bool) -> Self {
        Self {
            servers: vec![server],
            knows_coefficients: false,
            expects_small,
            runs: 1,
        }
    }

    pub fn of(audit: &Audit) -> Self {
        let observation = &audit.observation;
        Self {
            servers: observation.servers().to_vec(),
            knows_coefficients: observation.knows_coefficients(),
            expects_small: audit.if_small.is_some(),
            runs: observation.run_count(),
        }
    }

    /// What these servers see of `user`'s queries, and of any further runs of the same demand.
    /// `scenario` is the one that `user` came from, with the seed that was drawn filled in.
    pub fn observe(
        &self,
        user: &User,
        scenario: &Scenario,
        progress: &Progress,
    ) -> Result<Observation> {
        require!(
            (1..=MAX_RUNS).contains(&self.runs),
            Scheme,
            "runs = {} is out of range; use 1 to {MAX_RUNS}",
            self.runs
        );
        let largest = scenario.provenance().field_hint.largest(&user.demand);
        let first = Observation::new(user, &self.servers, self.knows_coefficients)?;
        let mut observation = first
            .expecting_small(self.expects_small)
            .knowing_largest(largest);
        // The points are public, and every secret choice is drawn anew.
        let pins = Pins {
            points: scenario.pins.points.clone(),
            ..Pins::default()
        };
        let mut seed = scenario.seed.unwrap_or_else(Seed::fresh);
        for (scheme, _) in itertools::iproduct!(user.scheme, 1..self.runs) {
            seed = seed.next();
            let again = User::build(
                scheme,
                user.setting.clone(),
                user.demand.clone(),
                &pins,
                seed,
                progress,
            )?;
            observation = observation.and_run(&again);
        }
        Ok(observation)
    }
}
