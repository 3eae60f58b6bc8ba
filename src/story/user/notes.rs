//! What each step says to the user. The decoder's sums are in `decoding_notes`.

use super::narration::narrator::Moment;
use super::story::UserStory;
use crate::engine::protocol::exchange::layout::RowKind;
use crate::engine::protocol::problem::side_information::Solution;
use crate::engine::wording::{count, counted};
use crate::story::converse::bound_note;
use crate::story::notation::formula::{Formula, phrase};
use crate::story::notation::rows;
use crate::story::steps::activity::{Activity, Section};
use crate::story::steps::cell::{Cell, Lane};
use crate::story::steps::note::{NO_DATABASE, Note};
use crate::story::steps::story::{Story, unsent_note, value_step};
use crate::story::steps::topic::{DEMAND, Phase, SETTING, SUPER_MESSAGES, Topic};

impl UserStory<'_> {
    pub fn step_note(&self, at: usize) -> Note {
        let (section, step) = self.timeline().locate(at);
        match section.activity {
            activity if activity.needs_answers() && !self.walk.run.is_answered() => {
                unsent_note(section)
            }
            Activity::Chapter(topic) => self.chapter_note(topic, section, step),
            Activity::Send => self
                .server(0)
                .send_note(if self.setting().asked_servers() == 1 {
                    "The user sends server 1"
                } else {
                    "The user sends every server"
                }),
            Activity::Bound => bound_note(self.setting()).showing(format!(
                "This run has rate {}.",
                self.walk.rate_beside_bound()
            )),
            Activity::Table => self.table_note(step),
            Activity::Round => self.round_note(step),
            Activity::Answer => self.answer_note(step),
            Activity::Repair => self.repair_note(step),
            Activity::Restore => self.restore_note(step),
            Activity::Decode => self.decode_note(step),
            Activity::Assemble => self.assemble_note(step),
            Activity::Blocks => self.blocks_note(at),
            Activity::Plot => self.plot_note(),
            Activity::Solve => self.solve_note(step, 0),
            Activity::Check => self.check_note(0, 0),
            Activity::Rate => self.rate_note(),
        }
    }

    /// A note on where a cell came from.
    pub fn cell_note(&self, at: usize, cell: Cell) -> Note {
        let Some(step) = self.origin(at, cell) else {
            return Note::new(
                "Not yet",
                "The user does not have this symbol yet. Step on to see it arrive.",
            );
        };
        match cell {
            Cell::Row { server, row } => self.row_note(at, server, row),
            Cell::Symbol {
                lane: Lane::Message(_),
                ..
            } => self.server(0).inspect(at, cell),
            Cell::Symbol {
                lane: Lane::Direct(row) | Lane::Reading(row),
                column,
            } => self.check_note(row, column),
            Cell::Symbol {
                lane: Lane::Solved(row),
                column,
            } => self.solve_note(row, column),
            Cell::Lines { key, start, .. } => {
                let (mut note, (section, _)) = (self.step_note(step), self.timeline().locate(step));
                // A step that writes many lines shows only the first, so put the chosen one there.
                if section.lines > section.steps {
                    let line = self.line(at, self.line_index(at, key, start));
                    note.arithmetic = line.into_iter().map(|line| line.text).collect();
                }
                note
            }
            _ => self.step_note(step),
        }
    }

    fn chapter_note(&self, topic: Topic, section: &Section, step: usize) -> Note {
        let own = || match topic {
            DEMAND => self.demand_note(),
            _ => self
                .working
                .narrator()
                .note(topic, step, self.working.names),
        };
        let mut note = self.server(0).shared_note(topic, step).unwrap_or_else(own);
        if topic == SETTING && !self.walk.run.is_answered() {
            let sending = self.timeline().sending() + 1;
            note.arithmetic =
                vec![format!("{NO_DATABASE} No query leaves until step {sending}.").into()];
        }
        if topic == SUPER_MESSAGES && step + 1 == section.steps && self.setting().grs_step {
            note.sentence = format!(
                "This is what they are for: weighted by the coefficients of p(x), they give the demand. So the user needs only {}, not {}, and they look alike for every W.",
                counted(section.steps, "super-message"),
                counted(self.setting().shape.messages(), "message")
            );
        }
        note.writing(section.written(topic, step))
    }

    fn demand_note(&self) -> Note {
        let (shape, names) = (self.setting().shape, self.working.names);
        let support = names.set(self.working.user.demand.support());
        let first = self.line_text(DEMAND, 0, 1);
        if let Some(sentence) = self.setting().framing().demand {
            return Note::new("The demand", sentence).showing(first);
        }
        let sentence = match &self.walk.solution {
            Some(Solution { wanted, held, .. }) => format!(
                "The user holds the messages {} and wants {}. It asks for {} of them all, so W = {support}.",
                names.set(held),
                names.set(wanted),
                counted(shape.combinations(), "random combination")
            ),
            None => format!(
                "The user wants L = {} of D = {}, position by position. Their set is W = {support}, and the weights are V. {}",
                counted(shape.combinations(), "weighted sum"),
                counted(shape.support(), "message"),
                self.setting().aim()
            ),
        };
        let note = Note::new("The demand", sentence);
        let coefficients = Formula::from('V').equals(rows(self.working.user.demand.matrix()));
        match (
            self.working.outputs.first(),
            self.walk.labels.readouts.first(),
        ) {
            (Some(_), Some(readout)) if readout.own_row != Some(0) => note.showing(phrase![
                first,
                " on the scaled columns. Each output is put together from such sums."
            ]),
            (Some(output), Some(readout)) => note.showing(phrase![
                first,
                format!(
                    " on the scaled columns, which is 10^{}·({output}{})",
                    readout.places,
                    if readout.constant.digits == 0 {
                        ""
                    } else {
                        " less its constant"
                    }
                )
            ]),
            _ if shape.combinations() == 1 => note.showing(phrase![first, ", so ", coefficients]),
            _ => note.showing(coefficients).showing(self.walk.demand_form()),
        }
    }

    fn round_note(&self, round: usize) -> Note {
        let (layout, plan) = (&self.setting().layout, self.working.narrator());
        let (rows, sent) = (layout.round(round), layout.sent_in(round));
        let mut note = match self.timeline().find(Activity::Table.key()) {
            Some(_) => Note::new(
                format!("Round {} goes out", round + 1),
                "Each row is sent in disguise, so a server sees only random positions with random signs.",
            ),
            None => Note::new(
                format!("Round {}", round + 1),
                plan.reason(Moment::Round(round)),
            ),
        };
        let (server, _) = self.setting().answerer(0);
        note.arithmetic
            .extend(sent.first().map(|&row| self.disguise(server, row as usize)));
        note.arithmetic.extend(self.unsent_rows(round));
        note.reading(self.disguises()).writing([Cell::Round {
            start: rows.start,
            end: rows.end,
        }])
    }

    /// The lines of the secrets that disguise the rows, such as the shuffle. A long topic, such as
    /// a whole matrix, is left out, as marking all its lines would single out nothing.
    pub fn disguises(&self) -> impl Iterator<Item = Cell> {
        const MOST_LINES: usize = 6;
        let choices = self.timeline().chapters().filter(|(topic, section)| {
            topic.phase == Phase::Queries && section.lines <= MOST_LINES
        });
        choices.map(|(topic, section)| topic.lines(0..section.lines))
    }

    /// A row beside the form in which it is sent.
    fn disguise(&self, server: usize, row: usize) -> Formula {
        let label = self.working.narrator().row_label(server, row);
        phrase![
            label,
            format!(" goes to server {} as ", server + 1),
            self.working.sent_form(server, row)
        ]
    }

    fn answer_note(&self, step: usize) -> Note {
        let sent = self.setting().layout.sent();
        let (server, place) = self.setting().answerer(step);
        let label = self
            .working
            .narrator()
            .row_label(server, sent[place] as usize);
        let sentence = format!(
            "It works out the row as it was sent, and returns one symbol. Only the user knows that row as {label}."
        );
        self.server(server).answer_note(place, sentence)
    }

    fn row_note(&self, at: usize, server: usize, row: usize) -> Note {
        let (layout, plan) = (&self.setting().layout, self.working.narrator());
        let step = value_step(self.setting(), self.timeline(), server, row);
        let round = layout.round_of(row) + 1;
        let mut note = match layout.kind(row) {
            _ if step <= at => self.step_note(step),
            RowKind::Sent(_) => {
                Note::new("", format!("Built in round {round}, and not answered yet."))
                    .showing(self.disguise(server, row))
            }
            RowKind::Restored(_) => {
                Note::new("", format!("Not sent. {}", plan.reason(Moment::Restore)))
            }
        };
        note.title = format!("Server {}, row {}", server + 1, count(row + 1));
        note.arithmetic.extend(plan.row_details(server, row));
        note
    }
}
