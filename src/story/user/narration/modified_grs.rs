//! The paper's scheme, told to the user.

use super::grs;
use super::narrator::{Moment, Narrator, RuleExercise};
use crate::engine::algebra::{polynomial, subsets};
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::database::Names;
use crate::engine::schemes::modified_grs::plan::{ModifiedGrsPlan, function_count};
use crate::engine::schemes::parts::grs::roots;
use crate::engine::schemes::parts::stages::RowPlace;
use crate::engine::wording::{count, counted};
use crate::story::notation::formula::{Bracket, Formula, NameRole, phrase};
use crate::story::notation::{
    self, disguised, equation, factors, function, indexed, order, sum, symbols, vector,
};
use crate::story::pictures::grid::{Grid, GridRow, GridSpot, excerpt};
use crate::story::steps::idea::Idea;
use crate::story::steps::note::Note;
use crate::story::steps::stop_content::StopContent;
use crate::story::steps::topic::{BETA, Chapter, DEMAND, FUNCTIONS, POINTS, Phase, Topic};

pub const SUMMARY: &str = "The paper's scheme. It reaches the capacity for L = 1, but its block is multiplied by N for each possible W.";

const SCALES: Topic = Topic::given(
    "scales",
    Phase::Functions,
    "δ",
    "A random non-zero scale for each function. Privacy does not need it: every δ could be 1.",
);
const WANTED: Topic = Topic::derived(
    "wanted",
    Phase::Functions,
    "Z",
    "The demand is a multiple of one function: the one on W.",
);
const SHUFFLE: Topic = Topic::given(
    "shuffle",
    Phase::Queries,
    "π",
    "The shuffle: a secret order of the block. The user's index i is the real position π(i).",
);
const SIGNS: Topic = Topic::given(
    "signs",
    Phase::Queries,
    "σ",
    "A secret sign for each index. The letters are the functions in disguise: a3 = σ3·Y1[π(3)], b3 = σ3·Y2[π(3)].",
);

pub fn chapters(setting: &Setting) -> Vec<Chapter> {
    let functions = function_count(setting.shape);
    let mut own = vec![
        SCALES.chapter(1, 1),
        BETA.chapter(functions, functions),
        FUNCTIONS.chapter(functions, functions),
        WANTED.chapter(1, 1),
        SHUFFLE.chapter(1, 1),
        SIGNS.chapter(1, 1),
    ];
    if functions > 1 {
        // One server's rows have one term each, so the shuffle and the signs have nothing to hide.
        let disguise = |idea: &'static [Idea]| if setting.rounds() > 1 { idea } else { &[] };
        let ideas: [&[Idea]; 6] = [
            &[Idea::OwnMix],
            &[],
            &[],
            &[Idea::Functions],
            disguise(&[Idea::Shuffle]),
            disguise(&[Idea::Signs]),
        ];
        for (chapter, ideas) in own.iter_mut().zip(ideas) {
            chapter.ideas = ideas;
        }
    }
    [grs::chapters(setting.shape), own].concat()
}

impl ModifiedGrsPlan {
    pub(super) fn wanted_letter(&self) -> Formula {
        disguised(NameRole::Function(self.assignment.wanted), None)
    }

    fn beta_note(&self, function: usize, names: &Names) -> Note {
        let support = subsets::unrank(function, self.shape.messages(), self.shape.support());
        let roots = roots(&self.grs.points, &support);
        let coefficients = symbols(&polynomial::from_roots(self.field, &roots));
        let beta = symbols(self.functions.beta().map_or(&[], |beta| &beta[function]));
        let title = indexed('β', function);
        let sentence = format!(
            "A user who wanted {} would build the polynomial below. Its coefficients, times δ{}, weight the super-messages for that user.",
            names.set(&support),
            function + 1
        );
        Note::new(&title, sentence)
            .showing(phrase![
                factors('x'.into(), &roots),
                " has coefficients ",
                coefficients.clone(),
                ", lowest power first"
            ])
            .showing(equation(
                self.field,
                [
                    title,
                    Formula::from(self.scales[function]).times(coefficients),
                    beta,
                ],
            ))
            .reading([POINTS.line(0), SCALES.line(0)])
    }

