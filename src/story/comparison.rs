//! The real user beside a witness, line by line: different secrets, and the same view.

use super::formula::Formula;
use super::sent::PUBLIC;
use super::sheet::Sheet;
use super::timeline::Timeline;
use super::topic::{SETTING, Topic};
use crate::privacy::Witness;
use crate::protocol::problem::names::Names;
use crate::protocol::roles::user::User;

/// A chapter with more lines shows only its first ones.
const LINES_EACH: usize = 16;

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
    /// Whether the observers get it, or only each user knows it.
    pub seen: bool,
}

impl Sides {
    pub fn sign(&self) -> char {
        if self.real == self.other { '=' } else { '≠' }
    }
}

pub struct Comparison<'a> {
    real: Sheet<'a>,
    other: Sheet<'a>,
    servers: &'a [usize],
    /// Each is a topic, a line and the topic's steps. The secret ones come first.
    lines: Vec<(Topic, usize, usize)>,
    secret_lines: usize,
}

impl<'a> Comparison<'a> {
    pub fn new(user: &'a User, witness: &'a Witness, names: &'a Names) -> Self {
        let [real, other] = [user, &witness.user].map(|user| Sheet {
            user,
            names,
            typed: &[],
        });
        let (servers, timeline) = (
            &witness.servers,
            Timeline::new(&user.setting, user.block_length(), false),
        );
        let chapters = timeline.chapters().filter(|(topic, _)| *topic != SETTING);
        let lines = chapters.flat_map(|(topic, section)| {
            (0..section.lines.min(LINES_EACH)).map(move |line| (topic, line, section.steps))
        });
        let (mut seen, mut lines): (Vec<_>, Vec<_>) =
            lines.partition(|(topic, ..)| PUBLIC.contains(topic));
        let secret_lines = lines.len();
        if !servers.is_empty() {
            lines.append(&mut seen);
        }
        Self {
            real,
            other,
            servers,
            lines,
            secret_lines,
        }
    }

    /// A heading, then each sent row twice: as the user writes it and as it is sent.
    fn per_server(&self) -> usize {
        1 + 2 * self.real.user.setting.layout.sent().len()
    }

    pub fn count(&self) -> usize {
        self.preamble() + self.servers.len() * self.per_server()
    }

    fn preamble(&self) -> usize {
        self.lines.len() + 1 + usize::from(self.lines.len() > self.secret_lines)
    }

    pub fn pairing(&self, index: usize) -> Pairing {
        let both = |text: &dyn Fn(&Sheet) -> Formula| (text(&self.real), text(&self.other));
        let line = |(topic, line, steps): (Topic, usize, usize)| {
            both(&|sheet| sheet.line(topic, line, steps))
        };
        let secret = |(real, other): (Formula, Formula)| {
            Pairing::Sides(Sides {
                real,
                other,
                seen: false,
            })
        };
        let seen = |(real, other): (Formula, Formula)| {
            Pairing::Sides(Sides {
                real,
                other,
                seen: true,
            })
        };
        let Some(index) = index.checked_sub(self.preamble()) else {
            return match index {
                0 => Pairing::Heading("The secrets".into()),
                _ if index <= self.secret_lines => secret(line(self.lines[index - 1])),
                _ if index == self.secret_lines + 1 => {
                    Pairing::Heading("What the servers are sent and compute".into())
                }
                _ => seen(line(self.lines[index - 2])),
            };
        };
        let server = self.servers[index / self.per_server()];
        let Some(place) = (index % self.per_server()).checked_sub(1) else {
            return Pairing::Heading(format!(
                "Server {}: each secret row, then as it is sent",
                server + 1
            ));
        };
        let row = self.real.user.setting.layout.sent()[place / 2] as usize;
        match place % 2 {
            0 => secret(both(&|sheet| sheet.narrator().row_label(server, row))),
            _ => seen(both(&|sheet| sheet.sent_form(server, row))),
        }
    }
}
