//! `private-computation`, told to the user.

use super::narrator::{Moment, Narrator};
use super::vector_slots::{MATRIX, matrix_picture, slot_name};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::database::Names;
use crate::engine::schemes::private_computation::plan::{ComputationPlan, Fetch};
use crate::story::notation::formula::{Formula, phrase};
use crate::story::notation::{numbered, symbols};
use crate::story::pictures::grid::Grid;
use crate::story::steps::note::Note;
use crate::story::steps::topic::{Chapter, DEMAND, Phase, Topic};

pub const SUMMARY: &str = "Sun and Jafar's rate (Remark 4), once for each row. It hides V too, but its block is multiplied by N for each message.";

const WANTED: Topic = Topic::derived(
    "wanted",
    Phase::Setup,
    "Y",
    "A row of the demand, scaled so that its last coefficient is 1.",
);

impl ComputationPlan {
    /// The matrix number that names show for row `copy` of V, or `None` if there is one matrix.
    fn matrix(&self, copy: usize) -> Option<usize> {
        (self.fetches.len() > 1).then_some(copy)
    }

    fn name(&self, letter: char, copy: usize) -> Formula {
        numbered(letter, copy, self.fetches.len())
    }
}

impl Narrator for ComputationPlan {
    fn note(&self, topic: Topic, copy: usize, names: &Names) -> Note {
        let Fetch { scale, matrix, .. } = &self.fetches[copy];
        let (result, scaled, size) = (self.name('Z', copy), self.name('Y', copy), matrix.height());
        match topic {
            WANTED => Note::new(
                "What to fetch",
                format!("The user scales {result} so that its last coefficient is 1, and will fetch that as a combination of all the messages. No coefficient is ever sent."),
            )
            .showing(phrase![self.line(WANTED, copy, 1, names), ", and ", result.equals(Formula::from(*scale).times(scaled))])
            .reading([DEMAND.line(copy)]),
            _ => Note::new(
                "The matrix",
                format!("For {scaled} the user draws a secret invertible {size} × {size} matrix. Servers will be asked for dot products with its rows u."),
            )
            .showing(self.line(MATRIX, copy * size, 1, names)),
        }
    }

    fn line(&self, topic: Topic, index: usize, _steps_done: usize, names: &Names) -> Formula {
        if topic == WANTED {
            return self
                .name('Y', index)
                .equals(names.combination(self.field, &self.fetches[index].weights));
        }
        let size = self.fetches[0].matrix.height();
        let (copy, row) = (index / size, index % size);
        slot_name('u', self.matrix(copy), row).equals(symbols(&self.fetches[copy].matrix[row]))
    }

    fn picture(&self, topic: Topic, copy: usize, _names: &Names) -> Option<Grid> {
        let matrix = &self.fetches[copy].matrix;
        (topic == MATRIX).then(|| matrix_picture(matrix, self.matrix(copy), copy * matrix.height()))
    }

    fn round_picture(&self, round: usize) -> Option<Grid> {
        let Fetch { slots, matrix, .. } = &self.fetches[0];
        slots.round_picture(round, matrix, self.matrix(0))
    }

    fn reason(&self, moment: Moment) -> String {
        match moment {
            Moment::Decode { lane, .. } => self.fetches[lane].slots.reason(moment, "message"),
            Moment::Assemble { .. } => "The inverse of the matrix turns the dot products back into symbols, and the user undoes its scaling in the same sum.".into(),
            _ => self.fetches[0].slots.reason(moment, "message"),
        }
    }

    fn row_label(&self, server: usize, row: usize) -> Formula {
        let place = self.stages.place(server, row);
        self.fetches[place.copy]
            .slots
            .row_label(place, self.matrix(place.copy), |message| {
                Names::default().name(message)
            })
    }

    fn row_details(&self, server: usize, row: usize) -> Vec<Formula> {
        let place = self.stages.place(server, row);
        self.fetches[place.copy]
            .slots
            .row_details(place, self.matrix(place.copy))
    }

    fn secrets_fixed_by(&self, server: usize, row: usize) -> Vec<Formula> {
        let place = self.stages.place(server, row);
        let Fetch { slots, matrix, .. } = &self.fetches[place.copy];
        let first_line = place.copy * matrix.height();
        let line = |index: usize| self.line(MATRIX, first_line + index, 1, &Names::default());
        slots.hidden_vectors(place).into_iter().map(line).collect()
    }

    fn lane_label(&self, lane: usize) -> Formula {
        self.name('Y', lane).of('u')
    }

    fn decoded_label(&self, lane: usize, index: usize) -> Formula {
        self.name('Y', lane)
            .of(slot_name('u', self.matrix(lane), index))
    }
}

pub fn chapters(setting: &Setting) -> Vec<Chapter> {
    let copies = setting.shape.combinations();
    vec![
        WANTED.chapter(copies, copies),
        MATRIX.chapter(copies, copies * setting.block_length),
    ]
}
