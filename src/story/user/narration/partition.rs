//! `partition`, told to the user.

use super::narrator::{Moment, Narrator};
use super::vector_slots::{MATRIX, matrix_line, matrix_note, matrix_picture};
use crate::engine::algebra::{Fraction, Symbol};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::database::Names;
use crate::engine::schemes::partition::plan::PartitionPlan;
use crate::engine::wording::{count, counted};
use crate::story::notation::formula::{Formula, Separator};
use crate::story::notation::{MAX_TERMS, equation, indexed, joined, super_message, symbols};
use crate::story::pictures::grid::{Accent, Grid, GridRow, GridSpot, excerpt};
use crate::story::steps::idea::Idea;
use crate::story::steps::note::Note;
use crate::story::steps::stop_content::StopContent;
use crate::story::steps::topic::{Chapter, DEMAND, PARTS, Phase, SUPER_MESSAGES, Topic, VECTORS};

pub const SUMMARY: &str = "Not in the paper. It hides each message but not the set (individual privacy), at Heidarzadeh, Esmati and Sprintson's capacity for that.";

const WANTED: Topic = Topic::derived(
    "wanted",
    Phase::SuperMessages,
    "Z",
    "The demand, which is the super-message of the part W.",
);

/// The most super-messages that a stop writes out.
const WRITTEN_SUMS: usize = 2;

impl PartitionPlan {
    /// A grid of the first `shown` parts against the messages. `spot` draws a member's weight.
    fn grid(
        &self,
        title: &str,
        names: &Names,
        shown: usize,
        label: impl Fn(usize) -> Formula,
        spot: impl Fn(Symbol, Accent) -> GridSpot,
    ) -> Grid {
        let messages = excerpt(
            self.parts[self.wanted()].iter().copied(),
            self.vectors.width(),
        );
        let parts = excerpt([self.wanted()], shown);
        let row = |&part: &usize| {
            let (remark, accent) = match part == self.wanted() {
                true => ("yours", Accent::Point),
                false => ("a decoy", Accent::Plain),
            };
            let spot = |&message: &usize| match self.vectors[part][message] {
                0 => GridSpot::weight(self.slots.field, 0, accent),
                weight => spot(weight, accent),
            };
            let row = GridRow::new(label(part), messages.iter().map(spot));
            GridRow {
                essential: part == self.wanted(),
                ..row.saying(remark, accent)
            }
        };
        Grid::by_message(title, names, &messages, parts.iter().map(row).collect())
            .part_of(shown - parts.len(), self.vectors.width())
    }

    fn parts_picture(&self, names: &Names) -> Grid {
        let label = |part: usize| format!("part {}", part + 1).into();
        let mark = |_: Symbol, accent: Accent| GridSpot::new("█", accent);
        self.grid("The parts", names, self.parts.len(), label, mark)
            .captioned("each message is in just one part")
    }

    /// A grid of the first `shown` vectors Q, each under the name that `label` gives it.
    fn weights_picture(
        &self,
        names: &Names,
        shown: usize,
        label: impl Fn(usize) -> Formula,
    ) -> Grid {
        let weight =
            |weight: Symbol, accent: Accent| GridSpot::weight(self.slots.field, weight, accent);
        self.grid(
            "The weights of each super-message",
            names,
            shown,
            label,
            weight,
        )
        .captioned("every part has your weights V")
    }

    /// A super-message, written as a sum of the messages.
    fn written_out(&self, part: usize, names: &Names) -> Formula {
        names.combination(self.slots.field, &self.vectors[part])
    }

    fn parts_stop(&self, names: &Names) -> StopContent {
        let sentence = format!(
            "Cut the {} into {} of {}. Make your W one of them, and cut the other messages at random. List the parts by their first message, so that W's place in the list says nothing.",
            counted(self.vectors.width(), "message"),
            counted(self.parts.len(), "part"),
            count(self.parts[0].len())
        );
        let note = Note::new("The parts", sentence)
            .showing(self.line(PARTS, 0, 1, names))
            .writing([PARTS.line(0)]);
        StopContent::pictured(note, self.parts_picture(names))
    }

    fn vectors_stop(&self, names: &Names) -> StopContent {
        let parts = self.parts.len();
        let sentence = "Put your weights V on every part alike, in order. That gives a list of weights Q for each part. A server can add up its messages with such a list, and that sum is called a super-message, written X̂.";
        let sums = (0..parts.min(WRITTEN_SUMS))
            .map(|part| super_message(part).equals(self.written_out(part, names)));
        let note = sums
            .fold(Note::new("The lists Q", sentence), Note::showing)
            .writing([VECTORS.lines(0..parts)]);
        StopContent::pictured(
            note,
            self.weights_picture(names, parts, |part| indexed('Q', part)),
        )
    }

