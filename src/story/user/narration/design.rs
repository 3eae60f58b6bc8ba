//! A hand-made table, told to the user. It claims no privacy: the judge decides that.

use super::narrator::{Moment, Narrator};
use crate::engine::judge::design_plan::DesignPlan;
use crate::engine::judge::row::letter_name;
use crate::engine::judge::setup::{Setup, Shuffling};
use crate::engine::protocol::contract::plan::{Plan, Recipe};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::database::Names;
use crate::story::notation::formula::{Formula, NameRole, phrase};
use crate::story::notation::{self, disguised};
use crate::story::pictures::grid::{Grid, GridRow, GridSpot, excerpt};
use crate::story::steps::note::Note;
use crate::story::steps::topic::{Chapter, FUNCTIONS, Phase, Topic};

pub const SUMMARY: &str = "A table from the workbench.";

const ORDERS: Topic = Topic::given(
    "shuffle",
    Phase::Queries,
    "π",
    "A secret order of the block: symbol i of a letter is at the real position π(i).",
);
const SIGNS: Topic = Topic::given(
    "signs",
    Phase::Queries,
    "σ",
    "A secret sign for each position of an order.",
);

/// The message or function that a letter stands for, which gives the letter its colour.
fn role(setup: &Setup, letter: usize) -> NameRole {
    match setup.has_plain_letters() {
        true => NameRole::Message(letter),
        false => NameRole::Function(letter),
    }
}

impl DesignPlan {
    fn symbol(&self, letter: usize, position: Option<usize>) -> Formula {
        disguised(role(&self.setup, letter), position)
    }

    /// A symbol as the servers see it, as in `-X1[3]`. Its sign is left out unless `signed`.
    fn seen(&self, letter: usize, position: usize, signed: bool, names: &Names) -> Formula {
        let (to, sign) = self.destination(self.setup.order_of(letter), position);
        let real = match role(&self.setup, letter) {
            NameRole::Message(message) => names.name(message),
            _ => notation::function(letter),
        };
        notation::sum([(if signed { sign } else { 1 }, real.at(to))])
    }
}

impl Narrator for DesignPlan {
    fn picture(&self, topic: Topic, order: usize, names: &Names) -> Option<Grid> {
        let positions = excerpt([], self.setup.block);
        let row = |letter: usize| {
            let own = self.setup.order_of(letter);
            let signed = topic == SIGNS && own <= order;
            let spot =
                |&position: &usize| GridSpot::plain(self.seen(letter, position, signed, names));
            let row = GridRow::new(self.symbol(letter, None), positions.iter().map(spot));
            match own <= order {
                true => Some(row.of(topic.line(own))),
                false => (topic == SIGNS).then_some(row),
            }
        };
        [ORDERS, SIGNS].contains(&topic).then(|| {
            let rows = (0..self.setup.letter_count()).filter_map(row).collect();
            Grid::by_position("The disguise", &positions, rows)
                .part_of(0, self.setup.block)
                .captioned("you write a1, a2…; they see what is in the table")
        })
    }

    fn note(&self, topic: Topic, order: usize, names: &Names) -> Note {
        let whose = match self.setup.orders() {
            1 => "every letter".into(),
            _ => letter_name(order),
        };
        let (title, sentence) = match topic {
            SIGNS => (
                "Signs",
                format!("The user tosses a secret sign for each position of {whose}."),
            ),
            _ => (
                "Shuffle",
                format!(
                    "The user numbers the block of {whose} in a secret random order. Your rows use that numbering."
                ),
            ),
        };
        let example = self
            .symbol(order, Some(0))
            .equals(self.seen(order, 0, true, names));
        let note = Note::new(title, sentence).showing(self.line(topic, order, 1, names));
        match topic == SIGNS || !self.setup.has_signs() {
            true => note.showing(phrase!["so ", example]),
            false => note,
        }
    }

    fn line(&self, topic: Topic, order: usize, _steps_done: usize, _names: &Names) -> Formula {
        let entry = |position: usize| match (topic, self.destination(order, position)) {
            (SIGNS, (_, sign)) => Formula::Sign { negative: sign < 0 },
            (_, (to, _)) => Formula::from(to + 1),
        };
        let symbol = if topic == SIGNS { 'σ' } else { 'π' };
        notation::numbered(symbol, order, self.setup.orders())
            .equals(notation::vector((0..self.setup.block).map(entry)))
    }

    fn reason(&self, moment: Moment) -> String {
        match moment {
            Moment::Round(_) => {
                let coin = match self.alternatives {
                    1 => String::new(),
                    tables => format!("Say that the coin picks this one of the {tables} tables. "),
                };
                coin + match (self.setup.shuffling, self.setup.has_signs()) {
                    (Shuffling::None, false) => {
                        "Nothing disguises your rows. They are sorted, and sent all at once."
                    }
                    _ => {
                        "Your rows are disguised, then sorted so that their order tells nothing, and sent all at once."
                    }
                }
            }
            Moment::Decode { lane, index } => {
                let mut recipe = Recipe::new();
                self.decoding(lane, index, &mut recipe);
                match recipe.len() {
                    1 => "One answer holds this symbol alone.".into(),
                    _ => "In this sum of answers, everything else cancels.".into(),
                }
            }
            _ => "The user undoes any disguise, to put the symbol in its real place.".into(),
        }
    }

    fn row_label(&self, server: usize, row: usize) -> Formula {
        notation::sum(self.table.rows[server][row].addends().iter().map(|addend| {
            let symbol = self.symbol(addend.symbol.letter, Some(addend.symbol.position));
            (addend.coefficient, symbol)
        }))
    }

    fn lane_label(&self, lane: usize) -> Formula {
        self.symbol(self.table.want[lane], None)
    }

    fn decoded_label(&self, lane: usize, index: usize) -> Formula {
        self.symbol(self.table.want[lane], Some(index))
    }
}

pub fn chapters(setting: &Setting) -> Vec<Chapter> {
    let Some(design) = &setting.hand_made else {
        return Vec::new();
    };

    let steps = [
        (FUNCTIONS, design.functions),
        (ORDERS, design.shuffles),
        (SIGNS, design.signs),
    ];
    steps
        .map(|(topic, steps)| topic.chapter(steps, steps))
        .into()
}
