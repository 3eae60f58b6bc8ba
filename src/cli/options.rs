//! The options that say what to run.

use std::path::{Path, PathBuf};

use clap::Args;

use super::table_options::TableOptions;
use crate::engine::error::{Result, refuse, require};
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::engine::protocol::random::Seed;
use crate::engine::schemes::selection::scheme_names;
use crate::engine::wording::counted;
use crate::network::client::server_group::ServerGroup;
use crate::scenario::{self, Changes, Connection, DemandSpec, Scenario};
use crate::table::{TableFile, WeightsSource};

#[derive(Debug, Default, PartialEq, Args)]
#[command(next_help_heading = "The run")]
pub struct Options {
    /// A saved scenario; options override it
    #[arg(value_name = "SCENARIO.toml", help_heading = "Arguments")]
    scenario: Option<PathBuf>,
    /// The number of servers
    #[arg(short = 'N', long, value_name = "N")]
    servers: Option<usize>,
    /// The number of messages
    #[arg(short = 'K', long, value_name = "K")]
    messages: Option<usize>,
    /// A prime from K to 2^61 - 1 [default: one that fits]
    #[arg(short = 'q', long, value_name = "q")]
    field: Option<u64>,
    /// One row of V, such as "2X1 + X2 - X3", or on a table "score = 0.5*height + 3"; repeat it for L > 1
    #[arg(long, value_name = "ROW", allow_hyphen_values = true, conflicts_with_all = ["support", "combinations", "want"])]
    demand: Vec<String>,
    /// Take the rows of V from a CSV file that names the table's columns along one side
    #[arg(long, value_name = "FILE", conflicts_with_all = ["demand", "support", "combinations", "want"])]
    weights: Option<PathBuf>,
    /// Take only this output of the file of weights; repeat it for more
    #[arg(long = "use", value_name = "NAME", allow_hyphen_values = true, conflicts_with_all = ["demand", "support", "combinations", "want"])]
    outputs: Vec<String>,
    /// Draw a random demand on this many messages
    #[arg(short = 'D', value_name = "D", conflicts_with = "want")]
    support: Option<usize>,
    /// Draw a random demand with this many rows
    #[arg(short = 'L', value_name = "L", conflicts_with = "want")]
    combinations: Option<usize>,
    /// Retrieve these whole messages, with the side information in --have
    #[arg(long, value_name = "1[,2...]", value_delimiter = ',')]
    want: Vec<usize>,
    /// The messages that the user holds already
    #[arg(
        long,
        value_name = "1[,2...]",
        value_delimiter = ',',
        requires = "want"
    )]
    have: Vec<usize>,
    #[arg(long, value_name = "NAME", help = scheme_help())]
    scheme: Option<String>,
    /// Insist on a scheme that hides V too, as typed coefficients can be guessed
    #[arg(long)]
    hide_coefficients: bool,
    /// Turn safeguards off, to see what leaks
    #[arg(long, value_name = "shuffle,signs,masks", value_delimiter = ',')]
    without: Option<Vec<Safeguard>>,
    /// Repeat a run: a number, which is no secret, or the 64 digits of a secret seed
    #[arg(long, value_name = "N")]
    seed: Option<Seed>,
    /// Stay private against any T servers that pool their queries [default: 1]
    #[arg(long, value_name = "T", help_heading = FAULTS)]
    colluding: Option<usize>,
    /// Get the result though U servers give no answer
    #[arg(long, value_name = "U", help_heading = FAULTS)]
    silent: Option<usize>,
    /// Get it right though B more answer wrongly, and name them; N must be above T + U + 2B
    #[arg(long, value_name = "B", help_heading = FAULTS)]
    lying: Option<usize>,
    /// Try it: these servers in this process give no answer
    #[arg(long, value_name = "2[,3...]", value_delimiter = ',', help_heading = FAULTS)]
    mute: Option<Vec<usize>>,
    /// Try it: these servers in this process lie
    #[arg(long, value_name = "4[,5...]", value_delimiter = ',', help_heading = FAULTS)]
    corrupt: Option<Vec<usize>>,
    #[command(flatten)]
    table: TableOptions,
}

const FAULTS: &str = "Servers that collude, fall silent or lie";

fn scheme_help() -> String {
    format!(
        "auto (the default), {}",
        scheme_names().collect::<Vec<_>>().join(", ")
    )
}

impl Options {
    /// The scenario that is named, if any.
    fn named(&self) -> Result<Option<Scenario>> {
        let named = self.scenario.as_deref().map(scenario::load).transpose()?;
        let has_weights = self.weights.is_some()
            || named
                .as_ref()
                .is_some_and(|named| named.weights().is_some());
        require!(
            has_weights || self.outputs.is_empty(),
            Demand,
            "--use picks outputs of a file of weights; add --weights FILE"
        );
        Ok(named)
    }

