//! A run as one server sees it. The type can reach no secret, and no other server's query.

use std::ops::Range;

use crate::engine::algebra::Symbol;
use crate::engine::protocol::exchange::query::Query;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::database::{Database, Names};
use crate::engine::protocol::roles::conduct::Conduct;
use crate::story::audit::quick::QuickAudit;
use crate::story::converse::{bound_note, bound_picture};
use crate::story::notation::formula::Formula;
use crate::story::notation::sent::{public_line, sent_form};
use crate::story::pictures::grid::Grid;
use crate::story::pictures::parties::{Parties, Party};
use crate::story::pictures::rate_bars::RateBars;
use crate::story::pictures::{Picture, public};
use crate::story::steps::activity::Activity;
use crate::story::steps::cell::{Cell, Lane};
use crate::story::steps::note::Note;
use crate::story::steps::stop::Stop;
use crate::story::steps::stop_content::StopContent;
use crate::story::steps::story::{
    LaneView, RowValue, RowView, Story, SymbolPane, unsent_note, value_step,
};
use crate::story::steps::timeline::Timeline;
use crate::story::steps::topic::{FUNCTIONS, PUBLIC, Phase, SETTING, Topic, VECTORS};

#[derive(Clone, Copy)]
pub struct ServerStory<'a> {
    pub setting: &'a Setting,
    pub timeline: &'a Timeline,
    pub names: &'a Names,
    /// The database, or `None` when a user without a copy looks at a real server's view.
    pub database: Option<&'a Database>,
    /// The length of each message, in symbols.
    pub length: usize,
    /// Whether the database's symbols stand for signed numbers.
    pub from_table: bool,
    /// How many positions one number of a table takes.
    pub limbs: usize,
    pub server: usize,
    /// This server's conduct. The story knows no other server's.
    pub conduct: Conduct,
    pub query: &'a Query,
    /// The server's answer: at least its first block, or empty until it has answered.
    pub answer: &'a [Symbol],
    /// The server's audit of its own query, if one is at hand.
    pub quick_audit: Option<&'a QuickAudit>,
}

impl ServerStory<'_> {
    pub fn is_asked(&self) -> bool {
        self.setting.rows_sent(self.server) > 0
    }

    pub fn name(&self) -> String {
        format!("Server {}", self.server + 1)
    }

    /// The picture of a step that every party sees alike.
    pub fn shared_picture(&self, at: usize, wanted: Option<usize>) -> Option<Grid> {
        let (section, step) = self.timeline.locate(at);
        let done = |topic: Topic| self.timeline.done(Activity::Chapter(topic), at);
        match section.activity {
            Activity::Chapter(topic) if topic.phase == Phase::Functions => {
                public::decoys(self.query, self.names, done(FUNCTIONS), step, wanted)
            }
            Activity::Chapter(_) if section.phase < Phase::Send && done(VECTORS) > 0 => {
                public::vectors(self.query, self.names, done(VECTORS))
            }
            Activity::Answer
                if self.setting.answerer(step).0 == self.server
                    && self.conduct != Conduct::Silent =>
            {
                self.answer_picture(self.setting.answerer(step).1)
            }
            _ => None,
        }
    }

    /// The picture of what step `at` does, if this server sees any of it.
    pub fn own_picture(&self, at: usize) -> Option<Picture> {
        let setting = self.setting;
        match self.timeline.locate(at).0.activity {
            Activity::Rate => Some(Picture::RateBars(RateBars::new(setting, self.length, &[]))),
            Activity::Bound => Some(bound_picture(setting, self.names, None)),
            _ if self.is_asked() => self.shared_picture(at, None).map(Picture::Grid),
            _ => None,
        }
    }

    /// Who knows what at step `at`, and then the pictures of the milestones before it.
    fn earlier_pictures(&self, at: usize) -> Vec<Picture> {
        let earlier = self.timeline.milestones(at);
        let earlier = earlier.filter_map(|step| self.own_picture(step));
        [Picture::Parties(self.parties(at))]
            .into_iter()
            .chain(earlier)
            .collect()
    }

    pub fn database_symbol(&self, message: usize, position: usize) -> Formula {
        self.database.map_or(Formula::Pending, |database| {
            self.symbol_text(database.symbol(message, position))
        })
    }

    /// Writes a symbol of a message or the result: as a signed number if the database is a table.
    pub fn symbol_text(&self, symbol: Symbol) -> Formula {
        if self.from_table {
            Formula::Number(self.setting.field.centred(symbol).into())
        } else {
            symbol.into()
        }
    }
}

