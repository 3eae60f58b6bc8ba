//! `single-server`, told to the user.

use super::grs;
use super::narrator::{Moment, Narrator};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::database::Names;
use crate::engine::schemes::single_server::plan::{Construction, SinglePlan};
use crate::story::notation::formula::Formula;
use crate::story::notation::{equation, indexed, numbered, rows, super_message, symbols};
use crate::story::pictures::grid::{Accent, Grid, GridRow, GridSpot, excerpt};
use crate::story::steps::idea::Idea;
use crate::story::steps::note::Note;
use crate::story::steps::stop_content::StopContent;
use crate::story::steps::topic::{Chapter, DEMAND, Phase, SUPER_MESSAGES, Topic, VECTORS};

pub const SUMMARY: &str = "One server returns K - D + L super-messages: the capacity at N = 1 (Remark 1). It is private only for V in GRS form.";

const STACK: Topic = Topic::derived(
    "stack",
    Phase::Vectors,
    "G",
    "V with zeros for the unwanted messages, on top of K - D public rows: the powers 0, 1, 2… of 0, 1, …, K - 1. Q is its reduced row echelon form.",
);

impl Narrator for SinglePlan {
    fn note(&self, topic: Topic, step: usize, names: &Names) -> Note {
        match &self.construction {
            Construction::Grs(grs) => grs.note(topic, step, names),
            Construction::Echelon { stack, .. } if topic == STACK => Note::new(
                "The stack",
                "V is not in GRS form, so the user stacks it on K - D public rows of powers. The stack spans L combinations on any D messages, but not each could be a real V, so this hides W only in part.",
            )
            .showing(Formula::from('G').equals(rows(stack)))
            .reading([DEMAND.lines(0..self.weights.height())]),
            Construction::Echelon { stack, vectors } => Note::new(
                format!("Q{}", step + 1),
                "The user sends the reduced row echelon form of G. It shows which combinations the rows span, but not which rows were V.",
            )
            .showing(equation(self.field, [
                indexed('Q', step),
                format!("row {} of the echelon form", step + 1).into(),
                symbols(&vectors[step]),
            ]))
            .reading([STACK.lines(0..stack.height())]),
        }
    }

    fn stop(&self, idea: Idea, names: &Names) -> Option<StopContent> {
        match &self.construction {
            Construction::Grs(grs) => grs.stop(idea, names),
            Construction::Echelon { .. } => None,
        }
    }

    fn line(&self, topic: Topic, index: usize, steps_done: usize, _names: &Names) -> Formula {
        match &self.construction {
            Construction::Grs(grs) => grs.line(topic, steps_done),
            Construction::Echelon { stack, .. } => {
                indexed('G', index).equals(symbols(&stack[index]))
            }
        }
    }

    fn picture(&self, topic: Topic, step: usize, names: &Names) -> Option<Grid> {
        match &self.construction {
            Construction::Grs(grs) => (topic != DEMAND).then(|| grs.picture(topic, step, names)),
            Construction::Echelon { stack, .. } => (topic == STACK).then(|| {
                let messages = excerpt([], stack.width());
                let rows = excerpt([], stack.height());
                let wanted = self.weights.height();
                let row = |&row: &usize| {
                    let (remark, accent) = if row < wanted {
                        ("yours", Accent::Point)
                    } else {
                        ("public", Accent::Faint)
                    };
                    let spots = messages.iter().map(|&message| {
                        GridSpot::weight(self.field, stack[row][message], Accent::Plain)
                    });
                    GridRow::new(indexed('G', row), spots)
                        .of(STACK.line(row))
                        .saying(remark, accent)
                        .ruled(row == wanted)
                };
                Grid::by_message(
                    "The demand, on rows of powers",
                    names,
                    &messages,
                    rows.iter().map(row).collect(),
                )
                .part_of(stack.height() - rows.len(), stack.width())
            }),
        }
    }

    fn givens(&self, topic: Topic) -> Vec<Formula> {
        match &self.construction {
            Construction::Grs(grs) => grs.givens(topic),
            Construction::Echelon { .. } => Vec::new(),
        }
    }

    fn reason(&self, moment: Moment) -> String {
        match (moment, &self.construction) {
            (Moment::Round(_), _) => "Server 1 is asked for every super-message. No other server takes part, so there is nothing to collude about.",
            (_, Construction::Grs(_)) => "Weighting the super-messages by the coefficients of p(x) cancels the unwanted messages and leaves this row of the demand.",
            (_, Construction::Echelon { .. }) => "This row of the demand lies in the span of Q. Its entries in the pivot columns are the weights.",
        }
        .into()
    }

    fn row_label(&self, _server: usize, row: usize) -> Formula {
        super_message(row)
    }

    fn lane_label(&self, lane: usize) -> Formula {
        numbered('Z', lane, self.weights.height())
    }
}

pub fn chapters(setting: &Setting) -> Vec<Chapter> {
    let rows = setting.shape.super_messages();
    match setting.grs_step {
        true => grs::chapters(setting.shape),
        false => vec![
            STACK.chapter(1, rows),
            VECTORS.chapter(rows, rows),
            SUPER_MESSAGES.chapter(rows, rows),
        ],
    }
}
