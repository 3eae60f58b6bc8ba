//! What one step says.

use super::cell::Cell;
use crate::engine::algebra::Symbol;
use crate::engine::wording::count;
use crate::story::notation::formula::Formula;

/// A value to predict before its step shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    pub prompt: String,
    pub answer: Symbol,
}

/// What one step says, and which cells it touches.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Note {
    pub title: String,
    pub sentence: String,
    pub arithmetic: Vec<Formula>,
    pub reads: Vec<Cell>,
    pub writes: Vec<Cell>,
    pub question: Option<Question>,
}

impl Note {
    pub fn new(title: impl ToString, sentence: impl Into<String>) -> Self {
        Self {
            title: title.to_string(),
            sentence: sentence.into(),
            ..Self::default()
        }
    }

    pub fn showing(mut self, arithmetic: impl Into<Formula>) -> Self {
        self.arithmetic.push(arithmetic.into());
        self
    }

    /// Adds a line which says that a stop does `more` steps after the one that the note works out.
    pub fn followed_by(self, more: usize) -> Self {
        match more {
            0 => self,
            1 => self.showing("One more step goes the same way."),
            _ => self.showing(format!("{} more steps go the same way.", count(more))),
        }
    }

    pub fn reading(mut self, cells: impl IntoIterator<Item = Cell>) -> Self {
        self.reads.extend(cells);
        self
    }

    pub fn writing(mut self, cells: impl IntoIterator<Item = Cell>) -> Self {
        self.writes.extend(cells);
        self
    }

    pub fn asking(self, prompt: String, answer: Symbol) -> Self {
        Self {
            question: Some(Question { prompt, answer }),
            ..self
        }
    }
}

pub const NO_DATABASE: &str = "Only the servers hold it. You have no copy.";