impl Story for ServerStory<'_> {
    fn setting(&self) -> &Setting {
        self.setting
    }

    fn timeline(&self) -> &Timeline {
        self.timeline
    }

    fn note(&self, at: usize) -> Note {
        let (section, step) = self.timeline.locate(at);
        let (answerer, place) = self.setting.answerer(step);
        match section.activity {
            Activity::Chapter(topic) if self.knows(topic) => {
                self.chapter_note(topic, section, step)
            }
            Activity::Send if self.is_asked() => {
                self.send_note(&format!("{} receives", self.name()))
            }
            Activity::Rate => Note::new(
                "The rate",
                "A server can count the rate too: it follows from the sizes, which are public.",
            ),
            Activity::Bound => bound_note(self.setting),
            Activity::Round if self.is_asked() => self.round_note(step),
            Activity::Answer
                if answerer == self.server
                    && self.answer.is_empty()
                    && self.conduct != Conduct::Silent =>
            {
                unsent_note(section)
            }
            Activity::Answer if answerer == self.server => self.answer_note(
                place,
                "It works out this row on its database, and returns one symbol.".into(),
            ),
            activity => self.idle_note(activity),
        }
    }

    fn pictures(&self, at: usize) -> Vec<Picture> {
        let own = self.own_picture(at).into_iter();
        own.chain(self.earlier_pictures(at)).collect()
    }

    fn stop(&self, stop: Stop) -> StopContent {
        self.stop_content(stop)
    }

    fn reminders(&self, stop: Stop) -> Vec<Picture> {
        self.earlier_pictures(stop.at())
    }

    fn parties(&self, at: usize) -> Parties {
        let own = Party::new(
            self.setting,
            self.timeline,
            at,
            (self.server, self.conduct),
            self.traffic(at, self.server),
        );
        Parties::public(
            self.setting,
            self.timeline,
            self.names,
            at,
            std::iter::once(own),
        )
    }

    fn knows(&self, topic: Topic) -> bool {
        topic == SETTING || (self.is_asked() && PUBLIC.contains(&topic))
    }

    fn line_text(&self, topic: Topic, index: usize, _steps_done: usize) -> Formula {
        public_line(self.setting, self.query, self.names, topic, index)
    }

    fn servers(&self) -> Range<usize> {
        self.server..self.server + 1
    }

    fn conduct(&self, _server: usize) -> Conduct {
        self.conduct
    }

    fn rows_before(&self, rows: usize) -> usize {
        self.query.layout.sent_before(rows)
    }

    fn row(&self, at: usize, _server: usize, index: usize) -> RowView {
        let layout = &self.query.layout;
        let row = layout.sent()[index] as usize;
        let round = layout.round_of(row);
        let answered = value_step(self.setting, self.timeline, self.server, row) <= at;
        RowView {
            cell: Cell::Row {
                server: self.server,
                row,
            },
            round,
            opens_round: layout.sent_before(layout.round(round).start) == index,
            label: sent_form(self.query, self.names, row),
            value: match (answered, self.answer.get(index)) {
                (true, Some(&symbol)) => RowValue::Answer(symbol),
                (true, None) if self.conduct == Conduct::Silent => RowValue::Lost,
                _ => RowValue::Awaited,
            },
        }
    }

    fn lane_count(&self, _at: usize, symbol_pane: SymbolPane) -> usize {
        if symbol_pane == SymbolPane::Database && self.database.is_some() {
            self.setting.shape.messages()
        } else {
            0
        }
    }

    fn lane(&self, _at: usize, _symbol_pane: SymbolPane, index: usize) -> LaneView {
        LaneView {
            lane: Lane::Message(index),
            label: self.names.name(index),
            length: self.length,
        }
    }

    fn place_of(&self, _at: usize, lane: Lane) -> Option<(SymbolPane, usize)> {
        if let (Lane::Message(message), Some(_)) = (lane, self.database) {
            Some((SymbolPane::Database, message))
        } else {
            None
        }
    }

    fn symbol(&self, _at: usize, lane: Lane, column: usize) -> Option<String> {
        if let Lane::Message(message) = lane {
            Some(self.database_symbol(message, column).to_string())
        } else {
            None
        }
    }

    fn tally(&self, _at: usize) -> String {
        String::new()
    }

    fn inspect(&self, at: usize, cell: Cell) -> Note {
        match cell {
            Cell::Symbol {
                lane: Lane::Message(message),
                column,
            } => {
                let name = self.names.name(message).at(column);
                Note::new(
                    &name,
                    "A symbol of the database. Every server holds it from the start, and the user does not.",
                )
                .showing(name.equals(self.database_symbol(message, column)))
            }
            Cell::Row { server, row }
                if value_step(self.setting, self.timeline, server, row) > at =>
            {
                let round = self.query.layout.round_of(row) + 1;
                Note::new(
                    "A row",
                    format!("It came from the user in round {round}, and is not answered yet."),
                )
                .showing(sent_form(self.query, self.names, row))
            }
            _ => self
                .origin(at, cell)
                .map(|step| self.note(step))
                .unwrap_or_default(),
        }
    }

    fn symbol_step(&self, _lane: Lane, _column: usize) -> Option<usize> {
        Some(0)
    }
}
