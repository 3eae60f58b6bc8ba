//! `private-computation`, told to the user.

use super::narrator::{Moment, Narrator};
use super::vector_slots::MATRIX;
use crate::notation::{self, numbered};
use crate::protocol::exchange::setting::Setting;
use crate::protocol::problem::names::Names;
use crate::schemes::private_computation::plan::{ComputationPlan, Fetch};
use crate::story::note::Note;
use crate::story::topic::{Chapter, DEMAND, Phase, Topic};

const WANTED: Topic = Topic::derived(
    "wanted",
    Phase::Setup,
    "Y",
    "A row of the demand, scaled so that its last coefficient is 1.",
);

impl ComputationPlan {
    /// Tells the matrices apart: u2.5 is row 5 of the second.
    fn mark(&self, copy: usize) -> String {
        if self.fetches.len() == 1 {
            String::new()
        } else {
            format!("{}.", copy + 1)
        }
    }

    fn name(&self, letter: &str, copy: usize) -> String {
        numbered(letter, copy, self.fetches.len())
    }
}

impl Narrator for ComputationPlan {
    fn note(&self, topic: Topic, copy: usize, names: &Names) -> Note {
        let Fetch { scale, matrix, .. } = &self.fetches[copy];
        let (result, scaled, size) = (self.name("Z", copy), self.name("Y", copy), matrix.height());
        match topic {
            WANTED => Note::new(
                "What to fetch",
                format!("The user scales {result} so that its last coefficient is 1, and will fetch that as a combination of all the messages. No coefficient is ever sent."),
            )
            .showing(format!("{}, and {result} = {scale}·{scaled}", self.line(WANTED, copy, 1, names)))
            .reading([DEMAND.line(copy)]),
            _ => Note::new(
                "The matrix",
                format!("For {scaled} the user draws a secret invertible {size} × {size} matrix. Servers will be asked for dot products with its rows u."),
            )
            .showing(self.line(MATRIX, copy * size, 1, names)),
        }
    }

    fn line(&self, topic: Topic, index: usize, _steps_done: usize, names: &Names) -> String {
        if topic == WANTED {
            return format!(
                "{} = {}",
                self.name("Y", index),
                names.combination(self.field, &self.fetches[index].weights)
            );
        }
        let size = self.fetches[0].matrix.height();
        let (copy, row) = (index / size, index % size);
        format!(
            "u{}{} = {}",
            self.mark(copy),
            row + 1,
            notation::vector(&self.fetches[copy].matrix[row])
        )
    }

    fn reason(&self, moment: Moment) -> String {
        match moment {
            Moment::Decode { lane, .. } => self.fetches[lane].slots.reason(moment, "message"),
            Moment::Assemble { .. } => "The inverse of the matrix turns the dot products back into symbols, and the user undoes its scaling in the same sum.".into(),
            _ => self.fetches[0].slots.reason(moment, "message"),
        }
    }

    fn row_label(&self, server: usize, row: usize) -> String {
        let place = self.stages.place(server, row);
        self.fetches[place.copy]
            .slots
            .row_label(place, &self.mark(place.copy), |message| {
                format!("X{}", message + 1)
            })
    }

    fn row_details(&self, server: usize, row: usize) -> Vec<String> {
        let place = self.stages.place(server, row);
        self.fetches[place.copy]
            .slots
            .row_details(place, &self.mark(place.copy))
    }

    fn lane_label(&self, lane: usize) -> String {
        format!("{}(u)", self.name("Y", lane))
    }

    fn decoded_label(&self, lane: usize, index: usize) -> String {
        format!(
            "{}(u{}{})",
            self.name("Y", lane),
            self.mark(lane),
            index + 1
        )
    }
}

pub fn chapters(setting: &Setting) -> Vec<Chapter> {
    let copies = setting.shape.combinations();
    vec![
        WANTED.chapter(copies, copies),
        MATRIX.chapter(copies, copies * setting.block_length),
    ]
}
