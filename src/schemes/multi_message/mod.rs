//! Banawan and Ulukus's multi-message retrieval (the paper's Remarks 2 and 5): fetch the D messages,
//! each under a shuffle of its own, then apply V.

mod counting;
mod many_rounds;
mod two_rounds;

use std::sync::Arc;

use crate::algebra::{Field, Fraction, Matrix};
use crate::error::Result;
use crate::notation::{self, Names, indexed_letter, letter};
use crate::progress::Progress;
use crate::protocol::contract::choices::{Choices, Needs, Pins, Shuffle};
use crate::protocol::contract::inference::{Fit, PartialShuffle, Verdict, View};
use crate::protocol::contract::scheme::{About, Hides, Ingredient, Plan, Planned, Recipe, Scheme};
use crate::protocol::exchange::layout::Layout;
use crate::protocol::exchange::query::{Functions, Query, SignedPosition, Slots};
use crate::protocol::exchange::safeguard::Safeguard;
use crate::protocol::exchange::setting::Setting;
use crate::protocol::limits::Size;
use crate::protocol::problem::demand::Demand;
use crate::protocol::problem::shape::Shape;
use crate::story::topic::{Chapter, Moment, Narrator, Note, Phase, Topic};

const SHUFFLES: Topic = Topic::given(
    "shuffle",
    Phase::Queries,
    "π, a, b…",
    "A secret order of the block for each message. The letters are the shuffled messages: a3 = X1[π1(3)], b3 = X2[π2(3)].",
);

pub struct MultiMessage;

/// Which of the two regimes applies.
fn has_two_rounds(shape: Shape) -> bool {
    2 * shape.support() >= shape.messages() || shape.servers() == 1
}

/// What fills a slot: a message, and an index in the user's secret numbering of it.
#[derive(Clone, Copy, Debug, Default)]
struct Pick {
    message: u32,
    index: u32,
}

/// For each server, what fills each of its slots.
type Picks = Vec<Vec<Pick>>;

/// How a regime turns answers into the wanted messages.
trait Retrieval: Send + Sync {
    fn decoding(&self, picks: &Picks, lane: usize, index: usize, recipe: &mut Recipe);
    fn order(&self) -> Option<&[(u32, u32)]>;
    fn round_reason(&self, round: usize) -> String;
    fn decoding_reason(&self) -> &'static str;
}

impl Scheme for MultiMessage {
    fn about(&self) -> &'static About {
        &About {
            name: "multi-message",
            summary: "Banawan and Ulukus (Remarks 2 and 5): fetch all D messages, then combine them. V is never sent.",
            hides: Hides::SupportAndCoefficients,
            safeguards: &[Safeguard::Shuffle],
        }
    }

    fn size(&self, shape: Shape) -> Size {
        if has_two_rounds(shape) {
            two_rounds::size(shape)
        } else {
            counting::size(shape)
        }
    }

    fn rate(&self, shape: Shape) -> Fraction {
        let retrieval = if has_two_rounds(shape) {
            two_rounds::rate(shape)
        } else {
            counting::rate(shape)
        };
        retrieval.times(shape.combinations(), shape.support())
    }

    fn rate_estimate(&self, shape: Shape) -> f64 {
        let retrieval = if has_two_rounds(shape) {
            two_rounds::rate(shape).to_f64()
        } else {
            counting::rate_estimate(shape)
        };
        retrieval * shape.combinations() as f64 / shape.support() as f64
    }

    fn layout(&self, field: Field, shape: Shape) -> Layout {
        if has_two_rounds(shape) {
            two_rounds::layout(field, shape)
        } else {
            many_rounds::layout(shape)
        }
    }

    fn chapters(&self, setting: &Setting) -> Vec<Chapter> {
        vec![SHUFFLES.chapter(setting.shape.messages(), setting.shape.messages())]
    }

    fn lanes(&self, shape: Shape) -> usize {
        shape.support()
    }

    fn needs(&self, setting: &Setting) -> Needs {
        Needs {
            shuffles: setting.shape.messages(),
            ..Needs::default()
        }
    }

    fn plan(
        &self,
        setting: &Setting,
        demand: &Demand,
        choices: Choices,
        progress: &Progress,
    ) -> Result<Planned> {
        let (field, support) = (setting.field, demand.support());
        let (picks, retrieval): (Picks, Box<dyn Retrieval>) = if has_two_rounds(setting.shape) {
            (
                two_rounds::picks(setting.shape, support),
                Box::new(two_rounds::Solver::new(setting, support, progress)?),
            )
        } else {
            let (picks, schedule) = many_rounds::schedule(setting, support);
            (picks, Box::new(schedule))
        };
        let functions = Arc::new(Functions::Messages(setting.shape.messages()));
        let disguise = |pick: &Pick| {
            SignedPosition::new(
                field,
                choices.shuffles[pick.message as usize].position(pick.index as usize),
                1,
            )
        };
        let query = |picks: &Vec<Pick>| {
            Query::new(
                setting,
                functions.clone(),
                Slots::Positions(picks.iter().map(disguise).collect()),
            )
        };
        let queries = picks.iter().map(query).collect();
        let plan = RetrievalPlan {
            layout: setting.layout.clone(),
            shuffled: !setting.lacks(Safeguard::Shuffle),
            support: support.to_vec(),
            coefficients: demand.matrix().clone(),
            shuffles: choices.shuffles,
            picks,
            retrieval,
        };
        Ok((Box::new(plan), queries))
    }

    fn explain<'a>(&self, view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
        let shape = view.setting.shape;
        let picks = if has_two_rounds(shape) {
            two_rounds::picks(shape, candidate)
        } else {
            many_rounds::schedule(view.setting, candidate).0
        };
        let mut shuffles: Vec<PartialShuffle> = (0..shape.messages())
            .map(|_| PartialShuffle::new(view.setting))
            .collect();
        for &(server, query) in view.queries {
            for (pick, seen) in picks[server].iter().zip(query.slots.positions()) {
                shuffles[pick.message as usize]
                    .observe(server, pick.index as usize, seen.position)
                    .map_err(|evidence| {
                        evidence.cause.because(format!(
                            "in X{}, {}",
                            pick.message + 1,
                            evidence.detail
                        ))
                    })?;
            }
        }
        let likelihood = shuffles.iter().filter_map(PartialShuffle::factor).collect();
        let secrets = move || {
            let shuffles = Some(
                shuffles
                    .into_iter()
                    .map(PartialShuffle::completed)
                    .collect(),
            );
            (
                view.any_coefficients(),
                Pins {
                    shuffles,
                    ..Pins::default()
                },
            )
        };
        Ok(Fit {
            likelihood,
            secrets: Box::new(secrets),
        })
    }
}

