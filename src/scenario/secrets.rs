//! Binds a run's secrets to the run, as deterministic signatures bind their nonces to the message.
//!
//! A real server keeps its queries, and two that share a secret give it away. So each secret comes
//! from a keyed hash of all that it is used for: a query is either the very same bytes to the same
//! server, or independent of every other. What is hashed is part of scenario format 3.

use ring::hmac;
use serde::Serialize;

use super::definition::Scenario;
use crate::engine::algebra::Field;
use crate::engine::packed::header::RunTag;
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::protocol::random::{Seed, Seeds};

pub struct SecretSource<'a> {
    seed: Seed,
    pins: &'a Pins,
    /// The servers' fingerprints, in order. With none, the seed is used as it is, as the paper's
    /// tables and older files need.
    fingerprints: Vec<String>,
}

fn wanted(setting: &Setting, demand: &Demand) -> impl Serialize {
    (
        setting.field.modulus(),
        setting.shape.messages(),
        demand.support(),
        demand.matrix().entries(),
    )
}

impl<'a> SecretSource<'a> {
    pub fn new(seed: Seed, scenario: &'a Scenario) -> Self {
        let bound = scenario
            .fingerprints
            .iter()
            .filter(|_| seed.number().is_none());
        Self {
            seed,
            pins: &scenario.pins,
            fingerprints: bound.map(ToString::to_string).collect(),
        }
    }

    /// Derives a seed: the HMAC-SHA-256 of `purpose` as JSON, keyed with the run's seed. JSON
    /// spells no two different lists alike.
    fn hash(&self, purpose: impl Serialize) -> Seed {
        let text = serde_json::to_vec(&purpose).expect("it has only numbers, texts and lists");
        let digest = hmac::sign(&hmac::Key::new(hmac::HMAC_SHA256, &self.seed.key()), &text);
        Seed::from_key(std::array::from_fn(|byte| digest.as_ref()[byte]))
    }

    fn seed_for(&self, purpose: impl Serialize) -> Seed {
        match self.fingerprints.is_empty() {
            true => self.seed,
            false => self.hash(purpose),
        }
    }

    /// The seed for drawing a random demand. `asked` is all that the user specified of the demand.
    pub fn demand_seed(&self, field: Field, messages: usize, asked: impl Serialize) -> Seed {
        self.seed_for(("demand", field.modulus(), messages, asked))
    }

    /// All that makes one run's queries differ from another's.
    fn run(&self, setting: &Setting, demand: &Demand) -> impl Serialize {
        let Pins {
            points,
            masks,
            scales,
            shuffles,
            signs,
            matrices,
        } = self.pins;
        // With the paper's T = 1 and U = B = 0, this is the scheme's name alone.
        let scheme = format!("{}{}", setting.about().name, setting.shape.tolerance());
        (
            wanted(setting, demand),
            (scheme, setting.shape.servers(), &setting.without),
            (points, masks, scales, shuffles, signs, matrices),
            &self.fingerprints,
        )
    }

    pub fn query_seeds(&self, setting: &Setting, demand: &Demand) -> Seeds {
        Seeds {
            // New masks on an old demand would reveal W, so no server or scheme affects this seed.
            vectors: self.seed_for(("vectors", wanted(setting, demand))),
            slots: self.seed_for(("slots", self.run(setting, demand))),
        }
    }

    /// The run's tag. It is derived like the secrets, so a repeated run sends the same bytes.
    pub fn tag(&self, setting: &Setting, demand: &Demand) -> RunTag {
        let hash = self.hash(("tag", self.run(setting, demand))).key();
        RunTag(std::array::from_fn(|byte| hash[byte]))
    }
}
