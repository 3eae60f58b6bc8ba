//! A scenario, and how options, the editor and lessons change it.

use std::collections::BTreeSet;
use std::path::Path;

use super::defaults::FormatDefaults;
use super::faults::Faults;
use super::secrets::{SecretSource, SeedBinding};
use crate::engine::algebra::field::MAX_MODULUS;
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::exchange::safeguard::Safeguards;
use crate::engine::protocol::exchange::setting::{Resilience, SchemeKind};
use crate::engine::protocol::problem::demand::whole_row;
use crate::engine::protocol::problem::demand_text::{self, TypedRow};
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::engine::protocol::random::Seed;
use crate::engine::schemes::selection::{self, AUTO};
use crate::story::claims::{FieldHint, Provenance};
use crate::table::{TableFile, WeightsSource};

/// What the user asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DemandSpec {
    /// The rows of V as typed, such as `2X1 + X2`.
    Typed(Vec<String>),
    /// A file that has the rows of V on a table's columns.
    Weights(WeightsSource),
    /// A demand drawn at random, with D = `support` and L = `combinations`.
    Random { support: usize, combinations: usize },
    /// Retrieval of the `wanted` messages by a user who has the `held` ones. Both count from 1.
    SideInformation {
        wanted: Vec<usize>,
        held: Vec<usize>,
    },
}

impl DemandSpec {
    /// Whether a person or a model chose the coefficients, so that they are far from uniform.
    pub(super) fn is_guessable(&self) -> bool {
        matches!(self, Self::Typed(_) | Self::Weights(_))
    }

    /// Whether the demand needs scenario format 4: it has weights, a named row or a constant.
    pub(super) fn needs_format_4(&self) -> bool {
        let is_new = |row: TypedRow| row.name.is_some() || row.constant.is_some();
        match self {
            Self::Typed(rows) => rows
                .iter()
                .any(|it| demand_text::parse(it).is_ok_and(is_new)),
            _ => matches!(self, Self::Weights(_)),
        }
    }

    /// Whether the two are the same demand, however their rows are spelled.
    pub(super) fn matches(&self, other: &Self) -> bool {
        let sorted = |rows: &[String]| -> Option<Vec<Vec<(usize, i128)>>> {
            rows.iter()
                .map(|text| Some(itertools::sorted(whole_row(text).ok()?).collect()))
                .collect()
        };
        match (self, other) {
            (Self::Typed(rows), Self::Typed(others)) if rows != others => {
                sorted(rows).is_some_and(|rows| Some(rows) == sorted(others))
            }
            _ => self == other,
        }
    }