struct RetrievalPlan {
    layout: Arc<Layout>,
    shuffled: bool,
    support: Vec<usize>,
    coefficients: Matrix,
    shuffles: Vec<Shuffle>,
    picks: Picks,
    retrieval: Box<dyn Retrieval>,
}

impl Plan for RetrievalPlan {
    fn decoding_order(&self) -> Option<&[(u32, u32)]> {
        self.retrieval.order()
    }

    fn decoding(&self, lane: usize, index: usize, recipe: &mut Recipe) {
        self.retrieval.decoding(&self.picks, lane, index, recipe);
    }

    fn assembling(&self, combination: usize, position: usize, recipe: &mut Recipe) {
        let used = self.coefficients[combination]
            .iter()
            .enumerate()
            .filter(|(_, weight)| **weight != 0);
        recipe.extend(used.map(|(lane, &weight)| {
            (
                weight,
                Ingredient::Decoded {
                    lane,
                    index: self.shuffles[self.support[lane]].index(position),
                },
            )
        }));
    }
}

impl Narrator for RetrievalPlan {
    fn note(&self, _topic: Topic, message: usize, names: &Names) -> Note {
        let (name, letter) = (names.message(message), letter(message, 'x'));
        let sentence = match self.shuffled {
            true => format!(
                "The user will fetch the wanted messages whole. It numbers the block of {name} in a secret random order, and calls the shuffled message {letter}."
            ),
            false => format!(
                "The shuffle is OFF: {letter} is {name} in its real order, so a server can see which indices are new."
            ),
        };
        let first = format!(
            "{} = {name}[{}]",
            indexed_letter(message, 'x', 0),
            self.shuffles[message].position(0) + 1
        );
        Note::new(format!("Shuffle {}", message + 1), sentence).showing(format!(
            "{}, so {first}",
            self.line(SHUFFLES, message, 1, names)
        ))
    }

    fn line(&self, _topic: Topic, message: usize, _steps_done: usize, _names: &Names) -> String {
        format!("π{} = {}", message + 1, self.shuffles[message].text())
    }

    fn reason(&self, moment: Moment) -> String {
        match moment {
            Moment::Round(0) => "Each server is asked for new symbols of every message alike. The unwanted ones will cancel parts of later rows.".into(),
            Moment::Round(round) => self.retrieval.round_reason(round),
            Moment::Decode { lane, index } => {
                let mut recipe = Recipe::new();
                self.decoding(lane, index, &mut recipe);
                match recipe[..] {
                    [(1, _)] => "This symbol stands alone in a server's table, so the user just reads it.".into(),
                    _ => self.retrieval.decoding_reason().into(),
                }
            }
            _ => "The user now has the wanted messages whole. It undoes each one's shuffle and applies V itself.".into(),
        }
    }

    fn row_label(&self, server: usize, row: usize) -> String {
        notation::sum(self.layout.terms(row).into_iter().map(|term| {
            (
                term.coefficient,
                indexed_letter(
                    term.function,
                    'x',
                    self.picks[server][term.slot].index as usize,
                ),
            )
        }))
    }

    fn lane_label(&self, lane: usize) -> String {
        letter(self.support[lane], 'x')
    }

    fn decoded_label(&self, lane: usize, index: usize) -> String {
        indexed_letter(self.support[lane], 'x', index)
    }
}
