//! A session whose servers are real. Its queries are built first, and sent in a separate step.

use std::sync::Arc;

use super::definition::Scenario;
use super::known_table::KnownTable;
use super::remote::{Connection, RemoteServers};
use super::session::{DataSource, Prepared, Session};
use crate::engine::error::{Result, Subject};
use crate::engine::progress::Progress;
use crate::engine::runs::transcript::Transcript;
use crate::network::client::sender::QuerySender;
use crate::story::Walkthrough;

impl Prepared {
    pub fn for_servers(
        scenario: Scenario,
        connection: &Connection,
        progress: &Progress,
    ) -> Result<Self> {
        let info = connection.group.info();
        let source = match &info.table {
            Some(catalogue) => DataSource::Table(KnownTable {
                catalogue,
                round: connection.round,
                kept: &connection.kept.columns,
                replayed: None,
            }),
            None => DataSource::Symbols(info.messages),
        };
        let scenario = connection.admit(scenario)?;
        let auto_hides = connection.must_hide(&scenario);
        Self::on(source, scenario, auto_hides, progress)
    }
}

impl Session {
    /// Starts a sending: draws its key and builds its queries, but sends nothing yet.
    pub fn unsent(scenario: Scenario, connection: Connection, progress: &Progress) -> Result<Self> {
        let Prepared {
            user,
            labels,
            scenario,
            side_information,
            seed,
            ..
        } = Prepared::for_servers(scenario, &connection, progress)?;
        let tag = scenario.secrets(seed).tag(user.setting(), user.demand());
        let run = Transcript::unsent(user, connection.group.info().length)?;
        let remote = RemoteServers {
            sender: QuerySender::new(connection.group.clone(), run.user(), tag)?.into(),
            connection,
            unsolved: side_information,
        };
        let solution = remote.solve(
            &vec![Vec::new(); run.user().setting().shape.combinations()],
            progress,
        )?;
        Ok(Self::of_remote(
            Walkthrough::new(run, labels, solution),
            scenario,
            remote.into(),
        ))
    }

    fn of_remote(mut walk: Walkthrough, scenario: Scenario, remote: Arc<RemoteServers>) -> Self {
        walk.provenance = remote.connection.provenance(&scenario, walk.setting());
        walk.links = Some(remote.sender.clone());
        Self {
            scenario,
            walk,
            table: None,
            remote: Some(remote),
        }
    }

    /// Sends the queries and returns the answered session. After a failure, it can be called again.
    pub fn sent(&self, progress: &Progress) -> Result<Self> {
        let remote = self
            .remote
            .clone()
            .ok_or_else(|| Subject::Servers.error("these servers have answered already"))?;
        let run = self
            .walk
            .run
            .answered(remote.sender.send(progress)?, progress)?;
        // An answer that came after enough had agreed can still be one lie too many.
        if run.failure.is_some() {
            return Err(remote.sender.no_result());
        }
        let solution = remote.solve(run.result(), progress)?;
        let walk = Walkthrough::new(run, self.walk.labels.clone(), solution);
        Ok(Self::of_remote(walk, self.scenario.clone(), remote))
    }

    /// Starts a session for `scenario`, reusing this one's real servers or table.
    pub fn successor(&self, scenario: Scenario, progress: &Progress) -> Result<Self> {
        match self.connection() {
            Some(connection) => Self::unsent(scenario, connection.clone(), progress),
            None => Self::new(scenario, self.table.clone(), progress),
        }
    }

    pub fn connection(&self) -> Option<&Connection> {
        self.remote.as_ref().map(|remote| &remote.connection)
    }

    /// The privacy warnings to show before the queries are sent.
    pub fn cautions(&self) -> Vec<String> {
        let warnings = self
            .walk
            .provenance
            .warnings(self.walk.setting())
            .into_iter();
        warnings
            .map(|warning| format!("warning: {warning}"))
            .collect()
    }
}
