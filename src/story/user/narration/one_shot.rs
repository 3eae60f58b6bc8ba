//! `one-shot`, told to the user.

use super::narrator::{Moment, Narrator};
use crate::engine::algebra::Symbol;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::database::Names;
use crate::engine::schemes::one_shot::plan::OneShotPlan;
use crate::story::notation::formula::Formula;
use crate::story::notation::{numbered, rows, sign_or_coefficient, sum};
use crate::story::pictures::grid::{Accent, Grid, GridRow, GridSpot, excerpt};
use crate::story::steps::note::Note;
use crate::story::steps::topic::{Chapter, Phase, Topic};

pub const SUMMARY: &str = "Not in the paper. Random weights hide both W and V, at rate (N-1)/N. Each further colluder or silent server costs one of that N - 1, and each liar two.";

const NOISE: Topic = Topic::given(
    "noise",
    Phase::Queries,
    "h",
    "A uniformly random weight for every symbol of the block: for each position, one for each message. h·X is the weighted sum of them all.",
);

impl OneShotPlan {
    fn colluders(&self) -> usize {
        self.mixing.shape.colluders()
    }

    fn noise_name(&self, row: usize, server: usize) -> Formula {
        numbered('h', row * self.colluders() + server, self.noise.len())
    }
}

impl Narrator for OneShotPlan {
    fn note(&self, _topic: Topic, row: usize, names: &Names) -> Note {
        let (result, colluders) = (self.lane_label(row), self.colluders());
        let sentence = match colluders {
            1 => format!(
                "For {result} the user draws a uniformly random weight for each message at each position of a block. Whatever is added to them, they stay uniformly random."
            ),
            _ => format!(
                "For {result} the user draws T = {colluders} lists of uniformly random weights. Each server gets another mix of them, and any {colluders} mixes stay uniformly random together."
            ),
        };
        Note::new("The random weights", sentence).showing(self.line(
            NOISE,
            row * colluders,
            1,
            names,
        ))
    }

    fn line(&self, _topic: Topic, row: usize, _steps_done: usize, _names: &Names) -> Formula {
        let positions = self.noise[row].transposed();
        numbered('h', row, self.noise.len()).equals(rows(&positions))
    }

    fn picture(&self, topic: Topic, row: usize, names: &Names) -> Option<Grid> {
        let field = self.mixing.field;
        let colluders = self.colluders();
        let messages = excerpt([], self.widened.width());
        let noise = &self.noise[row * colluders..];
        let mix = self.mixing.noise.weights(colluders);
        let weights = |label: Formula, weight: &dyn Fn(usize) -> GridSpot| {
            GridRow::new(label, messages.iter().map(|&message| weight(message)))
        };
        let share =
            |server: usize, message: usize| field.mul(mix[server], noise[server][message][0]);
        let bare = |server: usize| {
            let label = sum([(
                sign_or_coefficient(field, mix[server]),
                self.noise_name(row, server),
            )]);
            let what = if colluders == 1 {
                "this".into()
            } else {
                self.noise_name(row, server).to_string()
            };
            weights(label, &|message| GridSpot::plain(share(server, message)))
                .of(NOISE.line(row * colluders + server))
                .saying(format!("server {} gets {what}", server + 1), Accent::Faint)
        };
        let total = |message: usize| {
            (0..colluders).fold(self.widened[row][message], |sum, server| {
                field.add(sum, share(server, message))
            })
        };
        let rows = (0..colluders)
            .map(bare)
            .chain([
                weights("+ V".into(), &|message| {
                    GridSpot::weight(field, self.widened[row][message], Accent::Point)
                })
                .saying("nobody gets this", Accent::Point),
                weights("=".into(), &|message| GridSpot::plain(total(message)))
                    .saying(format!("server {} gets this", colluders + 1), Accent::Faint)
                    .ruled(true),
            ])
            .collect();
        let grid = Grid::by_message("The disguise, at position 1", names, &messages, rows)
            .part_of(0, self.widened.width());
        (topic == NOISE).then(|| {
            grid.captioned(match colluders {
                1 => "each list alone is uniformly random".into(),
                _ => format!("any {colluders} servers' lists are uniformly random"),
            })
        })
    }

    fn reason(&self, moment: Moment) -> String {
        let (colluders, has_spares) = (self.colluders(), self.mixing.shape.tolerance().spare() > 0);
        match moment {
            Moment::Decode { index, .. } if colluders > 1 => format!(
                "Server {} got a mix of the first {colluders} servers' weights, plus the demand at position {}. Subtracting the same mix of their answers leaves that symbol.",
                index + colluders + 1, index + 1
            ),
            Moment::Round(_) if has_spares => format!(
                "The first {} servers' rows are enough to decode. Each further server gets a mix of those rows, so all true answers will lie on one curve.",
                self.mixing.shape.essential_servers()
            ),
            Moment::Round(_) if colluders > 1 => format!("The first {colluders} servers get one h each. Each other server gets a mix of them, with the demand added at one position."),
            Moment::Decode { index, .. } => format!(
                "The weights of server {} differ from those of server 1 only by the demand at position {}, so subtracting the answers leaves that symbol.",
                index + 2,
                index + 1
            ),
            _ => "Server 1 gets the weights h. Each other server gets h with the demand added at one position, which alone looks just as random.".into(),
        }
    }

    fn row_label(&self, server: usize, row: usize) -> Formula {
        let noise = self.mixing.noise.weights(server).into_iter().enumerate();
        let noise = noise.map(|(owner, weight)| (weight, self.noise_name(row, owner).times('X')));
        let demand = self
            .mixing
            .demand_weights(server)
            .into_iter()
            .enumerate()
            .filter(|&(_, weight)| weight != 0);
        let demand = demand.map(|(position, weight)| (weight, self.decoded_label(row, position)));
        let mut terms: Vec<(Symbol, Formula)> = noise
            .chain(demand)
            .filter(|(weight, _)| *weight != 0)
            .collect();
        match terms[..] {
            [(1, _)] => terms.remove(0).1,
            _ => sum(terms
                .into_iter()
                .map(|(weight, term)| (sign_or_coefficient(self.mixing.field, weight), term))),
        }
    }

    fn secrets_fixed_by(&self, _server: usize, row: usize) -> Vec<Formula> {
        let lines = row * self.colluders()..(row + 1) * self.colluders();
        lines
            .map(|line| self.line(NOISE, line, 1, &Names::default()))
            .collect()
    }

    fn lane_label(&self, lane: usize) -> Formula {
        numbered('Z', lane, self.widened.height())
    }
}

pub fn chapters(setting: &Setting) -> Vec<Chapter> {
    vec![NOISE.chapter(
        setting.shape.combinations(),
        setting.shape.combinations() * setting.shape.colluders(),
    )]
}
