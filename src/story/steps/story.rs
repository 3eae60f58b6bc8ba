//! What a screen can ask of a run, as one party sees it. `at` is the current step, from 0.

use std::ops::Range;

use itertools::Itertools;

use super::activity::{Activity, Section};
use super::cell::{Cell, Lane};
use super::note::Note;
use super::stop::Stop;
use super::stop_content::StopContent;
use super::timeline::Timeline;
use super::topic::{DEMAND, Topic};
use crate::engine::algebra::Symbol;
use crate::engine::protocol::exchange::layout::RowKind;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::roles::conduct::Conduct;
use crate::story::notation::formula::{Formula, NameRole};
use crate::story::pictures::Picture;
use crate::story::pictures::parties::Parties;

#[derive(Clone, Debug)]
pub struct LineView {
    pub cell: Cell,
    pub text: Formula,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowValue {
    Awaited,
    Answer(Symbol),
    NotSent,
    Restored(Symbol),
    /// The row has no value, because a server is silent.
    Lost,
}

#[derive(Clone, Debug)]
pub struct RowView {
    pub cell: Cell,
    pub round: usize,
    pub opens_round: bool,
    pub label: Formula,
    pub value: RowValue,
}

/// One of the two panes that show lanes of symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolPane {
    Decoding,
    Database,
}

#[derive(Clone, Debug)]
pub struct LaneView {
    pub lane: Lane,
    pub label: Formula,
    pub length: usize,
}

pub trait Story {
    fn setting(&self) -> &Setting;

    fn timeline(&self) -> &Timeline;

    fn note(&self, at: usize) -> Note;

    /// The pictures for step `at`: its own first, then others for a screen that has room for them.
    fn pictures(&self, at: usize) -> Vec<Picture>;

    fn stop(&self, stop: Stop) -> StopContent;

    /// Pictures that a large screen shows beside a stop's own, the most useful first.
    fn reminders(&self, stop: Stop) -> Vec<Picture>;

    fn parties(&self, at: usize) -> Parties;

    /// Whether this party knows that the function or message is wanted.
    fn wants(&self, _hue: NameRole) -> bool {
        false
    }

    /// This party's chapters in the order of their lines: the secret ones, then the public ones.
    fn chapters(&self) -> Vec<(Topic, &Section)> {
        let known = self
            .timeline()
            .chapters()
            .filter(|(topic, _)| self.knows(*topic));
        known
            .sorted_by_key(|(topic, _)| !topic.is_secret())
            .collect()
    }

    /// Whether this party ever has the topic's lines.
    fn knows(&self, topic: Topic) -> bool;

    fn line_text(&self, topic: Topic, index: usize, steps_done: usize) -> Formula;

    /// The servers whose tables this party has.
    fn servers(&self) -> Range<usize>;

    /// Whether one of this party's `servers` is honest, silent or lying.
    fn conduct(&self, server: usize) -> Conduct;

    /// How many of the layout's first `rows` rows are in this party's copy of a server's table.
    fn rows_before(&self, rows: usize) -> usize;

    fn row(&self, at: usize, server: usize, index: usize) -> RowView;

    /// The row as the server received it, or `None` if it was not sent or is in that form already.
    fn sent_form(&self, _server: usize, _index: usize) -> Option<Formula> {
        None
    }

    /// The row with its positions named by the rule of the paper's Table I, if the scheme uses it.
    fn rule_form(&self, _index: usize) -> Option<Formula> {
        None
    }

    /// The grid of that rule's positions, if step `at` completes a round of the table.
    fn rule_picture(&self, _at: usize) -> Option<Picture> {
        None
    }

    fn lane_count(&self, at: usize, symbol_pane: SymbolPane) -> usize;

    fn lane(&self, at: usize, symbol_pane: SymbolPane, index: usize) -> LaneView;

    /// The pane that holds a lane and the lane's index there, if it is shown by step `at`.
    fn place_of(&self, at: usize, lane: Lane) -> Option<(SymbolPane, usize)>;

    /// The text of a lane's symbol, or `None` before the step that writes it.
    fn symbol(&self, at: usize, lane: Lane, column: usize) -> Option<String>;

