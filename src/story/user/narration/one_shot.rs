//! `one-shot`, told to the user.

use super::narrator::{Moment, Narrator};
use crate::protocol::exchange::setting::Setting;
use crate::protocol::problem::names::Names;
use crate::schemes::one_shot::plan::OneShotPlan;
use crate::story::notation::formula::Formula;
use crate::story::notation::{numbered, rows, sum};
use crate::story::pictures::grid::{Accent, Grid, GridRow, GridSpot, excerpt};
use crate::story::steps::note::Note;
use crate::story::steps::topic::{Chapter, Phase, Topic};

pub const SUMMARY: &str = "Not in the paper. Random weights hide both W and V, at rate (N-1)/N with a block of N - 1 symbols.";

const NOISE: Topic = Topic::given(
    "noise",
    Phase::Queries,
    "h",
    "A uniformly random weight for every symbol of the block. h·X is the weighted sum of them all.",
);

impl Narrator for OneShotPlan {
    fn note(&self, _topic: Topic, row: usize, names: &Names) -> Note {
        let sentence = format!(
            "For {} the user draws a uniformly random weight for each message at each position. Whatever is added to them, they stay uniformly random.",
            self.lane_label(row)
        );
        Note::new("The random weights", sentence).showing(self.line(NOISE, row, 1, names))
    }

    fn line(&self, _topic: Topic, row: usize, _steps_done: usize, _names: &Names) -> Formula {
        let positions = self.noise[row].transposed();
        numbered('h', row, self.noise.len()).equals(rows(&positions))
    }

    fn picture(&self, topic: Topic, row: usize, names: &Names) -> Option<Grid> {
        let (noise, messages) = (&self.noise[row], excerpt([], self.widened.width()));
        let weights = |label: &str, weight: &dyn Fn(usize) -> GridSpot| {
            GridRow::new(label, messages.iter().map(|&message| weight(message)))
        };
        let rows = vec![
            weights("h", &|message| GridSpot::plain(noise[message][0]))
                .of(NOISE.line(row))
                .saying("server 1 gets this", Accent::Faint),
            weights("+ V", &|message| {
                GridSpot::weight(self.field, self.widened[row][message], Accent::Point)
            })
            .saying("nobody gets this", Accent::Point),
            weights("=", &|message| {
                GridSpot::plain(
                    self.field
                        .add(noise[message][0], self.widened[row][message]),
                )
            })
            .saying("server 2 gets this", Accent::Faint)
            .ruled(true),
        ];
        let grid = Grid::by_message("The disguise, at position 1", names, &messages, rows)
            .part_of(0, self.widened.width());
        (topic == NOISE).then(|| grid.captioned("each list alone is uniformly random"))
    }

    fn reason(&self, moment: Moment) -> String {
        match moment {
            Moment::Decode { index, .. } => format!(
                "The weights of server {} differ from those of server 1 only by the demand at position {}, so subtracting the answers leaves that symbol.",
                index + 2,
                index + 1
            ),
            _ => "Server 1 gets the weights h. Each other server gets h with the demand added at one position, which alone looks just as random.".into(),
        }
    }

    fn row_label(&self, server: usize, row: usize) -> Formula {
        let noise = numbered('h', row, self.noise.len()).times('X');
        match server.checked_sub(1) {
            Some(position) => sum([(1, noise), (1, self.decoded_label(row, position))]),
            None => noise,
        }
    }

    fn lane_label(&self, lane: usize) -> Formula {
        numbered('Z', lane, self.noise.len())
    }
}

pub fn chapters(setting: &Setting) -> Vec<Chapter> {
    vec![NOISE.chapter(setting.shape.combinations(), setting.shape.combinations())]
}
