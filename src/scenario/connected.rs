//! A session whose servers are real. Its queries are built first, and leave only when it is told to send.

use std::sync::Arc;

use super::definition::Scenario;
use super::remote::{Connection, Remote};
use super::session::{Material, Prepared, Session};
use crate::error::{Result, Subject};
use crate::progress::Progress;
use crate::protocol::roles::transcript::Transcript;
use crate::story::Walkthrough;

impl Prepared {
    pub fn for_servers(
        scenario: Scenario,
        connection: &Connection,
        progress: &Progress,
    ) -> Result<Self> {
        let info = connection.fleet.info();
        let material = match &info.table {
            Some(catalogue) => Material::Described(catalogue, connection.round),
            None => Material::Symbols(info.messages),
        };
        Self::on(material, connection.admit(scenario)?, progress)
    }
}

impl Session {
    /// Nothing is sent.
    pub fn unsent(scenario: Scenario, connection: Connection, progress: &Progress) -> Result<Self> {
        let Prepared {
            user,
            labels,
            scenario,
            side_information,
            ..
        } = Prepared::for_servers(scenario, &connection, progress)?;
        let run = Transcript::unsent(user, connection.fleet.info().length)?;
        let remote = Remote::new(connection, run.user(), &scenario, side_information)?;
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

    fn of_remote(mut walk: Walkthrough, scenario: Scenario, remote: Arc<Remote>) -> Self {
        walk.provenance = scenario.provenance();
        walk.links = Some(remote.dispatch.clone());
        walk.exposure = remote.exposure.clone();
        Self {
            scenario,
            walk,
            table: None,
            remote: Some(remote),
        }
    }

    /// The same session, once every server has answered. After a failure, this one can be sent again.
    pub fn sent(&self, progress: &Progress) -> Result<Self> {
        let remote = self
            .remote
            .clone()
            .ok_or_else(|| Subject::Servers.error("these servers have answered already"))?;
        // Before the sending, which enters this run in the ledger.
        let exposure = remote.exposure_now();
        let run = self.walk.run.answered(remote.send(progress)?, progress)?;
        let solution = remote.solve(run.result(), progress)?;
        let walk = Walkthrough::new(run, self.walk.labels.clone(), solution);
        let mut sent = Self::of_remote(walk, self.scenario.clone(), remote);
        sent.walk.exposure = exposure;
        Ok(sent)
    }

    /// Another run, on the same servers or the same table.
    pub fn successor(&self, mut scenario: Scenario, progress: &Progress) -> Result<Self> {
        let Some(connection) = self.connection() else {
            return Self::new(scenario, self.table.clone(), progress);
        };
        // Real servers remember, and two runs from one seed share their secrets.
        scenario
            .seed
            .take_if(|seed| seed.number().is_none() && self.scenario.seed == Some(*seed));
        Self::unsent(scenario, connection.clone(), progress)
    }

    pub fn connection(&self) -> Option<&Connection> {
        self.remote.as_ref().map(|remote| &remote.connection)
    }

    /// What to say before the queries leave.
    pub fn cautions(&self) -> Vec<String> {
        let Walkthrough {
            exposure,
            provenance,
            ..
        } = &self.walk;
        let warnings = exposure
            .warnings(self.walk.setting(), *provenance)
            .into_iter();
        warnings
            .map(|warning| format!("warning: {warning}"))
            .collect()
    }
}