    /// The decoding pane's running count.
    fn tally(&self, at: usize) -> String;

    /// A note on where a line, row or symbol came from.
    fn inspect(&self, at: usize, cell: Cell) -> Note;

    /// The step that writes a symbol, which may be still to come.
    fn symbol_step(&self, lane: Lane, column: usize) -> Option<usize>;

    /// The last step so far that wrote a line, row or symbol.
    fn origin(&self, at: usize, cell: Cell) -> Option<usize> {
        let (timeline, layout) = (self.timeline(), &self.setting().layout);
        match cell {
            Cell::Lines { key, start, .. } => Some(timeline.find(key)?.last_writer(start).min(at)),
            Cell::Row { server, row } => Some(value_step(self.setting(), timeline, server, row))
                .filter(|&step| step <= at)
                .or_else(|| timeline.round_step(layout.round_of(row), self.knows(DEMAND)))
                .map(|step| step.min(at)),
            Cell::Symbol { lane, column } => {
                self.symbol_step(lane, column).filter(|&step| step <= at)
            }
            Cell::Round { .. } | Cell::Lane(_) => None,
        }
    }

    fn line_count(&self, at: usize) -> usize {
        self.chapters()
            .iter()
            .map(|(_, section)| section.lines_shown(at))
            .sum()
    }

    fn line(&self, at: usize, mut index: usize) -> Option<LineView> {
        for (topic, section) in self.chapters() {
            if index < section.lines_shown(at) {
                let text = self.line_text(topic, index, section.done(at));
                return Some(LineView {
                    cell: topic.line(index),
                    text,
                });
            }
            index -= section.lines_shown(at);
        }
        None
    }

    /// The index of a topic's line among all of this party's lines.
    fn line_index(&self, at: usize, key: &str, line: usize) -> usize {
        let earlier = self
            .chapters()
            .into_iter()
            .take_while(|(topic, _)| topic.key != key);
        earlier
            .map(|(_, section)| section.lines_shown(at))
            .sum::<usize>()
            + line
    }

    fn row_count(&self, at: usize, server: usize) -> usize {
        let rounds = self.timeline().rounds_shown(at, self.knows(DEMAND));
        let (setting, layout) = (self.setting(), &self.setting().layout);
        if rounds == 0 || server >= setting.asked_servers() {
            return 0;
        }
        // The layout has room for the longest list of rows.
        let own = setting.rows_sent(server) + layout.restored().len();
        self.rows_before(layout.round(rounds - 1).end).min(own)
    }

    /// How many rows a server has been sent, and how many of them it has answered.
    fn traffic(&self, at: usize, server: usize) -> (usize, usize) {
        let layout = &self.setting().layout;
        let rounds = self.timeline().done(Activity::Round, at);
        if rounds == 0 || server >= self.setting().asked_servers() {
            return (0, 0);
        }
        let each = self.setting().rows_sent(server);
        let answered = self
            .timeline()
            .done(Activity::Answer, at)
            .saturating_sub(self.setting().rows_sent_before(server))
            .min(if self.conduct(server) == Conduct::Silent {
                0
            } else {
                each
            });
        let sent = layout.sent_before(layout.round(rounds - 1).end);
        (sent.min(each), answered)
    }
}

/// The step at which a row is answered or restored. A spare's unsent row is never needed, and gets
/// a step past every other.
pub fn value_step(setting: &Setting, timeline: &Timeline, server: usize, row: usize) -> usize {
    let layout = &setting.layout;
    let step = match layout.kind(row) {
        RowKind::Sent(place) => timeline.step(
            Activity::Answer,
            setting.rows_sent_before(server) + place as usize,
        ),
        RowKind::Restored(_) if server >= setting.decoded_servers() => None,
        RowKind::Restored(place) => timeline.step(
            Activity::Restore,
            server * layout.restored().len() + place as usize,
        ),
    };
    step.unwrap_or(usize::MAX)
}

/// The note for a step that cannot be shown until the servers have answered.
pub fn unsent_note(section: &Section) -> Note {
    Note::new(
        section.phase.name(),
        "This step needs the answers, and nothing has been sent yet.",
    )
}
