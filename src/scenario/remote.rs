//! What a session has of real servers: the way to them, and its packed queries.

use std::sync::Arc;

use super::definition::{Scenario, Want};
use crate::algebra::Symbol;
use crate::error::{Result, Subject, require};
use crate::files::blame;
use crate::network::client::dispatch::Dispatch;
use crate::network::client::fleet::Fleet;
use crate::network::client::ledger::{Footprint, Ledger};
use crate::progress::Progress;
use crate::protocol::contract::choices::Pins;
use crate::protocol::exchange::query::Answer;
use crate::protocol::problem::side_information::{SideInformation, Solution};
use crate::protocol::random::Seed;
use crate::protocol::roles::user::User;
use crate::story::exposure::Exposure;
use crate::wording::counted;

/// What stays the same from one run to the next.
#[derive(Clone)]
pub struct Connection {
    pub fleet: Arc<Fleet>,
    /// The most decimal places in a table's result.
    pub round: Option<u32>,
    /// A seed that came from a file or the command line.
    pub given_seed: Option<Seed>,
    /// Or why earlier runs cannot be remembered.
    pub ledger: Result<Ledger, String>,
}

/// One run's way to its servers.
pub struct Remote {
    pub connection: Connection,
    pub dispatch: Arc<Dispatch>,
    pub exposure: Exposure,
    /// What is left to solve once the servers have answered.
    unsolved: Option<SideInformation>,
    footprint: Footprint,
}

impl Connection {
    /// Example 1, for when no scenario is named. Anyone can read its seed, so that holds only if asked for.
    pub fn example(&self, seed: Option<Seed>) -> Result<Scenario> {
        let (example, info) = (Scenario::example()?, self.fleet.info());
        let fits = info.table.is_none() && info.messages >= example.want.sizes().0;
        let want = if fits {
            example.want.clone()
        } else {
            Want::Typed(vec!["X1".into()])
        };
        Ok(example.followed_by(Scenario {
            seed,
            want,
            ..example.clone()
        }))
    }

    /// A scenario that was not written for these servers, with their N, K and q and none of its own data.
    pub fn fit(&self, scenario: Scenario) -> Scenario {
        let (info, servers) = (self.fleet.info(), self.fleet.members().len());
        let suits = scenario.servers == servers
            && scenario.messages.is_none_or(|it| it == info.messages)
            && scenario.modulus().0 == info.field.modulus();
        Scenario {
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

    /// Refuses what the servers cannot do, and what only a user who holds the database could.
    pub fn admit(&self, scenario: Scenario) -> Result<Scenario> {
        let (info, servers) = (self.fleet.info(), self.fleet.members().len());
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
        require!(
            scenario.data.is_none(),
            Data,
            "the servers hold the data; give the table and its options to plt serve"
        );
        require!(
            !matches!(&scenario.want, Want::SideInformation { held, .. } if !held.is_empty()),
            Demand,
            "side information needs messages of your own, and with real servers you hold none; leave --have out"
        );
        Ok(self.fit(Scenario {
            field: Some(info.field.modulus()),
            ..scenario
        }))
    }
}

impl Remote {
    /// `scenario` is the one that `user` came from, with the seed that was drawn.
    pub fn new(
        connection: Connection,
        user: &User,
        scenario: &Scenario,
        unsolved: Option<SideInformation>,
    ) -> Result<Self> {
        let (fleet, setting) = (&connection.fleet, user.setting());
        let dispatch = Dispatch::new(fleet.clone(), user)?;
        let footprint = Footprint::of(fleet, user);
        let ledger = &connection.ledger;
        let repeated = ledger.as_ref().ok().map(|it| it.check(&footprint));
        let exposure = Exposure {
            repeated: repeated.transpose()?.unwrap_or_default(),
            forgetful: ledger.as_ref().err().cloned(),
            saved_secrets: scenario.seed == connection.given_seed
                || scenario.pins != Default::default(),
            neighbours: fleet.neighbours(setting.asked_servers()),
        };
        Ok(Self {
            dispatch: Arc::new(dispatch),
            connection,
            exposure,
            unsolved,
            footprint,
        })
    }

    /// Another process may have asked for the same demand since the queries were built.
    pub fn exposure_now(&self) -> Exposure {
        let ledger = self.connection.ledger.as_ref().ok();
        let since = ledger.and_then(|it| it.check(&self.footprint).ok());
        let mut exposure = self.exposure.clone();
        exposure.repeated.extend(since.into_iter().flatten());
        exposure.repeated.sort_unstable();
        exposure.repeated.dedup();
        exposure
    }

    /// The wanted messages, if those are what the user is after.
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

    pub(super) fn send(&self, progress: &Progress) -> Result<Vec<Answer>> {
        if let Ok(ledger) = &self.connection.ledger {
            // Another process may have asked since the queries were built.
            ledger.check(&self.footprint)?;
            ledger.record(&self.footprint).map_err(|error| {
                let cause = blame::cause(&error);
                Subject::Data.error(format!(
                    "nothing was sent, as the run cannot be remembered ({cause}); free some room, or set XDG_RUNTIME_DIR"
                ))
            })?;
        }
        self.dispatch.send(progress)
    }
}