    fn wanted_note(&self, names: &Names) -> Note {
        let (wanted, number) = (self.assignment.wanted, self.assignment.wanted + 1);
        let coefficients = self.functions.coefficients(self.field, wanted);
        let demand = names.combination(self.field, &self.field.scaled(self.unscale, &coefficients));
        let multiple = Formula::from(self.unscale).times(
            names
                .combination(self.field, &coefficients)
                .within(Bracket::Round),
        );
        let sentence = format!(
            "Only Y{number} is on W, and the demand is a multiple of it. So the task is now to fetch Y{number} without showing which function it is."
        );
        Note::new("The wanted function", sentence)
            .showing(equation(
                self.field,
                [
                    'Z'.into(),
                    function(wanted).over(indexed('δ', wanted)),
                    multiple,
                    demand,
                ],
            ))
            .reading([DEMAND.line(0), FUNCTIONS.line(wanted)])
    }

    fn disguise_picture(&self, signed: bool) -> Grid {
        let (wanted, indices) = (self.assignment.wanted, excerpt([], self.signs.len()));
        let row = |label: &str, spot: &dyn Fn(usize) -> Formula| {
            GridRow::new(
                label,
                indices.iter().map(|&index| GridSpot::plain(spot(index))),
            )
        };
        let sign = |index: usize| if signed { self.signs[index].into() } else { 1 };
        let mut rows = vec![
            row("shuffle π", &|index| {
                (self.shuffle.position(index) + 1).into()
            })
            .of(SHUFFLE.line(0)),
        ];
        rows.extend(signed.then(|| {
            row("sign σ", &|index| Formula::Sign {
                negative: sign(index) < 0,
            })
            .of(SIGNS.line(0))
        }));
        rows.push(
            row("they see", &|index| {
                sum([(
                    sign(index),
                    function(wanted).at(self.shuffle.position(index)),
                )])
            })
            .essential(),
        );
        let written = indices
            .iter()
            .map(|&index| (index, self.decoded_label(0, index)))
            .collect();
        Grid::new("The disguise", written, rows)
            .part_of(0, self.signs.len())
            .captioned("you write the top line; each letter gets the same disguise")
    }

    fn shuffle_note(&self, names: &Names) -> Note {
        let sentence = match self.without.contains(&Safeguard::Shuffle) {
            true => {
                "The shuffle is OFF: each index is sent as it is. The order in which the table uses them shows the wanted function."
            }
            false => {
                "The table is done, but its numbers give the wish away: cover is older than the wanted symbol beside it, so its number is lower. So the user counts the positions in a secret random order π."
            }
        };
        Note::new("The shuffle", sentence).showing(self.line(SHUFFLE, 0, 1, names))
    }

    fn signs_note(&self) -> Note {
        let sentence = match self.without.contains(&Safeguard::Signs) {
            true => "The signs are OFF: every σ is +1, so the table's own signs will show.",
            false => {
                "To cancel, another W can need other signs, such as a - b - c in place of a - b + c. A secret random sign σ on each position hides that too."
            }
        };
        let sent = notation::sum([(
            self.signs[0].into(),
            function(0).at(self.shuffle.position(0)),
        )]);
        let position = Formula::from('π').of(1usize).within(Bracket::Square);
        let definition = indexed('σ', 0).times(phrase![function(0), position]);
        Note::new("The signs", sentence)
            .showing(
                disguised(NameRole::Function(0), Some(0))
                    .equals(definition)
                    .equals(sent),
            )
            .reading([SHUFFLE.line(0)])
    }
}

impl Narrator for ModifiedGrsPlan {
    fn note(&self, topic: Topic, step: usize, names: &Names) -> Note {
        match topic {
            SCALES => {
                let sentence = format!(
                    "Sending the coefficients of p(x) would show W. So the user prepares such a sum for every set of {}: {} in all, its own among decoys. The paper scales each by a random δ, but all 1s would be as private.",
                    counted(self.shape.support(), "message"),
                    count(self.scales.len())
                );
                Note::new("The scales", sentence).showing(self.line(SCALES, 0, 1, names))
            }
            BETA => self.beta_note(step, names),
            WANTED => self.wanted_note(names),
            SHUFFLE => self.shuffle_note(names),
            SIGNS => self.signs_note(),
            _ => self.grs.note(topic, step, names),
        }
    }

    fn stop(&self, idea: Idea, names: &Names) -> Option<StopContent> {
        self.own_stop(idea, names)
            .or_else(|| self.grs.stop(idea, names))
    }

