//! Faults injected into simulated servers, which are made to fall silent or to lie.

use std::collections::BTreeSet;

use crate::engine::error::{Result, refuse, require};
use crate::engine::protocol::roles::conduct::Conduct;

/// The simulated servers that give no answer (`mute`) or a wrong one (`corrupt`), counted from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Faults {
    pub mute: BTreeSet<usize>,
    pub corrupt: BTreeSet<usize>,
}

impl Faults {
    pub fn is_empty(&self) -> bool {
        self.mute.is_empty() && self.corrupt.is_empty()
    }

    /// The conduct of each of the N servers. Fails if a number is out of range or in both sets.
    pub fn conducts(&self, servers: usize) -> Result<Vec<Conduct>> {
        if let Some(number) = self.mute.intersection(&self.corrupt).next() {
            refuse!(
                Servers,
                "server {number} cannot be both silent and lying; mute it or corrupt it"
            );
        }
        for number in self.mute.iter().chain(&self.corrupt) {
            require!(
                (1..=servers).contains(number),
                Servers,
                "there is no server {number} to mute or corrupt; use 1 to N = {servers}"
            );
        }
        let conduct =
            |number: usize| match (self.mute.contains(&number), self.corrupt.contains(&number)) {
                (true, _) => Conduct::Silent,
                (_, true) => Conduct::Lying,
                _ => Conduct::Honest,
            };
        Ok((1..=servers).map(conduct).collect())
    }
}
