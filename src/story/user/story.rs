//! A run as the user sees it: the cells of its panes. Its notes are in `notes`.

use std::ops::Range;

use super::working::UserWorking;
use crate::engine::algebra::Symbol;
use crate::engine::protocol::contract::plan::Operand;
use crate::engine::protocol::exchange::layout::RowKind;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::roles::conduct::Conduct;
use crate::engine::protocol::roles::losses::Losses;
use crate::engine::wording::count;
use crate::story::notation::formula::{Formula, NameRole, phrase};
use crate::story::pictures::Picture;
use crate::story::pictures::parties::Parties;
use crate::story::server::story::ServerStory;
use crate::story::steps::activity::Activity;
use crate::story::steps::cell::{Cell, Lane};
use crate::story::steps::note::Note;
use crate::story::steps::stop::Stop;
use crate::story::steps::stop_content::StopContent;
use crate::story::steps::story::{LaneView, RowValue, RowView, Story, SymbolPane, value_step};
use crate::story::steps::timeline::Timeline;
use crate::story::steps::topic::Topic;
use crate::story::walkthrough::Walkthrough;

#[derive(Clone, Copy)]
pub struct UserStory<'a> {
    pub walk: &'a Walkthrough,
    pub working: UserWorking<'a>,
}

/// The most characters in the name of an output that labels its own lane.
const SHORT_NAME: usize = 9;

/// A kind of lane, and how many of them are shown.
type Group = (fn(usize) -> Lane, usize);

impl UserStory<'_> {
    pub fn server(&self, server: usize) -> ServerStory<'_> {
        ServerStory {
            names: self.working.names,
            ..self.walk.server_story(server)
        }
    }

    pub fn value(&self, source: Operand) -> Symbol {
        self.walk.run.trace.value(self.setting(), source)
    }

    pub fn losses(&self) -> Option<&Losses> {
        self.walk.run.failure.as_ref().map(|(_, losses)| losses)
    }

    fn row_value(&self, at: usize, server: usize, row: usize) -> RowValue {
        let source = Operand::Row { server, row };
        let timeline = self.timeline();
        let at = at.min(self.walk.horizon());
        let is_repaired = |place: u32| {
            timeline.done(Activity::Repair, at) > place as usize && self.losses().is_none()
        };
        match (
            self.setting().layout.kind(row),
            value_step(self.setting(), timeline, server, row) <= at,
        ) {
            (RowKind::Sent(_), false) => RowValue::Awaited,
            _ if self.is_unwritten(at, row) => RowValue::Awaited,
            (RowKind::Restored(_), false) => RowValue::NotSent,
            (RowKind::Sent(place), true) => match self.said(server, place as usize) {
                said if is_repaired(place) && said != Some(self.mended(server, row)) => {
                    RowValue::Restored(self.mended(server, row))
                }
                said => said.map_or(RowValue::Lost, RowValue::Answer),
            },
            _ if self.losses().is_some_and(|losses| losses.has(source)) => RowValue::Lost,
            _ => RowValue::Restored(self.value(source)),
        }
    }

    pub fn length(&self) -> usize {
        self.walk.run.length()
    }

    /// The positions that are told one by one: the first block, less its padding.
    pub fn first_block(&self) -> usize {
        self.setting().block_length.min(self.length())
    }

    /// The cell that shows an operand. Decoded symbols that need no assembling are in result lanes.
    pub fn cell(&self, source: Operand) -> Cell {
        match source {
            Operand::Row { server, row } => Cell::Row { server, row },
            Operand::Decoded { lane, index } => {
                let lane = if self.setting().assembles {
                    Lane::Decoded(lane)
                } else {
                    Lane::Result(lane)
                };
                Cell::Symbol {
                    lane,
                    column: index,
                }
            }
        }
    }

    /// The groups of lanes in the decoding pane at step `at`, from the top.
    fn groups(&self, at: usize) -> [Group; 5] {
        let Setting {
            lanes,
            assembles,
            shape,
            ..
        } = *self.setting();
        let after = |activity: Activity, lanes: usize| {
            if self.timeline().done(activity, at) > 0 {
                lanes
            } else {
                0
            }
        };
        [
            (
                Lane::Decoded,
                after(Activity::Round, if assembles { lanes } else { 0 }),
            ),
            (Lane::Result, after(Activity::Round, shape.combinations())),
            (Lane::Solved, self.timeline().done(Activity::Solve, at)),
            (
                Lane::Direct,
                after(
                    Activity::Check,
                    self.walk.run.database().map_or(0, |_| shape.combinations()),
                ),
            ),
            (
                Lane::Reading,
                after(Activity::Check, self.walk.labels.readouts.len()),
            ),
        ]
    }

    fn decoding_step(&self, lane: usize, index: usize) -> Option<usize> {
        let flat = lane * self.setting().block_length + index;
        let place = self
            .walk
            .decoding_places
            .get(flat)
            .map_or(flat, |&place| place as usize);
        self.timeline().step(Activity::Decode, place)
    }

    pub fn result_text(&self, symbol: Symbol) -> Formula {
        self.server(0).symbol_text(symbol)
    }

    pub fn lane_label(&self, lane: Lane) -> Formula {
        let (names, result) = (self.working.names, |row: usize| {
            self.working.result_name(row)
        });
        match lane {
            Lane::Message(message) => names.name(message),
            Lane::Decoded(lane) => self.working.narrator().lane_label(lane),
            Lane::Result(row) => result(row),
            Lane::Direct(row) => phrase![result(row), " direct"],
            Lane::Reading(row) => match self.working.outputs.get(row) {
                Some(name) if name.chars().count() <= SHORT_NAME => name.as_str().into(),
                _ if self.walk.labels.readouts[row].own_row == Some(row) => {
                    phrase![result(row), " value"]
                }
                _ => format!("output {}", row + 1).into(),
            },
            Lane::Solved(row) => self
                .walk
                .solution
                .as_ref()
                .map_or(Formula::Pending, |it| names.name(it.wanted[row])),
        }
    }
}

