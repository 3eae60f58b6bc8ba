//! Derives the seeds of a run that goes, or went, to real servers.
//!
//! A real server keeps its queries. Two that share a shuffle or noise give the demand away, and two
//! that are equal show that the demand and its scaling are the same. So each sending draws a key
//! from the system, and all of Step 4 depends on that key. New masks on an old demand would show W,
//! so the masks depend only on the seed and the demand. What is hashed is part of the scenario format.

use ring::hmac;
use serde::Serialize;

use crate::engine::algebra::Field;
use crate::engine::packed::header::RunTag;
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::protocol::random::{Seed, Seeds};
use crate::network::address::Code;

/// What a secret seed's draws are bound to, besides the run itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SeedBinding {
    /// The key that was drawn for one sending to real servers (scenario format 4).
    Sending(Seed),
    /// The fingerprints of real servers, in order. Only a replay of format 3 uses them.
    Servers(Vec<Code>),
}

pub struct SecretSource<'a> {
    seed: Seed,
    pins: &'a Pins,
    /// The binding as text. With none, the seed is used as it is, as the paper's tables need.
    binding: Vec<String>,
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
    /// The secrets that follow from `seed`. A numeric seed is for study, and ignores `binding`.
    pub fn new(seed: Seed, binding: Option<&SeedBinding>, pins: &'a Pins) -> Self {
        let binding: Vec<String> = match binding.filter(|_| seed.number().is_none()) {
            Some(SeedBinding::Sending(key)) => vec![key.to_string()],
            Some(SeedBinding::Servers(codes)) => codes.iter().map(Code::to_string).collect(),
            None => Vec::new(),
        };
        Self {
            seed,
            pins,
            binding,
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
        match self.binding.is_empty() {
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
            // The sending key already makes each run with pinned parts differ.
            parts: _,
        } = self.pins;
        // With the paper's T = 1 and U = B = 0, this is the scheme's name alone.
        let scheme = format!("{}{}", setting.about().name, setting.shape.tolerance());
        (
            wanted(setting, demand),
            (scheme, setting.shape.servers(), &setting.without),
            (points, masks, scales, shuffles, signs, matrices),
            &self.binding,
        )
    }

    pub fn query_seeds(&self, setting: &Setting, demand: &Demand) -> Seeds {
        Seeds {
            // New masks on an old demand would reveal W, so no server or scheme affects this seed.
            vectors: self.seed_for(("vectors", wanted(setting, demand))),
            slots: self.seed_for(("slots", self.run(setting, demand))),
            // Two partitions for one W have W in common, so not even V or q affects this seed.
            parts: self.seed_for(("parts", setting.shape.messages(), demand.support())),
        }
    }

    /// The tag that the run's queries share. Like Step 4, it is new for each sending.
    pub fn tag(&self, setting: &Setting, demand: &Demand) -> RunTag {
        let hash = self.hash(("tag", self.run(setting, demand))).key();
        RunTag(std::array::from_fn(|byte| hash[byte]))
    }
}