    pub fn scenario(&self) -> Result<Scenario> {
        self.scenario_from(self.named()?)
    }

    /// The scenario under its file's title, which an option such as `--seed` would otherwise drop.
    pub fn scenario_with_own_title(&self) -> Result<Scenario> {
        let named = self.named()?;
        let title = named.as_ref().and_then(|named| named.title.clone());
        let scenario = self.scenario_from(named)?;
        Ok(Scenario { title, ..scenario })
    }

    fn scenario_from(&self, named: Option<Scenario>) -> Result<Scenario> {
        let base = named.clone().map_or_else(Scenario::example, Ok)?;
        let changes = self.changes(&base, self.table.table(base.data.clone())?);
        Scenario::based_on(named, changes)
    }

    /// Connects to real servers and builds a scenario for them. They settle K, q and the data, and
    /// N unless some are missing. `connect` gets N and the tolerance; `found` servers have an address.
    pub fn served_scenario(
        &self,
        found: usize,
        connect: impl FnOnce(Shape) -> Result<ServerGroup>,
    ) -> Result<(Connection, Scenario)> {
        let named = self.named()?;
        let base = named.clone().map_or_else(Scenario::example, Ok)?;
        let tolerance = self.changes(&base, None).tolerance(base.tolerance);
        let group = connect(self.group_shape(found, named.as_ref(), tolerance)?)?;
        let for_result = self.table.for_result(group.info().table.is_some())?;
        Connection::open(group, named, for_result, |base| self.changes(base, None))
    }

    /// N and the tolerance for `found` real servers. A stopped server has no address to be found,
    /// so a larger N from `-N` holds, and so does a scenario's if the servers are too few without it.
    fn group_shape(
        &self,
        found: usize,
        named: Option<&Scenario>,
        tolerance: Tolerance,
    ) -> Result<Shape> {
        let (needed, has_spares) = (tolerance.servers_needed(), tolerance.spare() > 0);
        let of_scenario = named.filter(|_| has_spares && found < needed);
        let stated = self.servers.or(of_scenario.map(|it| it.servers));
        let servers = stated.unwrap_or(found).max(found);
        let connected = counted(found, "server");
        if !has_spares && servers > found {
            let silent = format!(", or add --silent {} if some have stopped", servers - found);
            let silent = if found > tolerance.colluding {
                &silent
            } else {
                ""
            };
            refuse!(
                Servers,
                "you are connected to {connected}; leave N at {found}{silent}"
            );
        }
        require!(
            stated.is_some() || !(needed.saturating_sub(tolerance.silent)..needed).contains(&found),
            Servers,
            "these options need {needed} servers, and you are connected to {connected}; start more, or add -N {needed} if some have stopped"
        );
        Shape::new(servers, 1, 1, 1)?.with_tolerance(tolerance)
    }

    /// Whether any seed is the user's own, from `--seed` or a scenario file, and not Example 1's.
    pub fn names_seed(&self) -> bool {
        self.seed.is_some() || self.scenario.is_some()
    }

    /// The files that a run reads, and so must not write.
    pub fn inputs<'a>(&'a self, scenario: &'a Scenario) -> impl Iterator<Item = &'a Path> {
        self.scenario
            .as_deref()
            .into_iter()
            .chain(scenario.inputs())
    }

    fn changes(&self, base: &Scenario, data: Option<TableFile>) -> Changes {
        let (support, combinations) = base.want.sizes();
        let picked_from = base.weights_path().filter(|_| !self.outputs.is_empty());
        let want = if !self.demand.is_empty() {
            Some(DemandSpec::Typed(self.demand.clone()))
        } else if let Some(file) = self.weights.as_deref().or(picked_from) {
            Some(DemandSpec::Weights(WeightsSource {
                file: file.into(),
                outputs: self.outputs.clone(),
            }))
        } else if !self.want.is_empty() {
            Some(DemandSpec::SideInformation {
                wanted: self.want.clone(),
                held: self.have.clone(),
            })
        } else {
            self.support
                .or(self.combinations)
                .map(|_| DemandSpec::Random {
                    support: self.support.unwrap_or(support),
                    combinations: self.combinations.unwrap_or(combinations),
                })
        };
        Changes {
            servers: self.servers,
            colluding: self.colluding,
            silent: self.silent,
            lying: self.lying,
            mute: self.mute.clone().map(FromIterator::from_iter),
            corrupt: self.corrupt.clone().map(FromIterator::from_iter),
            messages: self.messages,
            field: self.field,
            want,
            scheme: self.scheme.clone(),
            hide_coefficients: self.hide_coefficients.then_some(true),
            without: self
                .without
                .as_ref()
                .map(|without| without.iter().copied().collect()),
            seed: self.seed,
            data,
        }
    }
}
