//! A run, together with all that is needed to show its steps.

use std::sync::Arc;

use super::audit::kept::KeptAudits;
use super::claims::Provenance;
use super::server::story::ServerStory;
use super::steps::timeline::{Ending, Timeline};
use crate::engine::capacity::Bound;
use crate::engine::protocol::exchange::cost::Cost;
use crate::engine::protocol::exchange::query::Answer;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::side_information::Solution;
use crate::engine::protocol::roles::conduct::Conduct;
use crate::engine::runs::transcript::Transcript;
use crate::engine::wording::{count, counted};
use crate::network::client::sender::QuerySender;
use crate::network::link_state::LinkState;
use crate::table::database::labels::Labels;
use crate::table::database::weight_check::WeightCheck;

pub struct Walkthrough {
    pub run: Transcript,
    pub labels: Labels,
    pub solution: Option<Solution>,
    pub provenance: Provenance,
    /// The connections to real servers, or `None` if the servers run in this process.
    pub links: Option<Arc<QuerySender>>,
    /// Each server's conduct: as it was set in this process, or as found for a real server.
    pub conducts: Vec<Conduct>,
    pub timeline: Timeline,
    /// The upper bound on the rate of any scheme with this run's kind of privacy.
    pub bound: Bound,
    /// Whether V is MDS, or `None` if it is too large to check.
    pub is_mds: Option<bool>,
    /// For each decoded symbol, its place in the decoding order. Empty if that is lane by lane.
    pub(super) decoding_places: Vec<u32>,
    /// How the written numbers compare with a file's weights, if the user has the table to check by.
    pub weight_check: Option<WeightCheck>,
    pub(super) audits: KeptAudits,
}

impl Walkthrough {
    pub fn new(run: Transcript, labels: Labels, solution: Option<Solution>) -> Self {
        let user = run.user();
        let order = user.plan.recipes().decoding_order().unwrap_or_default();
        let mut decoding_places = vec![0; order.len()];
        for (place, &(lane, index)) in order.iter().enumerate() {
            decoding_places[lane as usize * user.block_length() + index as usize] = place as u32;
        }
        let mut conducts = vec![Conduct::Honest; user.setting.shape.servers()];
        run.silent()
            .into_iter()
            .for_each(|server| conducts[server] = Conduct::Silent);
        run.lying
            .iter()
            .for_each(|&server| conducts[server] = Conduct::Lying);
        let ending = match solution {
            Some(_) => Ending::Solve,
            None if labels.outputs.is_empty() => Ending::Nothing,
            None => Ending::Plot,
        };
        let checkable = run.database().filter(|_| run.failure.is_none());
        let weight_check = checkable.and_then(|database| {
            WeightCheck::of(&labels.given, &labels.readouts, database, run.result())
        });
        Self {
            conducts,
            weight_check,
            timeline: Timeline::new(&user.setting, run.length(), ending),
            bound: Bound::of(user.setting.privacy(), user.setting.shape),
            is_mds: user.demand.is_mds(),
            provenance: Provenance::default(),
            links: None,
            decoding_places,
            audits: KeptAudits::new(user.setting.shape.servers()),
            run,
            labels,
            solution,
        }
    }

    pub fn setting(&self) -> &Setting {
        self.run.user().setting()
    }

    /// How many rows the user's result has. A number that is cut into limbs takes several
    /// positions, but one row.
    pub fn result_rows(&self) -> usize {
        self.run.length() / self.labels.limbs()
    }

    /// How many columns the user's result has: a table's outputs, or else L.
    pub fn outputs(&self) -> usize {
        match self.labels.outputs.len() {
            0 => self.setting().shape.combinations(),
            outputs => outputs,
        }
    }

    /// A clause on how the written numbers compare with a file's weights, if they were compared.
    pub fn weight_agreement(&self) -> Option<String> {
        let WeightCheck { rows, wrong } = self.weight_check?;
        let compared = rows * self.outputs();
        let sampled = if rows < self.result_rows() {
            "sampled number"
        } else {
            "number"
        };
        Some(format!(
            "the file's own weights agree, to a millionth, in {} of {}",
            count(compared - wrong),
            counted(compared, sampled)
        ))
    }

    /// The last step that can be shown so far. Later steps wait for the real servers' answers.
    pub fn horizon(&self) -> usize {
        match self.run.is_answered() {
            true => self.timeline.last(),
            false => self.timeline.sending() - 1,
        }
    }

    /// Whether a real server's answer is awaited right now.
    pub fn is_waiting(&self) -> bool {
        self.links
            .iter()
            .flat_map(|it| it.links())
            .any(|link| link.state == LinkState::Waiting)
    }

    pub fn is_grs_form(&self) -> bool {
        self.run.user().demand.grs_form().is_some()
    }

    pub fn cost(&self) -> Cost {
        Cost::of(self.setting(), self.run.user().queries(), self.run.length())
    }

    /// The run's privacy claim, followed by its caveats.
    pub fn privacy(&self) -> Vec<String> {
        let (provenance, setting) = (self.provenance, self.setting());
        [vec![provenance.claim(setting)], provenance.caveats(setting)].concat()
    }

    /// A sentence on whether V is in GRS form, and another if it is not MDS, explaining each term.
    pub fn demand_form(&self) -> &'static str {
        match (self.is_grs_form(), self.is_mds) {
            (true, _) => {
                "V is in GRS form: each row is the one above times a different number in each column."
            }
            (false, Some(false)) => {
                "V is not in GRS form (each row the one above times a different number in each column). Some L columns are dependent, so it is not MDS, as the bound assumes."
            }
            (false, _) => {
                "V is not in GRS form (each row the one above times a different number in each column)."
            }
        }
    }

    /// Builds a server's story. A walkthrough builds one nowhere else, so the fields here, and an
    /// audit of the server's own query, are all that a server's view can reach.
    pub(super) fn server_story(&self, server: usize) -> ServerStory<'_> {
        ServerStory {
            setting: self.setting(),
            timeline: &self.timeline,
            names: &self.labels.names,
            database: self.run.database(),
            length: self.run.length(),
            from_table: !self.labels.names.0.is_empty(),
            limbs: self.labels.limbs(),
            server,
            conduct: self.conducts[server],
            query: &self.run.user().queries[server],
            answer: self.run.answers().get(server).map_or(&[], Answer::symbols),
            quick_audit: None,
        }
    }
}
