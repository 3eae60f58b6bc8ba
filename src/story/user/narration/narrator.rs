//! How a plan describes itself.

use crate::engine::protocol::problem::database::Names;
use crate::story::notation::formula::Formula;
use crate::story::pictures::grid::Grid;
use crate::story::steps::idea::Idea;
use crate::story::steps::note::Note;
use crate::story::steps::stop_content::StopContent;
use crate::story::steps::topic::Topic;

/// A step that every scheme has, and that each explains in its own words.
#[derive(Clone, Copy, Debug)]
pub enum Moment {
    Round(usize),
    Restore,
    Decode { lane: usize, index: usize },
    Assemble { position: usize },
}

/// An exercise in writing rows by the rule of the paper's Table I.
pub struct RuleExercise {
    pub rule: String,
    /// The numbers of the positions that the rows need.
    pub positions: Vec<Formula>,
    /// Each row, as an equation with its name on the left.
    pub rows: Vec<Formula>,
}

/// How a plan describes itself to the user. No server's screen can reach it.
pub trait Narrator {
    /// A step of one of the scheme's own chapters.
    fn note(&self, topic: Topic, step: usize, names: &Names) -> Note;

    /// A stop that the scheme tells in its own words. Any other is told by its steps.
    fn stop(&self, _idea: Idea, _names: &Names) -> Option<StopContent> {
        None
    }

    /// A parameter line of one of those chapters, once `steps_done` of its steps have run.
    fn line(&self, topic: Topic, index: usize, steps_done: usize, names: &Names) -> Formula;

    /// The picture of a chapter's step, if it shows a secret. All schemes share the public ones.
    fn picture(&self, _topic: Topic, _step: usize, _names: &Names) -> Option<Grid> {
        None
    }

    fn round_picture(&self, _round: usize) -> Option<Grid> {
        None
    }

    /// A grid of the positions that the rule of [`Self::rule_label`] gives a round's rows.
    fn rule_picture(&self, _round: usize) -> Option<Grid> {
        None
    }

    /// A picture of why a row need not be sent, if the scheme has its own.
    fn restore_picture(&self, _server: usize, _row: usize) -> Option<Grid> {
        None
    }

    /// A row with each position named by the rule that made it, as in `a[b] - b[a]`.
    fn rule_label(&self, _row: usize) -> Option<Formula> {
        None
    }

    fn rule_exercise(&self) -> Option<RuleExercise> {
        None
    }

    /// Equations for the secrets that follow from the demand, and from this last row as it is sent
    /// to T servers, of which `server` is the last.
    fn secrets_fixed_by(&self, _server: usize, _row: usize) -> Vec<Formula> {
        Vec::new()
    }

    /// The random choices that a derived topic needs, and that have no line of their own.
    fn givens(&self, _topic: Topic) -> Vec<Formula> {
        Vec::new()
    }

    /// The index of the function that the user wants, if the scheme hides it among decoys.
    fn wanted_function(&self) -> Option<usize> {
        None
    }

    /// The sentence for a step whose arithmetic comes from a recipe.
    fn reason(&self, moment: Moment) -> String;

    /// A row in the user's secret notation.
    fn row_label(&self, server: usize, row: usize) -> Formula;

    /// Definitions that the row's label relies on.
    fn row_details(&self, _server: usize, _row: usize) -> Vec<Formula> {
        Vec::new()
    }

    fn lane_label(&self, lane: usize) -> Formula;

    fn decoded_label(&self, lane: usize, index: usize) -> Formula {
        self.lane_label(lane).at(index)
    }
}