    fn line(&self, topic: Topic, _index: usize, steps_done: usize, _names: &Names) -> Formula {
        match topic {
            SCALES => Formula::from('δ').equals(symbols(&self.scales)),
            WANTED => Formula::from('Z')
                .equals(Formula::from(self.unscale).times(function(self.assignment.wanted))),
            SHUFFLE => Formula::from('π').equals(order(&self.shuffle)),
            SIGNS => Formula::from('σ').equals(vector(
                self.signs
                    .iter()
                    .map(|&sign| Formula::Sign { negative: sign < 0 }),
            )),
            _ => self.grs.line(topic, steps_done),
        }
    }

    fn picture(&self, topic: Topic, step: usize, names: &Names) -> Option<Grid> {
        match topic.phase {
            Phase::Vectors | Phase::SuperMessages => Some(self.grs.picture(topic, step, names)),
            Phase::Queries => Some(self.disguise_picture(topic == SIGNS)),
            _ => None,
        }
    }

    fn rule_picture(&self, round: usize) -> Option<Grid> {
        self.mirror_grid(round)
    }

    fn restore_picture(&self, server: usize, row: usize) -> Option<Grid> {
        self.free_row(server, row)
    }

    fn rule_exercise(&self) -> Option<RuleExercise> {
        self.exercise()
    }

    fn rule_label(&self, row: usize) -> Option<Formula> {
        Some(self.by_rule(row))
    }

    fn givens(&self, topic: Topic) -> Vec<Formula> {
        self.grs.givens(topic)
    }

    fn wanted_function(&self) -> Option<usize> {
        Some(self.assignment.wanted)
    }

    fn reason(&self, moment: Moment) -> String {
        let (wanted, basis) = (self.wanted_letter(), self.shape.super_messages());
        match moment {
            Moment::Round(0) if self.shape.servers() == 1 => format!(
                "The user writes a table of rows to ask the server: one symbol of each function. Only {wanted} is wanted, but with no second server to cancel against, all must be asked for."
            ),
            Moment::Round(0) => format!(
                "The user writes a table of rows to ask each server, and disguises it later. First, one symbol of each function. Only {wanted} is wanted; the others are cover, which will hide more {wanted} in the next round."
            ),
            Moment::Round(round) => format!(
                "Each row now adds {} functions. A new {wanted} is joined to cover that another server gives in round {round}.{}",
                round + 1,
                match round + 1 < self.scales.len() {
                    true => format!(" Rows with no {wanted} make every letter look alike."),
                    false => String::new(),
                }
            ),
            Moment::Restore => format!(
                "All {} functions are made of {}, so a row with none of the first {basis} letters follows from rows beside it, and costs nothing.",
                count(self.scales.len()),
                counted(basis, "super-message")
            ),
            Moment::Decode { index, .. } => match self.assignment.slot_of(index) {
                (stage, _) if stage.size == 1 => format!(
                    "This symbol stands alone in the table of server {}, so the user just reads it.",
                    stage.server + 1
                ),
                (stage, subset) => {
                    let parent = self.assignment.stages.parent(stage);
                    let known = self
                        .row_label(parent.server, self.assignment.stages.row(parent, 0, subset));
                    let known = if subset.size() > 3 {
                        "the rest of this row".into()
                    } else {
                        known
                    };
                    format!(
                        "The user already has {known} from server {}, so it cancels and leaves a new wanted symbol.",
                        parent.server + 1
                    )
                }
            },
            Moment::Assemble { position } => {
                let index = self.shuffle.index(position);
                format!(
                    "π({number}) = {}, so {} belongs there. The user undoes its sign σ{number} = {:+} and multiplies by 1/δ{} = {}.",
                    position + 1,
                    self.decoded_label(0, index),
                    self.signs[index],
                    self.assignment.wanted + 1,
                    self.unscale,
                    number = index + 1
                )
            }
        }
    }

    fn row_label(&self, server: usize, row: usize) -> Formula {
        let RowPlace {
            stage, functions, ..
        } = self.assignment.stages.place(server, row);
        notation::sum(functions.members().map(|function| {
            let (index, sign) = self
                .assignment
                .signed_index(stage, functions.without(function));
            (
                sign * functions.sign(function),
                disguised(NameRole::Function(function), Some(index)),
            )
        }))
    }

    fn lane_label(&self, _lane: usize) -> Formula {
        self.wanted_letter()
    }

    fn decoded_label(&self, _lane: usize, index: usize) -> Formula {
        disguised(NameRole::Function(self.assignment.wanted), Some(index))
    }
}
