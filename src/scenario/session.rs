//! Turns a scenario into a finished run.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::defaults::FormatDefaults;
use super::definition::{DemandSpec, Scenario};
use super::known_table::KnownTable;
use super::remote::RemoteServers;
use crate::engine::algebra::Field;
use crate::engine::error::{Result, refuse, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::exchange::folding::Folding;
use crate::engine::protocol::problem::database::Database;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::protocol::problem::side_information::SideInformation;
use crate::engine::protocol::random::Seed;
use crate::engine::runs::request::Request;
use crate::engine::runs::run::Run;
use crate::engine::runs::user::User;
use crate::engine::schemes::selection::{self, SelectionCriteria};
use crate::engine::wording::{count, counted};
use crate::story::{Labels, Walkthrough};
use crate::table::{Catalogue, DecimalRows, Table};

/// The user with its queries, before any server has answered.
pub struct Prepared {
    pub user: User,
    pub labels: Labels,
    /// The scenario, with the seed that was drawn filled in.
    pub scenario: Scenario,
    pub(super) seed: Seed,
    table: Option<Arc<Table>>,
    pub(super) side_information: Option<SideInformation>,
}

pub struct Session {
    /// The scenario, with the seed that was drawn filled in.
    pub scenario: Scenario,
    pub walk: Walkthrough,
    pub table: Option<Arc<Table>>,
    /// The link to the real servers, or `None` if the servers are simulated in this process.
    pub remote: Option<Arc<RemoteServers>>,
}

/// The data that a demand refers to, as far as the user knows it.
#[derive(Clone, Copy)]
pub(super) enum DataSource<'a> {
    /// Messages of plain symbols, with no table. The number is K.
    Symbols(usize),
    Table(KnownTable<'a>),
}

impl Prepared {
    /// Reads the scenario's table, if any, and builds the queries. `known` is a table already read,
    /// which is reused if the scenario still uses it.
    pub fn new(scenario: Scenario, known: Option<Arc<Table>>, progress: &Progress) -> Result<Self> {
        let field = Field::new(scenario.modulus().0)?;
        let table = match (&scenario.table_file(), known) {
            (Some(source), Some(table))
                if table.source == *source && table.database.field() == field =>
            {
                Some(table)
            }
            (Some(source), _) => Some(Arc::new(Table::read(source, field, progress)?)),
            (None, _) => None,
        };
        let data_source = table.as_deref().map_or(
            DataSource::Symbols(scenario.messages.unwrap_or(0)),
            |table| DataSource::Table(table.into()),
        );
        let prepared = Self::on(data_source, scenario, false, progress)?;
        Ok(Self { table, ..prepared })
    }

    /// Builds the demand and the queries for `data_source`. If `auto_hides` is set or the data is a
    /// table, `auto` picks only a scheme that hides V.
    pub(super) fn on(
        data_source: DataSource,
        scenario: Scenario,
        auto_hides: bool,
        progress: &Progress,
    ) -> Result<Self> {
        let seed = scenario.seed.unwrap_or_else(Seed::fresh);
        let secrets = scenario.secrets(seed);
        let field = Field::new(scenario.modulus().0)?;
        let (messages, table) = match data_source {
            DataSource::Symbols(messages) => (messages, None),
            DataSource::Table(table) => (table.catalogue.columns.len(), Some(table)),
        };
        require!(
            scenario.messages.is_none_or(|stated| stated == messages),
            Messages,
            "the table has K = {messages} messages; leave K out"
        );
        require!(
            table.is_none() || scenario.want.is_guessable(),
            Demand,
            "random coefficients would wrap around q on a table; type a demand such as \"X1 + 2*X2\""
        );
        if let Some(about) = selection::named(&scenario.scheme).map(|scheme| scheme.about()) {
            require!(
                table.is_none() || about.folding != Folding::Parts,
                Scheme,
                "{} shows V, which on a table is scaled to its columns and so gives W away; use the scheme auto",
                about.name
            );
        }
        let (mut labels, mut side_information) = (Labels::default(), None);
        let mut on_table = |table: KnownTable, rows: DecimalRows| -> Result<Demand> {
            let (demand, own) = table.demand(field, &rows)?;
            labels = own;
            Ok(demand)
        };
        let demand = match (&scenario.want, table) {
            (DemandSpec::Typed(rows), Some(table)) => {
                on_table(table, DecimalRows::typed(rows, table.catalogue)?)?
            }
            (DemandSpec::Weights(source), Some(table)) => {
                let conventions = scenario.defaults.conventions();
                on_table(
                    table,
                    DecimalRows::read_weights(source, table.catalogue, conventions, progress)?,
                )?
            }
            (DemandSpec::Typed(rows), None) => Demand::parse(field, messages, rows)?,
            (DemandSpec::Weights(_), None) => refuse!(
                Demand,
                "weights name the columns of a table, and there is none; add --data FILE, or serve one"
            ),
            (
                DemandSpec::Random {
                    support,
                    combinations,
                },
                _,
            ) => {
                let seed = secrets.demand_seed(field, messages, (support, combinations));
                Demand::random(field, messages, *support, *combinations, seed)?
            }
            (DemandSpec::SideInformation { wanted, held }, _) => {
                let asked =
                    [wanted, held].map(|numbers| BTreeSet::from_iter(numbers.iter().copied()));
                let seed = secrets.demand_seed(field, messages, asked);
                let task = SideInformation::new(field, messages, wanted, held, seed)?;
                side_information.insert(task).demand.clone()
            }
        };
        let length = table.map(|table| table.catalogue.rows * table.catalogue.limbs);
        let request = Request::new(scenario.servers, demand.clone())
            .colluding(scenario.tolerance.colluding)
            .silent(scenario.tolerance.silent)
            .lying(scenario.tolerance.lying)
            .scheme(&scenario.scheme)
            .hide_coefficients(scenario.hide_coefficients || auto_hides || table.is_some())
            .prefer_hiding(scenario.defaults > FormatDefaults::First)
            .cheapest_for(length.filter(|_| scenario.defaults > FormatDefaults::First))
            .without(scenario.without.iter().copied())
            .pins(scenario.pins.clone());
        let user = User::drawing(
            &request,
            |setting| secrets.query_seeds(setting, &demand),
            progress,
        )?;
        require!(
            !scenario.hide_coefficients || user.setting().about().promise.hides_coefficients(),
            Scheme,
            "{} does not hide the coefficients; use the scheme auto, or stop hiding them",
            user.scheme()
        );
        scenario.faults.conducts(scenario.servers)?;
        let scenario = Scenario {
            seed: Some(seed),
            ..scenario
        };
        Ok(Self {
            user,
            labels,
            scenario,
            seed,
            table: None,
            side_information,
        })
    }

    /// The number of symbols in each message.
    pub fn length(&self) -> usize {
        let pinned = self
            .scenario
            .database
            .as_ref()
            .and_then(|messages| messages.first())
            .map(Vec::len);
        self.table
            .as_ref()
            .map(|table| table.database.length())
            .or(pinned)
            .unwrap_or(self.user.block_length())
    }

    pub(super) fn database(&self) -> Result<Arc<Database>> {
        let field = self.user.demand().field();
        let messages = self.user.setting().shape.messages();
        match (&self.table, &self.scenario.database) {
            (Some(table), pinned) => {
                require!(
                    pinned.is_none(),
                    Data,
                    "it has both a table and a pinned database; keep one"
                );
                Ok(table.database.clone())
            }
            (None, Some(pinned)) => {
                require!(
                    pinned.len() == messages,
                    Data,
                    "the pinned database must be a list of K = {messages} messages"
                );
                Database::new(field, pinned.clone()).map(Arc::new)
            }
            (None, None) => {
                Database::random(field, messages, self.user.block_length(), self.seed).map(Arc::new)
            }
        }
    }

    /// Has the servers answer, and decodes.
    pub fn run(self, progress: &Progress) -> Result<Session> {
        let database = self.database()?;
        let Self {
            user,
            labels,
            scenario,
            table,
            side_information,
            ..
        } = self;
        let conducts = scenario.faults.conducts(scenario.servers)?;
        let sent = |server: usize, query: &_, answer| conducts[server].apply(server, query, answer);
        let run = Run::watched(user, database.clone(), sent, progress)?.transcript;
        let solution = side_information.map(|task| {
            let held: Vec<Vec<u64>> = task
                .held
                .iter()
                .map(|&message| database.message(message))
                .collect();
            task.solve(run.result(), &held, progress)
        });
        let mut walk = Walkthrough::new(run, labels, solution.transpose()?);
        (walk.provenance, walk.conducts) = (scenario.provenance(), conducts);
        Ok(Session {
            scenario,
            walk,
            table,
            remote: None,
        })
    }
}

impl Session {
    pub fn new(scenario: Scenario, known: Option<Arc<Table>>, progress: &Progress) -> Result<Self> {
        Prepared::new(scenario, known, progress)?.run(progress)
    }

    /// The table's description, whether the user or the real servers hold the table.
    pub fn catalogue(&self) -> Option<&Catalogue> {
        match &self.remote {
            Some(remote) => remote.connection.group.info().table.as_ref(),
            None => self.table.as_ref().map(|table| &table.catalogue),
        }
    }

    /// The scenario with nothing left to `auto` or a default, so that it replays exactly.
    pub fn replayable(&self) -> Scenario {
        let setting = self.walk.setting();
        Scenario {
            scheme: setting.about().name.into(),
            field: Some(setting.field.modulus()),
            ..self.scenario.clone()
        }
    }

    /// The scenario with enough spare servers to survive its faults. It keeps a scheme that was
    /// named, if that can run with them.
    pub fn cured(&self) -> Scenario {
        let cured = self.scenario.with_spares();
        let can_run = |shape: Shape| {
            let criteria = SelectionCriteria::of(shape, self.walk.is_grs_form());
            selection::choose(&self.scenario.scheme, criteria).is_ok()
        };
        let shape = self.walk.setting().shape.with_servers(cured.servers, 1);
        match shape.with_tolerance(cured.tolerance).is_ok_and(can_run) {
            true => Scenario {
                scheme: self.scenario.scheme.clone(),
                ..cured
            },
            false => cured,
        }
    }

    /// The scheme's name for display, such as `modified-grs` or `modified-grs (picked by auto)`.
    pub fn scheme_choice(&self) -> String {
        format!(
            "{}{}",
            self.walk.setting().about().name,
            if self.scenario.is_auto() {
                " (picked by auto)"
            } else {
                ""
            }
        )
    }

    /// The number of results that are left empty because of an empty or NA cell.
    pub fn missing(&self) -> usize {
        self.walk
            .labels
            .readouts
            .iter()
            .flat_map(|readout| &readout.missing)
            .filter(|&&missing| missing)
            .count()
    }

    /// What the user should know about the table and its privacy.
    pub fn notices(&self) -> Vec<String> {
        self.warning().into_iter().chain(self.notes()).collect()
    }

    /// The privacy warning for a table under a scheme that hides only W. With real servers it is
    /// `None`, since [`Self::cautions`] gives that warning.
    pub fn warning(&self) -> Option<String> {
        let setting = self.walk.setting();
        (self.table.is_some() && setting.rests_on_coefficients()).then(|| {
            format!(
                "warning: {} hides W only if V is random and secret, and typed coefficients are guessable; use auto to hide V too",
                setting.about().name
            )
        })
    }

    /// The notes on how the table was read, and on results that are left empty.
    pub fn notes(&self) -> Vec<String> {
        let Some(catalogue) = self.catalogue() else {
            return Vec::new();
        };
        let missing = self.missing();
        let total = self.walk.labels.outputs.len() * catalogue.rows;
        let empty = (missing > 0).then(|| {
            format!(
                "{} of {} left empty, for an empty or NA cell",
                count(missing),
                counted(total, "result")
            )
        });
        self.table
            .iter()
            .flat_map(|table| &table.notices)
            .chain(&self.walk.labels.notices)
            .cloned()
            .chain(empty)
            .map(|notice| format!("note: {notice}"))
            .collect()
    }
}
