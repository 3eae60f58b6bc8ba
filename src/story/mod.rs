//! A run as a list of steps, each naming the cells that it reads and writes.
//!
//! Any step can be told without visiting the others, so going back or jumping costs nothing.

mod answers;
mod audit;
pub mod bounds;
pub mod cell;
pub mod charset;
mod claims;
mod comparison;
mod evidence;
pub mod formula;
mod glossary;
mod labels;
pub mod narration;
pub mod notation;
pub mod note;
mod recipes;
mod sent;
mod server_story;
mod sheet;
mod telling;
mod timeline;
pub mod topic;
mod user_notes;
mod user_story;

pub use self::comparison::{Comparison, Pairing};
pub use self::glossary::{audit_glossary, capacity_glossary, glossary};
pub use self::labels::{Labels, Readout};

use self::server_story::ServerStory;
use self::sheet::Sheet;
pub use self::telling::{LaneView, RowValue, RowView, Shelf, Story};
pub use self::timeline::{Activity, Timeline};
use self::user_story::UserStory;
use crate::algebra::Fraction;
use crate::capacity;
use crate::protocol::exchange::setting::Setting;
use crate::protocol::problem::names::Names;
use crate::protocol::problem::side_information::Solution;
use crate::protocol::roles::run::Run;

/// Whose screen it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Eyes {
    User,
    Server(usize),
}

pub struct Walkthrough {
    pub run: Run,
    pub labels: Labels,
    pub solution: Option<Solution>,
    pub timeline: Timeline,
    /// Theorem 1's bound.
    pub bound: Fraction,
    /// `None` if V is too large to check.
    pub is_mds: Option<bool>,
    /// For each decoded symbol, its place in the decoding order. Empty if that is lane by lane.
    decoding_places: Vec<u32>,
}

impl Walkthrough {
    pub fn new(run: Run, labels: Labels, solution: Option<Solution>) -> Self {
        let user = run.user();
        let order = user.plan.decoding_order().unwrap_or_default();
        let mut decoding_places = vec![0; order.len()];
        for (place, &(lane, index)) in order.iter().enumerate() {
            decoding_places[lane as usize * user.block_length() + index as usize] = place as u32;
        }
        Self {
            timeline: Timeline::new(&user.setting, run.database().length(), solution.is_some()),
            bound: capacity::rate_bound(user.setting.shape),
            is_mds: user.demand.is_mds(),
            decoding_places,
            run,
            labels,
            solution,
        }
    }

    pub fn setting(&self) -> &Setting {
        self.run.user().setting()
    }

    pub fn story(&self, eyes: Eyes) -> Box<dyn Story + '_> {
        match eyes {
            Eyes::User => Box::new(UserStory {
                walk: self,
                sheet: self.sheet(),
            }),
            Eyes::Server(server) => Box::new(self.server_story(server)),
        }
    }

    /// The user's story with X1, X2… for a table's names, so that it holds none of a user's text.
    pub fn unnamed_story(&self) -> Box<dyn Story + '_> {
        static UNNAMED: Names = Names(Vec::new());
        Box::new(UserStory {
            walk: self,
            sheet: Sheet {
                user: self.run.user(),
                names: &UNNAMED,
                typed: &[],
            },
        })
    }

    pub fn is_grs_form(&self) -> bool {
        self.run.user().demand.grs_form().is_some()
    }

    /// `capacity` where the bound is known to be reached, and otherwise `bound`.
    pub fn bound_name(&self) -> &'static str {
        if capacity::tightness(self.setting().shape).is_tight() {
            "capacity"
        } else {
            "bound"
        }
    }

    /// `2/3 = capacity`, or `1/2 < capacity 2/3`.
    pub fn rate_beside_bound(&self) -> String {
        let (rate, name) = (self.run.rate(), self.bound_name());
        match rate.partial_cmp(&self.bound) {
            Some(std::cmp::Ordering::Equal) => format!("{} = {name}", rate.brief()),
            Some(std::cmp::Ordering::Less) => {
                format!("{} < {name} {}", rate.brief(), self.bound.brief())
            }
            _ => format!("{} > {name} {}", rate.brief(), self.bound.brief()),
        }
    }

    /// Whether V is MDS and in GRS form, and what follows from that.
    pub fn demand_form(&self) -> &'static str {
        match (self.is_grs_form(), self.is_mds) {
            (true, _) => {
                "V is in GRS form and so MDS: the GRS step applies, and compact can fetch it."
            }
            (false, Some(true)) => {
                "V is MDS but not in GRS form: the GRS step and compact do not apply."
            }
            (false, Some(false)) => {
                "V is neither MDS nor in GRS form: the GRS step and compact do not apply, and the bound assumes MDS."
            }
            (false, None) => {
                "V is not in GRS form, and too large to check for MDS: the GRS step does not apply."
            }
        }
    }

    fn sheet(&self) -> Sheet<'_> {
        Sheet {
            user: self.run.user(),
            names: &self.labels.names,
            typed: &self.labels.typed,
        }
    }

    /// The only place where a server's story is made, and so the list of all that it can reach.
    fn server_story(&self, server: usize) -> ServerStory<'_> {
        ServerStory {
            setting: self.setting(),
            timeline: &self.timeline,
            names: &self.labels.names,
            database: self.run.database(),
            from_table: !self.labels.names.0.is_empty(),
            server,
            query: &self.run.user().queries[server],
            answer: &self.run.answers()[server],
        }
    }
}
