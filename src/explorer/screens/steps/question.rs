//! A question that waits for its answer.

use ratatui::text::{Line, Span};

use crate::explorer::action::TextEdit;
use crate::explorer::message::Message;
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::Lines;
use crate::lesson::quiz::{Grade, Quiz};

const MAX_GUESS: usize = 40;

pub struct Asking {
    quiz: Quiz,
    typed: String,
    /// The step that it hides.
    pub reveals: Option<usize>,
    pub from_lesson: bool,
}

impl Asking {
    pub fn new(quiz: Quiz, reveals: Option<usize>, from_lesson: bool) -> Self {
        Self {
            quiz,
            typed: String::new(),
            reveals,
            from_lesson,
        }
    }

    pub fn edit(&mut self, edit: TextEdit) {
        match edit {
            TextEdit::InsertChar(typed) if self.typed.len() < MAX_GUESS => self.typed.push(typed),
            TextEdit::DeletePrevChar => drop(self.typed.pop()),
            _ => {}
        }
    }

    pub fn paste(&mut self, text: &str) -> Result<(), &'static str> {
        let text = text.replace('−', "-");
        let is_numeric = text
            .chars()
            .all(|it| it.is_ascii_digit() || "-/.".contains(it));
        if !is_numeric || self.typed.len() + text.len() > MAX_GUESS {
            return Err("the answer is a number such as 3, -2 or 2/3");
        }
        self.typed += &text;
        Ok(())
    }

    /// An empty guess just asks to be shown.
    pub fn can_be_marked(&self) -> bool {
        self.typed.is_empty() || self.quiz.is_right(&self.typed).is_some()
    }

    /// A revealed step shows its own arithmetic; any other question brings its own.
    pub fn verdict(&self) -> Vec<Message> {
        let verdict = match self.quiz.verdict(&self.typed) {
            (Grade::Wrong, text) => Message::alarm(text),
            (Grade::Right | Grade::Shown, text) => Message::calm(text),
        };
        let worked = self.quiz.worked.iter().filter(|_| self.reveals.is_none());
        let reasons = worked.map(|why| Message::calm(format!("Why: {why}")));
        [verdict].into_iter().chain(reasons).collect()
    }

    pub fn lines(&self, theme: Theme, width: u16) -> Lines {
        let modulus = self
            .quiz
            .field
            .map(|field| format!(" (mod {})", field.modulus()))
            .unwrap_or_default();
        let mut lines = theme.paragraph(&self.quiz.prompt, width, theme.accent());
        lines.push(Line::from(vec![
            Span::raw(format!(" Your answer{modulus}: {}", self.typed)),
            Span::styled("_", theme.strong()),
        ]));
        lines
    }
}