impl Story for UserStory<'_> {
    fn setting(&self) -> &Setting {
        self.walk.setting()
    }

    fn timeline(&self) -> &Timeline {
        &self.walk.timeline
    }

    fn note(&self, at: usize) -> Note {
        self.step_note(at)
    }

    fn pictures(&self, at: usize) -> Vec<Picture> {
        self.all_pictures(at)
    }

    fn stop(&self, stop: Stop) -> StopContent {
        self.stop_content(stop)
    }

    fn reminders(&self, stop: Stop) -> Vec<Picture> {
        self.earlier_pictures(stop)
    }

    fn parties(&self, at: usize) -> Parties {
        self.who_knows_what(at)
    }

    fn wants(&self, role: NameRole) -> bool {
        match role {
            NameRole::Message(message) => self
                .working
                .user
                .demand
                .support()
                .binary_search(&message)
                .is_ok(),
            NameRole::Function(function) => {
                self.working.narrator().wanted_function() == Some(function)
            }
            NameRole::SuperMessage(_) => false,
        }
    }

    fn knows(&self, _topic: Topic) -> bool {
        true
    }

    fn line_text(&self, topic: Topic, index: usize, steps_done: usize) -> Formula {
        self.working.line(topic, index, steps_done)
    }

    fn servers(&self) -> Range<usize> {
        0..self.setting().shape.servers()
    }

    fn conduct(&self, server: usize) -> Conduct {
        self.walk.conducts[server]
    }

    fn rows_before(&self, rows: usize) -> usize {
        rows
    }

    fn row(&self, at: usize, server: usize, row: usize) -> RowView {
        let layout = &self.setting().layout;
        let round = layout.round_of(row);
        RowView {
            cell: Cell::Row { server, row },
            round,
            opens_round: layout.round(round).start == row,
            label: match self.is_unwritten(at, row) {
                true => Formula::Pending,
                false => self.working.narrator().row_label(server, row),
            },
            value: self.row_value(at, server, row),
        }
    }

    fn sent_form(&self, server: usize, row: usize) -> Option<Formula> {
        matches!(self.setting().layout.kind(row), RowKind::Sent(_))
            .then(|| self.working.sent_form(server, row))
    }

    fn rule_form(&self, row: usize) -> Option<Formula> {
        self.working.narrator().rule_label(row)
    }

    fn rule_picture(&self, at: usize) -> Option<Picture> {
        let timeline = self.timeline();
        let (section, step) = timeline.locate(at);
        if section.activity != Activity::Table || timeline.is_half_written(at) {
            return None;
        }
        let (round, _) = timeline.written_at(step);
        self.working
            .narrator()
            .rule_picture(round)
            .map(Picture::Grid)
    }

    fn lane_count(&self, at: usize, symbol_pane: SymbolPane) -> usize {
        match symbol_pane {
            SymbolPane::Database => self.server(0).lane_count(at, symbol_pane),
            SymbolPane::Decoding => self.groups(at).iter().map(|(_, lanes)| lanes).sum(),
        }
    }

    fn lane(&self, at: usize, symbol_pane: SymbolPane, mut index: usize) -> LaneView {
        let mut lane = Lane::Message(index);
        for (kind, lanes) in self
            .groups(at)
            .into_iter()
            .filter(|_| symbol_pane == SymbolPane::Decoding)
        {
            if index < lanes {
                lane = kind(index);
                break;
            }
            index -= lanes;
        }
        let length = if let Lane::Decoded(_) = lane {
            self.setting().block_length
        } else {
            self.length()
        };
        LaneView {
            lane,
            label: self.lane_label(lane),
            length,
        }
    }

    fn place_of(&self, at: usize, lane: Lane) -> Option<(SymbolPane, usize)> {
        let (Lane::Decoded(index)
        | Lane::Result(index)
        | Lane::Solved(index)
        | Lane::Direct(index)
        | Lane::Reading(index)) = lane
        else {
            return self.server(0).place_of(at, lane);
        };
        let groups = self.groups(at);
        let group = groups
            .iter()
            .position(|&(kind, lanes)| kind(index) == lane && index < lanes)?;
        Some((
            SymbolPane::Decoding,
            groups[..group]
                .iter()
                .map(|(_, lanes)| lanes)
                .sum::<usize>()
                + index,
        ))
    }

    fn symbol(&self, at: usize, lane: Lane, column: usize) -> Option<String> {
        self.symbol_step(lane, column).filter(|&step| step <= at)?;
        let Walkthrough {
            run,
            labels,
            solution,
            ..
        } = self.walk;
        let is_lost = self.losses().is_some_and(|losses| match lane {
            Lane::Decoded(lane) => losses.has(Operand::Decoded {
                lane,
                index: column,
            }),
            Lane::Result(row) => losses.has_result(row, column),
            Lane::Solved(_) | Lane::Reading(_) => true,
            Lane::Message(_) | Lane::Direct(_) => false,
        });
        // A wrong symbol is not marked until the check has found it.
        let is_wrong = |row: usize| {
            self.timeline().done(Activity::Check, at) > 0
                && run
                    .direct(row, column)
                    .is_some_and(|truth| truth != run.result()[row][column])
        };
        Some(
            match lane {
                _ if is_lost => "?".into(),
                Lane::Result(row) if is_wrong(row) => {
                    phrase![self.result_text(run.result()[row][column]), "!"]
                }
                Lane::Message(message) => self.server(0).database_symbol(message, column),
                Lane::Decoded(lane) => self.result_text(self.value(Operand::Decoded {
                    lane,
                    index: column,
                })),
                Lane::Result(row) => self.result_text(run.result()[row][column]),
                Lane::Direct(row) => self.result_text(run.direct(row, column)?),
                Lane::Solved(row) => solution.as_ref()?.messages[row][column].into(),
                // A number stands under its last limb.
                Lane::Reading(_) if !(column + 1).is_multiple_of(labels.limbs()) => "→".into(),
                Lane::Reading(row) => labels.readouts[row]
                    .text(run.result(), column / labels.limbs())
                    .map_or("NA".into(), Formula::Figure),
            }
            .to_string(),
        )
    }

    fn tally(&self, at: usize) -> String {
        let timeline = self.timeline();
        let downloaded = timeline.done(Activity::Answer, at);
        let blocks = timeline.blocks;
        let mut parts: Vec<String> = Vec::new();
        if let Some(section) = timeline
            .find(Activity::Decode.key())
            .filter(|section| section.done(at) > 0)
        {
            parts.push(format!(
                "{} of {} decoded",
                count(section.done(at)),
                count(section.steps)
            ));
        }
        parts.extend((downloaded > 0).then(|| format!("{} downloaded", count(downloaded))));
        // The steps tell one block. Once the others are in, the counts are totals.
        match timeline.blocks_done(at) {
            1 if blocks == 1 || parts.is_empty() => {}
            1 => parts[0].insert_str(0, "first block: "),
            done if done < blocks => {
                parts = vec![format!(
                    "{} of {} blocks decoded",
                    count(done),
                    count(blocks)
                )]
            }
            _ => {
                parts = vec![format!(
                    "in all: {} wanted, {} downloaded",
                    count(self.walk.run.wanted()),
                    count(self.walk.run.downloaded())
                )]
            }
        }
        if timeline.done(Activity::Check, at) > 0 && self.walk.trouble().is_some() {
            let lost = self.walk.run.lost();
            let wrong = self.walk.run.mismatches().unwrap_or(0);
            let kinds = [(lost, "lost (?)"), (wrong, "wrong (!)")]
                .into_iter()
                .filter(|(symbols, _)| *symbols > 0);
            return Vec::from_iter(
                kinds.map(|(symbols, kind)| format!("{} {kind}", count(symbols))),
            )
            .join(", ");
        }
        if timeline.done(Activity::Rate, at) > 0 {
            return format!("rate {}", self.walk.rate_beside_bound());
        }
        parts.join(", ")
    }

    fn inspect(&self, at: usize, cell: Cell) -> Note {
        self.cell_note(at, cell)
    }

    fn symbol_step(&self, lane: Lane, column: usize) -> Option<usize> {
        let (timeline, first_block) = (self.timeline(), self.first_block());
        match lane {
            Lane::Message(_) => Some(0),
            Lane::Decoded(lane) => self.decoding_step(lane, column),
            Lane::Result(_) if column >= first_block => timeline.block_step(column / first_block),
            Lane::Result(row) => timeline
                .step(Activity::Assemble, row * first_block + column)
                .or_else(|| self.decoding_step(row, column)),
            Lane::Solved(row) => timeline.step(Activity::Solve, row),
            Lane::Direct(_) | Lane::Reading(_) => timeline.step(Activity::Check, 0),
        }
    }
}
