//! One page of a lesson, ready to be shown.

use std::sync::Arc;

use super::prose;
use super::quiz::Quiz;
use crate::design::puzzle::Puzzle;
use crate::design::task::DesignTask;
use crate::engine::audit::Audit;
use crate::engine::audit::witness::Witness;
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::scenario::Session;
use crate::story::Eyes;

/// What a page puts on screen.
#[derive(Clone)]
pub enum PageScreen {
    Steps,
    /// The steps, with each row beside the form in which it is sent.
    Sent,
    /// The steps, with the tables' positions named by the rule.
    Rule,
    Database,
    /// The step's picture, with no pane beside it.
    Picture,
    /// The audit, with the index of the chosen candidate.
    Audit(Arc<Audit>, usize),
    /// The audit by message, with the message that is known to be in W, if any.
    Members(Arc<Audit>, Option<usize>),
    Witness(Arc<Audit>, usize, Arc<Witness>),
    Capacity,
    /// The capacity screen's map of D against L.
    CapacityMap,
    /// A design, or a puzzle to pass.
    Workbench(Arc<DesignTask>),
}

/// What a page keeps back until its question is answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Withheld {
    Nothing,
    /// The value of the page's step.
    Step,
    /// The audit's bars and its verdict.
    Posterior,
}

#[derive(Clone)]
pub struct Page {
    pub session: Arc<Session>,
    pub at: usize,
    pub eyes: Eyes,
    pub page_screen: PageScreen,
    /// Whether the query tables fill the screen.
    pub zoomed: bool,
    /// The letter whose symbols are struck out of the query tables, from 0 for a.
    pub struck: Option<usize>,
    /// The safeguard whose picture the audit shows.
    pub safeguard: Option<Safeguard>,
    /// Whether the lesson is finished without this page.
    pub is_optional: bool,
    pub text: String,
    pub quiz: Option<Quiz>,
    pub withheld: Withheld,
}

impl Page {
    /// The first command of LaTeX in the page's text or question, without its backslash.
    pub fn first_command(&self) -> Option<&str> {
        let of_question = self.quiz.iter().flat_map(|quiz| {
            let options = quiz.offers().iter().map(|offer| &offer.text);
            [&quiz.prompt]
                .into_iter()
                .chain(options)
                .chain(&quiz.hint)
                .chain(&quiz.worked)
        });
        let mut texts = [&self.text].into_iter().chain(of_question);
        texts.find_map(|text| prose::first_command(text))
    }

    pub fn puzzle(&self) -> Option<&Puzzle> {
        match &self.page_screen {
            PageScreen::Workbench(task) => task.puzzle.as_deref(),
            _ => None,
        }
    }
}
