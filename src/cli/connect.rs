//! `--connect`: the options that name real servers, and the run that is sent to them.

use std::time::Duration;

use clap::Args;

use super::console;
use super::options::Options;
use crate::engine::error::{Result, Subject};
use crate::engine::protocol::exchange::setting::Setting;
use crate::network::client::address_list;
use crate::network::client::server_group::ServerGroup;
use crate::network::limits::DEFAULT_WAIT_SECONDS;
use crate::scenario::{Connection, Prepared, Scenario, Session};

const MAX_WAIT_SECONDS: u64 = 3600;

#[derive(Debug, Args)]
#[command(next_help_heading = "Real servers")]
pub struct ConnectOptions {
    /// Ask the plt serve at this address, or at each address in this text file; repeat it for more. "local" finds yours on this machine
    #[arg(long, value_name = "ADDRESS|FILE")]
    connect: Vec<String>,
    /// How long to wait for a server while no byte moves
    #[arg(long, value_name = "SECONDS", requires = "connect", default_value_t = DEFAULT_WAIT_SECONDS, value_parser = clap::value_parser!(u64).range(1..=MAX_WAIT_SECONDS))]
    timeout: u64,
}

/// A scenario, and its servers if they are real.
pub struct RunSetup {
    pub scenario: Scenario,
    connection: Option<Connection>,
}

impl From<Scenario> for RunSetup {
    fn from(scenario: Scenario) -> Self {
        Self {
            scenario,
            connection: None,
        }
    }
}

impl ConnectOptions {
    /// Builds the scenario, and connects to the real servers if any are named. They learn nothing
    /// but that someone asked what they hold.
    pub fn setup(&self, options: &Options) -> Result<RunSetup> {
        if self.connect.is_empty() {
            return Ok(options.scenario()?.into());
        }
        let addresses = address_list::addresses(&self.connect)?;
        let wait = Duration::from_secs(self.timeout);
        let (connection, scenario) = options.served_scenario(addresses.len(), |shape| {
            console::with_progress(|progress| {
                ServerGroup::connect(addresses, shape, wait, progress)
            })
        })?;
        Ok(RunSetup {
            scenario,
            connection: Some(connection),
        })
    }
}

impl RunSetup {
    /// Runs the scenario. With real servers, the queries are built and not yet sent.
    pub fn start(self) -> Result<Session> {
        self.start_if(|_, _| Ok(()))
    }

    /// Does as [`Self::start`], if `check` accepts the setting and the messages' length. The check
    /// comes before any server works.
    pub fn start_if(self, check: impl FnOnce(&Setting, usize) -> Result<()>) -> Result<Session> {
        console::with_progress(|progress| match self.connection {
            Some(connection) => {
                let session = Session::unsent(self.scenario, connection, progress)?;
                check(session.walk.setting(), session.walk.run.length()).map(|()| session)
            }
            None => {
                let prepared = Prepared::new(self.scenario, None, progress)?;
                check(prepared.user.setting(), prepared.length())?;
                prepared.run(progress)
            }
        })
    }
}

/// Prints the notes and warnings, then sends the queries to the real servers, if there are any.
pub fn send(session: Session) -> Result<Session> {
    let (Some(connection), Some(seed)) = (session.connection(), session.scenario.seed) else {
        return Ok(session);
    };
    console::warn(&[connection.notes(), session.cautions()].concat());
    // A new seed would draw new masks or parts for the same demand, and those show W.
    let needs_seed = session.walk.setting().draws_vectors() && seed.number().is_none();
    let sent = console::with_progress(|progress| session.sent(progress));
    let sent = sent.map_err(|error| match error.subject() {
        Subject::Network if needs_seed => Subject::Network.error(format!(
            "{error} A new Q could show W, so to send the same one, repeat the command with --seed {seed}"
        )),
        _ => error,
    })?;
    console::warn(&sent.walk.fault_warnings());
    Ok(sent)
}