    /// The demand's D and L, as far as they can be known without reading a table.
    pub fn sizes(&self) -> (usize, usize) {
        match self {
            Self::Typed(rows) => {
                let messages = rows
                    .iter()
                    .flat_map(|text| whole_row(text).unwrap_or_default())
                    .map(|(message, _)| message);
                (messages.collect::<BTreeSet<usize>>().len(), rows.len())
            }
            Self::Weights(_) => (1, 1),
            Self::Random {
                support,
                combinations,
            } => (*support, *combinations),
            Self::SideInformation { wanted, held } => (wanted.len() + held.len(), wanted.len()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scenario {
    pub defaults: FormatDefaults,
    pub title: Option<String>,
    pub servers: usize,
    pub tolerance: Tolerance,
    pub faults: Faults,
    /// K, the number of messages, or `None` to take it from the table.
    pub messages: Option<usize>,
    /// q, or `None` for a prime that fits.
    pub field: Option<u64>,
    pub want: DemandSpec,
    pub scheme: String,
    /// Whether the scheme must hide V too.
    pub hide_coefficients: bool,
    pub without: Safeguards,
    /// The seed of the run's random choices, or `None` to draw a fresh one.
    pub seed: Option<Seed>,
    /// What a secret seed is bound to, if the run is for real servers or was saved from them.
    pub binding: Option<SeedBinding>,
    pub data: Option<TableFile>,
    pub pins: Pins,
    /// The messages, if they are pinned.
    pub database: Option<Vec<Vec<u64>>>,
}

/// The changes that options or a lesson's page make to a scenario. `None` keeps the old value.
#[derive(Clone, Debug, Default)]
pub struct Changes {
    pub servers: Option<usize>,
    pub colluding: Option<usize>,
    pub silent: Option<usize>,
    pub lying: Option<usize>,
    pub mute: Option<BTreeSet<usize>>,
    pub corrupt: Option<BTreeSet<usize>>,
    pub messages: Option<usize>,
    pub field: Option<u64>,
    pub want: Option<DemandSpec>,
    pub scheme: Option<String>,
    pub hide_coefficients: Option<bool>,
    pub without: Option<Safeguards>,
    pub seed: Option<Seed>,
    pub data: Option<TableFile>,
}

impl Changes {
    pub fn tolerance(&self, old: Tolerance) -> Tolerance {
        Tolerance {
            colluding: self.colluding.unwrap_or(old.colluding),
            silent: self.silent.unwrap_or(old.silent),
            lying: self.lying.unwrap_or(old.lying),
        }
    }
}

impl Scenario {
    pub fn changed(&self, changes: Changes) -> Self {
        self.followed_by(self.clone().with(changes))
    }

    /// This scenario with each value that `changes` gives, and all else as it is.
    pub(super) fn with(self, changes: Changes) -> Self {
        let old = self;
        Self {
            servers: changes.servers.unwrap_or(old.servers),
            tolerance: changes.tolerance(old.tolerance),
            faults: Faults {
                mute: changes.mute.unwrap_or(old.faults.mute),
                corrupt: changes.corrupt.unwrap_or(old.faults.corrupt),
            },
            messages: changes
                .messages
                .or(old.messages.filter(|_| changes.data.is_none())),
            field: changes.field.or(old.field),
            want: changes.want.unwrap_or(old.want),
            scheme: changes.scheme.unwrap_or(old.scheme),
            hide_coefficients: changes.hide_coefficients.unwrap_or(old.hide_coefficients),
            without: changes.without.unwrap_or(old.without),
            seed: changes.seed.or(old.seed),
            data: changes.data.or(old.data),
            ..old
        }
    }

    pub(super) fn has_same_problem(&self, other: &Self) -> bool {
        let table = |scenario: &Self| scenario.data.as_ref().map(TableFile::for_database);
        (self.servers, self.messages, self.field, table(self))
            == (other.servers, other.messages, other.field, table(other))
            && self.tolerance == other.tolerance
            && self.want.matches(&other.want)
    }

    /// The defaults for `next`, an edited copy of this scenario. Only a replay keeps the old ones.
    fn defaults_after(&self, next: &Self) -> FormatDefaults {
        // A run that went to real servers is replayed by giving it their table.
        let gains_table = self.binding.is_some() && self.data.is_none() && next.data.is_some();
        let has_new_keys =
            next.hide_coefficients || next.data.as_ref().is_some_and(TableFile::needs_format_2);
        let is_replay =
            self.has_same_problem(next) || (gains_table && self.want.matches(&next.want));
        match next.defaults {
            _ if !is_replay => FormatDefaults::default(),
            FormatDefaults::First if has_new_keys => next.defaults_from(FormatDefaults::Second),
            defaults => defaults,
        }
    }

    /// These defaults, or the latest if they make no difference to this scenario.
    pub(super) fn defaults_from(&self, defaults: FormatDefaults) -> FormatDefaults {
        match defaults {
            FormatDefaults::Second if !self.may_read_table() => FormatDefaults::Third,
            _ => defaults,
        }
    }

    /// Whether the run may read a table, here or at real servers.
    pub(super) fn may_read_table(&self) -> bool {
        self.data.is_some() || self.weights().is_some() || self.binding.is_some()
    }

    /// Returns `next`, an edited copy of this scenario, without the pins that no longer suit it: a
    /// choice that suits one W can give away another.
    pub fn followed_by(&self, mut next: Self) -> Self {
        if next.servers < self.servers && next.faults == self.faults {
            next.faults.mute.retain(|&number| number <= next.servers);
            next.faults.corrupt.retain(|&number| number <= next.servers);
        }
        next.defaults = self.defaults_after(&next);
        if !self.has_same_problem(&next) || self.seed != next.seed {
            (next.title, next.pins, next.database) = (None, Pins::default(), None);
            // Drop a secret seed with the pins, unless it is new or bound to real servers. Keep a
            // numeric seed, since the user gave it to repeat the run.
            let is_bound = next.binding.is_some();
            next.seed = next
                .seed
                .filter(|seed| is_bound || seed.number().is_some() || self.seed != Some(*seed));
        } else if (&self.scheme, self.hide_coefficients, self.defaults)
            != (&next.scheme, next.hide_coefficients, next.defaults)
        {
            // Only the pins whose size depends on the block must go.
            next.pins = Pins {
                shuffles: None,
                signs: None,
                matrices: None,
                ..next.pins
            };
        }
        next
    }

    /// q, and what its choice reveals of V. A table's default is the largest q, for any demand.
    pub fn modulus(&self) -> (u64, FieldHint) {
        let rows = match (self.field, &self.want) {
            (Some(modulus), _) => return (modulus, FieldHint::Nothing),
            _ if self.data.is_some() => return (MAX_MODULUS, FieldHint::Nothing),
            (_, DemandSpec::Typed(rows)) => &rows[..],
            _ => &[],
        };
        let terms = rows
            .iter()
            .flat_map(|text| whole_row(text).unwrap_or_default());
        let largest = terms
            .map(|(_, coefficient)| coefficient.unsigned_abs())
            .max()
            .unwrap_or(0);
        // Against faulty servers, each server needs a point of the field too.
        let servers = if self.tolerance == Tolerance::NONE {
            0
        } else {
            self.servers
        };
        self.defaults.default_modulus(
            self.messages.unwrap_or(0).max(servers),
            largest.try_into().unwrap_or(u64::MAX),
        )
    }

    pub(super) fn secrets(&self, seed: Seed) -> SecretSource<'_> {
        SecretSource::new(seed, self.binding.as_ref(), &self.pins)
    }

    pub fn provenance(&self) -> Provenance {
        Provenance {
            typed: self.want.is_guessable(),
            is_example: self.is_example(),
            numeric_seed: self.seed.is_some_and(|seed| seed.number().is_some()),
            pinned: self.pins != Pins::default(),
            field_hint: self.modulus().1,
            ..Provenance::default()
        }
    }

    /// The scenario's table file, if any, with the reading conventions of the scenario's format.
    pub(super) fn table_file(&self) -> Option<TableFile> {
        self.data.clone().map(|source| TableFile {
            conventions: self.defaults.conventions(),
            ..source
        })
    }

    pub fn table_path(&self) -> Option<&Path> {
        self.data.as_ref().map(|source| source.file.as_path())
    }

    pub fn weights(&self) -> Option<&WeightsSource> {
        match &self.want {
            DemandSpec::Weights(source) => Some(source),
            _ => None,
        }
    }

    pub fn weights_path(&self) -> Option<&Path> {
        self.weights().map(|source| source.file.as_path())
    }

    /// The files that a run reads: its table and its weights.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.table_path().into_iter().chain(self.weights_path())
    }

    /// Whether the scenario names a scheme that came with format 5, at least for its faults.
    pub(super) fn names_newer_scheme(&self) -> bool {
        selection::named(&self.scheme).is_some_and(|scheme| {
            let about = scheme.about();
            about.kind == SchemeKind::Partition
                || (self.tolerance.spare() > 0 && about.resilience == Resilience::FaultsIfNamed)
        })
    }

    pub fn is_auto(&self) -> bool {
        self.scheme.trim().eq_ignore_ascii_case(AUTO)
    }

    /// A copy in which `server`, counted from 0, moves on in the cycle honest, silent, lying.
    pub fn with_next_conduct(&self, server: usize) -> Self {
        let (mut next, number) = (self.clone(), server + 1);
        if next.faults.mute.remove(&number) {
            next.faults.corrupt.insert(number);
        } else if !next.faults.corrupt.remove(&number) {
            next.faults.mute.insert(number);
        }
        next
    }

    /// A copy with the same demand and faults, enough spare servers to survive those faults, and
    /// the scheme left to `auto`.
    pub(super) fn with_spares(&self) -> Self {
        let tolerance = Tolerance {
            silent: self.tolerance.silent.max(self.faults.mute.len()),
            lying: self.tolerance.lying.max(self.faults.corrupt.len()),
            ..self.tolerance
        };
        let servers = self.servers.max(tolerance.servers_needed());
        self.followed_by(Self {
            servers,
            tolerance,
            field: self.field.filter(|&modulus| modulus >= servers as u64),
            scheme: AUTO.into(),
            without: Default::default(),
            ..self.clone()
        })
    }
}