    fn own_part_stop(&self, names: &Names) -> StopContent {
        let parts = self.parts.len();
        let own = super_message(self.wanted());
        let sentence = format!(
            "The super-message of your own part, {own}, is just what you want. You could download all {}, at rate {}. To ask for {own} alone would show W, so it must be fetched unseen.",
            count(parts),
            Fraction::new(1, parts).brief()
        );
        let sides = [own, self.written_out(self.wanted(), names), 'Z'.into()];
        let note = Note::new("One is yours", sentence)
            .showing(equation(self.slots.field, sides))
            .writing([WANTED.line(0)]);
        StopContent::pictured(note, self.weights_picture(names, parts, super_message))
    }
}

impl Narrator for PartitionPlan {
    fn note(&self, topic: Topic, step: usize, names: &Names) -> Note {
        match topic {
            PARTS => Note::new(
                "The parts",
                "The user cuts the messages into parts of D. W is one, and the other messages are cut at random. The parts go by their first message, so W's place says nothing.",
            )
            .showing(self.line(PARTS, 0, 1, names))
            .reading([DEMAND.line(1)]),
            VECTORS => Note::new(
                indexed('Q', step),
                format!("It has the weights V on the messages {}, in order, and 0 elsewhere. Nothing is masked.", names.set(&self.parts[step])),
            )
            .showing(indexed('Q', step).equals(symbols(&self.vectors[step])))
            .reading([DEMAND.line(0), PARTS.line(0)]),
            WANTED => Note::new(
                "What to fetch",
                "The super-message of the part W is the demand. The user must fetch it without showing which it is.",
            )
            .showing(self.line(WANTED, 0, 1, names))
            .reading([SUPER_MESSAGES.line(self.wanted())]),
            _ => matrix_note(&self.matrix),
        }
    }

    fn stop(&self, idea: Idea, names: &Names) -> Option<StopContent> {
        match idea {
            Idea::Parts => Some(self.parts_stop(names)),
            Idea::Vectors => Some(self.vectors_stop(names)),
            Idea::OwnPart => Some(self.own_part_stop(names)),
            _ => None,
        }
    }

    fn line(&self, topic: Topic, index: usize, _steps_done: usize, names: &Names) -> Formula {
        match topic {
            PARTS => {
                let sets = self.parts.iter().map(|part| names.set(part));
                Formula::from("parts").equals(joined(Separator::Commas, sets, MAX_TERMS))
            }
            WANTED => Formula::from('Z').equals(super_message(self.wanted())),
            _ => matrix_line(&self.matrix, index),
        }
    }

    fn picture(&self, topic: Topic, step: usize, names: &Names) -> Option<Grid> {
        match topic {
            PARTS => Some(self.parts_picture(names)),
            VECTORS => Some(self.weights_picture(names, step + 1, |part| indexed('Q', part))),
            SUPER_MESSAGES | WANTED => {
                Some(self.weights_picture(names, self.parts.len(), super_message))
            }
            MATRIX => Some(matrix_picture(&self.matrix, None, 0)),
            _ => None,
        }
    }

    fn secrets_fixed_by(&self, server: usize, row: usize) -> Vec<Formula> {
        let hidden = self
            .slots
            .hidden_vectors(self.slots.stages().place(server, row));
        hidden
            .into_iter()
            .map(|index| matrix_line(&self.matrix, index))
            .collect()
    }

    fn reason(&self, moment: Moment) -> String {
        self.slots.reason(moment, "super-message")
    }

    fn row_label(&self, server: usize, row: usize) -> Formula {
        let place = self.slots.stages().place(server, row);
        self.slots.row_label(place, None, super_message)
    }

    fn row_details(&self, server: usize, row: usize) -> Vec<Formula> {
        self.slots
            .row_details(self.slots.stages().place(server, row), None)
    }

    fn lane_label(&self, _lane: usize) -> Formula {
        Formula::from('Z').of('u')
    }

    fn decoded_label(&self, _lane: usize, index: usize) -> Formula {
        Formula::from('Z').of(indexed('u', index))
    }
}

pub fn chapters(setting: &Setting) -> Vec<Chapter> {
    let parts = setting.shape.parts();
    let chapters = [
        PARTS.chapter(1, 1),
        VECTORS.chapter(parts, parts),
        SUPER_MESSAGES.chapter(parts, parts),
        WANTED.chapter(1, 1),
        MATRIX.chapter(1, setting.block_length),
    ];
    if parts == 1 {
        return chapters.into();
    }
    let ideas: [&[Idea]; 5] = [
        &[Idea::Parts],
        &[Idea::Vectors],
        &[],
        &[Idea::OwnPart],
        &[Idea::Steps],
    ];
    std::iter::zip(chapters, ideas)
        .map(|(chapter, ideas)| chapter.told_as(ideas))
        .collect()
}
