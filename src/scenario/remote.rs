//! A session's connection to real servers, and the packed queries of its run.

use std::sync::Arc;

use super::defaults::FormatDefaults;
use super::definition::{Changes, DemandSpec, Scenario};
use super::published::PickedColumns;
use super::secrets::SeedBinding;
use crate::engine::algebra::Symbol;
use crate::engine::error::{Result, refuse, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::side_information::{SideInformation, Solution};
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::engine::protocol::random::Seed;
use crate::engine::wording::counted;
use crate::network::client::outcome::larger_field;
use crate::network::client::sender::QuerySender;
use crate::network::client::server_group::ServerGroup;
use crate::story::claims::Provenance;

/// What `--keep` and `--round` ask of a table's result.
#[derive(Default)]
pub struct ResultOptions {
    pub keep: Vec<String>,
    pub round: Option<u32>,
}

/// A connection to real servers, with the settings that stay the same from one run to the next.
#[derive(Clone)]
pub struct Connection {
    pub group: Arc<ServerGroup>,
    /// The most decimal places in a table's result.
    pub round: Option<u32>,
    /// The published columns that are copied to a table's result.
    pub(super) kept: PickedColumns,
    /// A seed that came from a file or the command line.
    given_seed: Option<Seed>,
    /// The N in the scenario file that the user named, if any.
    stated_servers: Option<usize>,
    /// Example 1's demand, if the servers have its K and q and the user gave no other demand.
    example: Option<DemandSpec>,
}

/// One run's link to its real servers: the connection, and the sender of its queries.
pub struct RemoteServers {
    pub connection: Connection,
    pub sender: Arc<QuerySender>,
    /// The side-information problem, if any, to solve once the servers have answered.
    pub(super) unsolved: Option<SideInformation>,
}

impl Connection {
    /// Makes the connection to `group`, and the first scenario for it: the one that is `named` or
    /// else Example 1, with the changes that the options make to it.
    pub fn open(
        group: ServerGroup,
        named: Option<Scenario>,
        options: ResultOptions,
        changes: impl FnOnce(&Scenario) -> Changes,
    ) -> Result<(Self, Scenario)> {
        let (example, info) = (Scenario::example()?, group.info());
        let fits = info.table.is_none() && info.messages >= example.want.sizes().0;
        let is_example = fits
            && (Some(info.messages), Some(info.field.modulus()))
                == (example.messages, example.field)
            && named.as_ref().is_none_or(|named| *named == example);
        let own_table = named.as_ref().and_then(|named| named.data.as_ref());
        let round = options.round.or(own_table.and_then(|table| table.round));
        let own_keep = own_table.map_or(&[][..], |table| &table.keep);
        let kept = PickedColumns::new(&info.published, own_keep, &options.keep)?;
        let stated_servers = named.as_ref().map(|named| named.servers);
        let base = match &named {
            None if !fits => example.changed(Changes {
                want: Some(DemandSpec::Typed(vec!["X1".into()])),
                ..Changes::default()
            }),
            _ => named.clone().unwrap_or(example),
        };
        let changes = changes(&base);
        let seed = changes.seed.or(named.and_then(|named| named.seed));
        let base = match (stated_servers, base.seed) {
            // Anyone can read Example 1's seed, so it is used only if the user asks for it.
            (None, _) => base.followed_by(Scenario {
                seed,
                ..base.clone()
            }),
            // A secret seed that repeats a failed run must keep the file's pins, as that run did.
            (_, None) if seed.and_then(Seed::number).is_none() => Scenario { seed, ..base },
            _ => base,
        };
        let connection = Self {
            group: group.into(),
            round,
            kept,
            given_seed: seed,
            stated_servers,
            example: (is_example && changes.want.is_none()).then(|| base.want.clone()),
        };
        let scenario = connection.fit(base).changed(changes);
        Ok((connection, scenario))
    }

    /// Whether `auto` must pick a scheme that hides V. It must for a typed demand, except in
    /// Example 1 and in a run with a safeguard turned off.
    pub(super) fn must_hide(&self, scenario: &Scenario) -> bool {
        let is_example = self
            .example
            .as_ref()
            .is_some_and(|it| it.matches(&scenario.want));
        scenario.want.is_guessable() && !is_example && scenario.without.is_empty()
    }

    pub(super) fn provenance(&self, scenario: &Scenario, setting: &Setting) -> Provenance {
        let (own, colluding) = (scenario.provenance(), scenario.tolerance.colluding);
        Provenance {
            // The seed decides only the masks, the parts and a drawn demand.
            saved_seed: scenario.seed == self.given_seed && (setting.draws_vectors() || !own.typed),
            neighbours: self.group.neighbours(setting.asked_servers(), colluding),
            trusts_description: colluding >= setting.shape.servers(),
            ..own
        }
    }

    /// Notes on what the user may not expect: another N than the scenario's, N = 1, or a column
    /// that cannot be kept.
    pub fn notes(&self) -> Vec<String> {
        let servers = self.group.places().len();
        let differs = self.stated_servers.filter(|&stated| stated != servers).map(|stated| {
            format!(
                "note: the scenario has N = {stated}, but you are connected to {}, so this run has N = {servers}",
                counted(servers, "server")
            )
        });
        let alone = (servers == 1).then(|| {
            "note: you are connected to only 1 server (N = 1), and hiding V from it means downloading everything; start another to download less".into()
        });
        differs
            .into_iter()
            .chain(alone)
            .chain(self.kept.notes.clone())
            .collect()
    }

    /// Adapts a scenario to these servers: it takes their N, K and q, and loses its own data. Its
    /// title and pins stay only if its N, K and q already matched. Every run for real servers comes
    /// through here, and gets a new sending key in place of any that it had.
    fn fit(&self, scenario: Scenario) -> Scenario {
        let (info, servers) = (self.group.info(), self.group.places().len());
        let suits = scenario.servers == servers
            && scenario.messages.is_none_or(|it| it == info.messages)
            && scenario.modulus().0 == info.field.modulus();
        Scenario {
            defaults: FormatDefaults::default(),
            binding: Some(SeedBinding::Sending(Seed::fresh())),
            servers,
            messages: Some(info.messages),
            field: Some(info.field.modulus()),
            data: None,
            database: None,
            title: scenario.title.filter(|_| suits),
            pins: if suits {
                scenario.pins
            } else {
                Pins::default()
            },
            ..scenario
        }
    }

    /// Checks a scenario against these servers, and adapts it to them. Refuses what they cannot do,
    /// and what only a user who holds the database could.
    pub fn admit(&self, scenario: Scenario) -> Result<Scenario> {
        let (info, servers) = (self.group.info(), self.group.places().len());
        require!(
            scenario.servers == servers,
            Servers,
            "you are connected to {}; leave N at {servers}",
            counted(servers, "server")
        );
        require!(
            scenario.messages.is_none_or(|it| it == info.messages),
            Messages,
            "the servers hold K = {} messages; leave K out",
            info.messages
        );
        require!(
            scenario.field.is_none_or(|it| it == info.field.modulus()),
            Field,
            "the servers work with q = {}; leave q out",
            info.field.modulus()
        );
        let has_faults = scenario.tolerance != Tolerance::NONE;
        if let Some(restart) = larger_field(info.field, servers).filter(|_| has_faults) {
            refuse!(
                Field,
                "to allow for faults among {servers} servers, q must be at least {servers}; {restart}"
            );
        }
        require!(
            scenario.faults.is_empty(),
            Servers,
            "these servers are real, so you cannot mute or corrupt them; stop one, or start it with plt serve --lie"
        );
        require!(
            scenario.data.is_none(),
            Data,
            "the servers hold the data; give the table and its options to plt serve"
        );
        require!(
            !matches!(&scenario.want, DemandSpec::SideInformation { held, .. } if !held.is_empty()),
            Demand,
            "side information needs messages of your own, and with real servers you hold none; leave --have out"
        );
        Ok(self.fit(Scenario {
            field: Some(info.field.modulus()),
            ..scenario
        }))
    }
}

impl RemoteServers {
    /// Solves `result` for the wanted messages, or returns `None` unless the demand is a retrieval.
    pub(super) fn solve(
        &self,
        result: &[Vec<Symbol>],
        progress: &Progress,
    ) -> Result<Option<Solution>> {
        self.unsolved
            .as_ref()
            .map(|task| task.solve(result, &[], progress))
            .transpose()
    }
}
