//! The real user beside a witness, line by line: different secrets, and the same view.

use crate::engine::audit::witness::Witness;
use crate::engine::protocol::problem::database::Names;
use crate::engine::runs::user::User;
use crate::story::notation::formula::Formula;
use crate::story::steps::timeline::{Ending, Timeline};
use crate::story::steps::topic::{SETTING, Topic};
use crate::story::user::working::UserWorking;

/// The most lines of one chapter that are compared. A longer chapter shows only its first ones.
const LINES_EACH: usize = 4;
const ROWS_SEARCHED: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pairing {
    Heading(String),
    Sides(Sides),
}

/// One line, as the real user and the witness have it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sides {
    pub real: Formula,
    pub other: Formula,
    /// Whether the observers see the line. If not, it is each user's secret.
    pub seen: bool,
}

impl Sides {
    pub fn sign(&self) -> char {
        if self.real == self.other { '=' } else { '≠' }
    }
}

pub struct Comparison<'a> {
    real: UserWorking<'a>,
    other: UserWorking<'a>,
    servers: &'a [usize],
    /// The lines that differ, each as its topic, index and the topic's steps. `alike` has the rest.
    differing: Vec<(Topic, usize, usize)>,
    alike: Vec<(Topic, usize, usize)>,
    /// The first sent row that the two users write differently. Each server's list starts there.
    first_row: usize,
}

impl<'a> Comparison<'a> {
    pub fn new(user: &'a User, witness: &'a Witness, names: &'a Names) -> Self {
        let [real, other] = [user, &witness.user].map(|user| UserWorking {
            user,
            names,
            outputs: &[],
        });
        let servers = &witness.servers;
        let timeline = Timeline::new(&user.setting, user.block_length(), Ending::Nothing);
        let is_shown =
            |topic: Topic| topic != SETTING && (topic.is_secret() || !servers.is_empty());
        let chapters = timeline.chapters().filter(|(topic, _)| is_shown(*topic));
        let lines = chapters.flat_map(|(topic, section)| {
            (0..section.lines.min(LINES_EACH)).map(move |line| (topic, line, section.steps))
        });
        let (differing, alike) = lines.partition(|&(topic, line, steps)| {
            real.line(topic, line, steps) != other.line(topic, line, steps)
        });
        let differs = |&row: &u32| {
            servers.first().is_some_and(|&server| {
                real.narrator().row_label(server, row as usize)
                    != other.narrator().row_label(server, row as usize)
            })
        };
        let first_row = user
            .setting
            .layout
            .sent()
            .iter()
            .take(ROWS_SEARCHED)
            .position(differs)
            .unwrap_or(0);
        Self {
            real,
            other,
            servers,
            differing,
            alike,
            first_row,
        }
    }

    /// How many lines a server takes: a heading, then each sent row as written and as sent.
    fn per_server(&self) -> usize {
        1 + 2 * self.real.user.setting.layout.sent().len()
    }

    pub fn count(&self) -> usize {
        2 + self.differing.len() + self.servers.len() * self.per_server() + self.alike.len()
    }

    pub fn pairing(&self, index: usize) -> Pairing {
        let sides = |seen: bool, text: &dyn Fn(&UserWorking) -> Formula| {
            Pairing::Sides(Sides {
                real: text(&self.real),
                other: text(&self.other),
                seen,
            })
        };
        let line = |(topic, line, steps): (Topic, usize, usize)| {
            sides(!topic.is_secret(), &|working| {
                working.line(topic, line, steps)
            })
        };
        let Some(index) = index.checked_sub(1 + self.differing.len()) else {
            return index.checked_sub(1).map_or(
                Pairing::Heading("The secrets that differ".into()),
                |place| line(self.differing[place]),
            );
        };
        if let Some(index) = index.checked_sub(self.servers.len() * self.per_server()) {
            return index
                .checked_sub(1)
                .map_or(Pairing::Heading("All else is alike".into()), |place| {
                    line(self.alike[place])
                });
        }
        let server = self.servers[index / self.per_server()];
        let Some(place) = (index % self.per_server()).checked_sub(1) else {
            return Pairing::Heading(format!(
                "Server {}, from row {}: as written, then as sent",
                server + 1,
                self.first_row + 1
            ));
        };
        let sent = self.real.user.setting.layout.sent();
        let row = sent[(self.first_row + place / 2) % sent.len()] as usize;
        match place % 2 {
            0 => sides(false, &|working| working.narrator().row_label(server, row)),
            _ => sides(true, &|working| working.sent_form(server, row)),
        }
    }
}
