//! How a group of servers fared: which version of the data each holds, which failed, and the
//! warnings or the error that follow.

use itertools::Itertools;

use super::link_error::LinkError;
use crate::engine::algebra::Field;
use crate::engine::algebra::field::prime_from;
use crate::engine::error::{Error, Subject};
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::engine::wording::sentence;

/// The outcome of asking each of a run's N servers. Servers count from 0.
#[derive(Default)]
pub struct GroupOutcome {
    /// Each server's `HOST:PORT`.
    pub places: Vec<String>,
    pub tolerance: Tolerance,
    /// The short digest of the database in use.
    pub digest: String,
    /// The field of the database in use, if any server has described one.
    pub field: Option<Field>,
    /// The servers that have shown the database in use.
    pub in_use: Vec<usize>,
    pub failures: Vec<(usize, LinkError)>,
}

impl GroupOutcome {
    fn has_majority(&self) -> bool {
        is_majority(self.in_use.len(), self.places.len())
    }

    /// The digest and the servers of each database other than the one in use.
    fn other_versions(&self) -> Vec<(String, Vec<usize>)> {
        self.grouped(|error| Some(error.other_digest()?.into()))
    }

    /// Whether nobody can say which data is current: more servers hold another version than may lie,
    /// and the version in use is not that of more than half of N.
    pub fn is_disputed(&self) -> bool {
        let is_many = |(_, servers): &(String, Vec<usize>)| servers.len() > self.tolerance.lying;
        !self.has_majority() && self.other_versions().iter().any(is_many)
    }

    /// The failed servers, grouped by the text that `key` gives for their error, if it gives any.
    fn grouped(&self, key: impl Fn(&LinkError) -> Option<String>) -> Vec<(String, Vec<usize>)> {
        let failures = self.failures.iter();
        let keyed = failures.filter_map(|(server, error)| Some((key(error)?, *server)));
        let groups = keyed.into_group_map().into_iter();
        groups.sorted_by_key(|(_, servers)| servers[0]).collect()
    }

    /// Names servers as the subject of a verb in the singular: `server 2 (HOST:PORT)`, or
    /// `each of server 2 (HOST:PORT) and server 3 (HOST:PORT)`.
    fn named(&self, servers: &[usize]) -> String {
        let name = |&server: &usize| format!("server {} ({})", server + 1, self.places[server]);
        match servers {
            [others @ .., last] if !others.is_empty() => {
                let others = others.iter().map(name).join(", ");
                format!("each of {others} and {}", name(last))
            }
            _ => servers.iter().map(name).collect(),
        }
    }

    /// A note if the result's data may be old, and a warning for each server that it did without.
    pub fn warnings(&self) -> (Option<String>, Vec<String>) {
        let doubt = (!self.has_majority()).then(|| {
            format!(
                "note: only {} of the {} servers showed this database (digest {}), so old data cannot be ruled out",
                self.in_use.len(),
                self.places.len(),
                self.digest
            )
        });
        let failures = self.failures.iter();
        let failures =
            failures.map(|(server, error)| format!("warning: {} {error}", self.named(&[*server])));
        (doubt, failures.collect())
    }

    /// The error for a run with no result. It names every server that failed, and the options that
    /// would have helped. `shortfall` says what the servers as a whole lacked.
    pub fn error(&self, shortfall: String) -> Error {
        let mut versions = self.other_versions();
        let difference = (!versions.is_empty()).then(|| {
            versions.push((self.digest.clone(), self.in_use.clone()));
            versions.retain(|(_, servers)| !servers.is_empty());
            versions.sort_by_key(|(_, servers)| servers[0]);
            let version = |(digest, servers): &(String, Vec<usize>)| {
                format!("{} has digest {digest}", self.named(servers))
            };
            format!(
                "the servers hold different databases: {}; find out which is current, and restart the others on it",
                versions.iter().map(version).join(", and ")
            )
        });
        let failures =
            self.grouped(|error| error.other_digest().is_none().then(|| error.to_string()));
        let failures = failures.iter();
        let failures = failures.map(|(error, servers)| format!("{} {error}", self.named(servers)));
        let is_decided = !self.is_disputed();
        let shortfall = (is_decided && self.tolerance.spare() > 0).then_some(shortfall);
        let mut clauses = shortfall
            .into_iter()
            .chain(difference)
            .chain(failures)
            .chain(is_decided.then(|| self.advice()));
        let first = clauses.next().unwrap_or_default() + ".";
        let rest: String = clauses.map(|it| format!(" {}", sentence(&it))).collect();
        Subject::Network.error(first + &rest)
    }

    /// The options with which the same faults would have left a result.
    fn advice(&self) -> String {
        let (old, servers, failed) = (self.tolerance, self.places.len(), self.failures.len());
        // If enough answers came and there is still no result, then one of them is a lie.
        let has_lie = failed <= old.silent + old.lying;
        let lying = old.lying + usize::from(has_lie && (old.lying == 0 || failed <= old.silent));
        let with = |silent: usize| Tolerance {
            silent,
            lying,
            ..old
        };
        // The spare servers for liars can stand in for silent ones, as long as nobody lies.
        let least = if has_lie { failed } else { failed - lying };
        let options = |cure: Tolerance| match (cure.silent, cure.lying) {
            (silent, 0) => format!("--silent {silent}"),
            (silent, lying) => format!("--silent {silent} --lying {lying}"),
        };
        let mut cures = [failed, least].map(with).into_iter();
        let (advice, needed) = match cures.find(|cure| cure.servers_needed() <= servers) {
            Some(cure) => (
                format!("to get a result all the same, use {}", options(cure)),
                servers,
            ),
            None => {
                let (needed, options) = (with(failed).servers_needed(), options(with(failed)));
                (
                    format!("to survive that, plt's schemes need {needed} servers and {options}"),
                    needed,
                )
            }
        };
        match self.field.and_then(|field| larger_field(field, needed)) {
            Some(restart) => format!("{advice}, and {restart}"),
            None => advice,
        }
    }
}

/// Whether `agreeing` of all `servers` are enough to outvote any that hold other data.
pub fn is_majority(agreeing: usize, servers: usize) -> bool {
    2 * agreeing > servers
}

/// The advice for servers whose field has too few points to give each of `servers` its own.
pub fn larger_field(field: Field, servers: usize) -> Option<String> {
    let modulus = prime_from(servers as u64);
    (field.modulus() < modulus).then(|| format!("restart the servers with plt serve -q {modulus}"))
}
