//! `compact`, told to the user.

use super::grs::{self, POLYNOMIAL};
use super::narrator::{Moment, Narrator};
use super::vector_slots::{MATRIX, matrix_line, matrix_note, matrix_picture};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::database::Names;
use crate::engine::schemes::compact::plan::CompactPlan;
use crate::story::notation::formula::Formula;
use crate::story::notation::{self, indexed, numbered, super_message};
use crate::story::pictures::grid::Grid;
use crate::story::steps::idea::Idea;
use crate::story::steps::note::Note;
use crate::story::steps::stop_content::StopContent;
use crate::story::steps::topic::{Chapter, DEMAND, Phase, SUPER_MESSAGES, Topic};

pub const SUMMARY: &str =
    "Not in the paper. Its rate for L = 1 with a far shorter block, and any L for V in GRS form.";

const WANTED: Topic = Topic::derived(
    "wanted",
    Phase::SuperMessages,
    "Z",
    "The demand as a combination of super-messages. The weights are the coefficients of p(x), lowest power first, from X̂1 on; for Z2 from X̂2 on.",
);

impl CompactPlan {
    fn result_name(&self, copy: usize) -> Formula {
        numbered('Z', copy, self.slots.stages().copies)
    }
}

impl Narrator for CompactPlan {
    fn note(&self, topic: Topic, step: usize, names: &Names) -> Note {
        match topic {
            WANTED => Note::new(
                "What to fetch",
                "Weighting the super-messages by the coefficients of p(x) cancels the unwanted messages. Those weights would give W away, so they are never sent.",
            )
            .showing(self.line(WANTED, 0, 1, names))
            .reading([POLYNOMIAL.line(0), SUPER_MESSAGES.lines(0..self.grs.vectors.height())]),
            MATRIX => matrix_note(&self.matrix),
            _ => self.grs.note(topic, step, names),
        }
    }

    fn stop(&self, idea: Idea, names: &Names) -> Option<StopContent> {
        self.grs.stop(idea, names)
    }

    fn line(&self, topic: Topic, index: usize, steps_done: usize, _names: &Names) -> Formula {
        match topic {
            WANTED => {
                let sum = notation::combination(self.field, &self.grs.polynomial, |power| {
                    super_message(index + power)
                });
                self.result_name(index).equals(sum)
            }
            MATRIX => matrix_line(&self.matrix, index),
            _ => self.grs.line(topic, steps_done),
        }
    }

    fn picture(&self, topic: Topic, step: usize, names: &Names) -> Option<Grid> {
        match topic {
            DEMAND => None,
            MATRIX => Some(matrix_picture(&self.matrix, None, 0)),
            _ => Some(self.grs.picture(topic, step, names)),
        }
    }

    fn givens(&self, topic: Topic) -> Vec<Formula> {
        self.grs.givens(topic)
    }

    fn round_picture(&self, round: usize) -> Option<Grid> {
        self.slots.round_picture(round, &self.matrix, None)
    }

    fn reason(&self, moment: Moment) -> String {
        self.slots.reason(moment, "super-message")
    }

    fn row_label(&self, server: usize, row: usize) -> Formula {
        let place = self.slots.stages().place(server, row);
        self.slots
            .row_label(place, None, |function| super_message(function + place.copy))
    }

    fn row_details(&self, server: usize, row: usize) -> Vec<Formula> {
        self.slots
            .row_details(self.slots.stages().place(server, row), None)
    }

    fn lane_label(&self, lane: usize) -> Formula {
        self.result_name(lane).of('u')
    }

    fn decoded_label(&self, lane: usize, index: usize) -> Formula {
        self.result_name(lane).of(indexed('u', index))
    }
}

pub fn chapters(setting: &Setting) -> Vec<Chapter> {
    let own = vec![
        WANTED.chapter(1, setting.shape.combinations()),
        MATRIX.chapter(1, setting.block_length),
    ];
    [grs::chapters(setting.shape), own].concat()
}
