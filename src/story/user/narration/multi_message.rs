//! `multi-message`, told to the user.

use super::narrator::{Moment, Narrator};
use crate::engine::protocol::contract::plan::{Plan, Recipe};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::database::Names;
use crate::engine::schemes::multi_message::plan::{RetrievalPlan, has_two_rounds};
use crate::engine::wording::counted;
use crate::story::notation::formula::{Formula, NameRole, phrase};
use crate::story::notation::{self, disguised, indexed, order};
use crate::story::pictures::grid::{Grid, GridRow, GridSpot, excerpt};
use crate::story::steps::note::Note;
use crate::story::steps::topic::{Chapter, Phase, Topic};

pub const SUMMARY: &str = "Banawan and Ulukus (Remarks 2 and 5): fetch all D messages, then combine them. V is never sent.";

const SHUFFLES: Topic = Topic::given(
    "shuffle",
    Phase::Queries,
    "π",
    "A secret order of the block for each message. The letters are the shuffled messages: a3 = X1[π1(3)], b3 = X2[π2(3)].",
);

impl Narrator for RetrievalPlan {
    fn note(&self, _topic: Topic, message: usize, names: &Names) -> Note {
        let name = names.message(message);
        let letter = disguised(NameRole::Message(message), None);
        let sentence = match self.shuffled {
            true => format!(
                "The user will fetch the wanted messages whole. It counts the positions of {name} in a secret random order, and calls the shuffled message {letter}."
            ),
            false => format!(
                "The shuffle is OFF: {letter} is {name} in its real order, so a server can see which indices are new."
            ),
        };
        let first = disguised(NameRole::Message(message), Some(0))
            .equals(names.name(message).at(self.shuffles[message].position(0)));
        Note::new(format!("Shuffle {}", message + 1), sentence).showing(phrase![
            self.line(SHUFFLES, message, 1, names),
            ", so ",
            first
        ])
    }

    fn line(&self, _topic: Topic, message: usize, _steps_done: usize, _names: &Names) -> Formula {
        indexed('π', message).equals(order(&self.shuffles[message]))
    }

    fn picture(&self, topic: Topic, step: usize, names: &Names) -> Option<Grid> {
        let block = self.shuffles[0].positions().len();
        let messages = excerpt([step], step + 1);
        let indices = excerpt([], block);
        let row = |&message: &usize| {
            let seen = |&index: &usize| {
                GridSpot::plain(
                    names
                        .name(message)
                        .at(self.shuffles[message].position(index)),
                )
            };
            GridRow::new(
                disguised(NameRole::Message(message), None),
                indices.iter().map(seen),
            )
            .of(SHUFFLES.line(message))
        };
        let grid = Grid::by_position("The disguise", &indices, messages.iter().map(row).collect());
        (topic == SHUFFLES).then(|| {
            grid.part_of(step + 1 - messages.len(), block)
                .captioned("you write a1, a2…; they see what is in the table")
        })
    }

    fn reason(&self, moment: Moment) -> String {
        match moment {
            Moment::Round(_) if self.shape.servers() == 1 => "A lone server, or servers that may all collude, leave nothing to cancel with. To hide V too, the user asks for every message.".into(),
            Moment::Round(0) => "Each server is asked for new symbols of every message alike. The unwanted ones will cancel parts of later rows.".into(),
            Moment::Round(_) if has_two_rounds(self.shape) => format!(
                "For each other server come {} of every message: new symbols of the wanted ones, and that server's round-1 symbols of the rest.",
                counted(self.shape.support(), "independent sum")
            ),
            Moment::Round(round) => format!(
                "Each row adds {} messages, every such set equally often. A row with a wanted message has one new symbol; the user knows the rest through other servers.",
                self.layout.terms(self.layout.round(round).start).len()
            ),
            Moment::Decode { lane, index } => {
                let mut recipe = Recipe::new();
                self.decoding(lane, index, &mut recipe);
                match recipe[..] {
                    [(1, _)] => "This symbol stands alone in a server's table, so the user just reads it.".into(),
                    _ if has_two_rounds(self.shape) => "Another server has given the unwanted symbols in these rows. That leaves D equations in D new symbols, solved here for one of them.".into(),
                    _ => "Only one symbol of this row is new. The rest came through other servers, so the user subtracts it.".into(),
                }
            }
            _ => "The user now has the wanted messages whole. It undoes each one's shuffle and applies V itself.".into(),
        }
    }

    fn row_label(&self, server: usize, row: usize) -> Formula {
        notation::sum(self.layout.terms(row).into_iter().map(|term| {
            (
                term.coefficient,
                disguised(
                    NameRole::Message(term.function),
                    Some(self.picks[server][term.slot].index as usize),
                ),
            )
        }))
    }

    fn secrets_fixed_by(&self, server: usize, row: usize) -> Vec<Formula> {
        let entries = self.layout.terms(row).into_iter().map(|term| {
            let index = self.picks[server][term.slot].index as usize;
            let position = self.shuffles[term.function].position(index);
            indexed('π', term.function)
                .of(index + 1)
                .equals(position + 1)
        });
        entries.collect()
    }

    fn lane_label(&self, lane: usize) -> Formula {
        disguised(NameRole::Message(self.support[lane]), None)
    }

    fn decoded_label(&self, lane: usize, index: usize) -> Formula {
        disguised(NameRole::Message(self.support[lane]), Some(index))
    }
}

pub fn chapters(setting: &Setting) -> Vec<Chapter> {
    vec![SHUFFLES.chapter(setting.shape.messages(), setting.shape.messages())]
}
