//! The names in a formula.

use std::fmt;

/// What a name stands for, so that it can keep one colour everywhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum NameRole {
    Message(usize),
    SuperMessage(usize),
    Function(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Letter {
    Plain(char),
    Hatted(char),
    /// A column header of a table, which is text that a user supplied.
    Header(String),
}

/// A letter with its subscript, such as `X̂1`, `a3` or `u2.5`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    pub letter: Letter,
    pub subscript: String,
    pub role: Option<NameRole>,
}

impl Name {
    pub fn new(letter: char, subscript: impl ToString) -> Self {
        Self {
            letter: Letter::Plain(letter),
            subscript: subscript.to_string(),
            role: None,
        }
    }

    pub fn tinted(self, role: NameRole) -> Self {
        Self {
            role: Some(role),
            ..self
        }
    }

    /// Whether a coefficient can stand right before the name, with no dot. It can before `X1`,
    /// `X̂2` or `x`, but not before `a3` or a word.
    pub fn is_variable(&self) -> bool {
        matches!(
            self.letter,
            Letter::Plain('X' | 'Y' | 'x') | Letter::Hatted(_)
        )
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.letter {
            Letter::Plain(letter) => write!(formatter, "{letter}"),
            Letter::Hatted(letter) => write!(formatter, "{letter}\u{302}"),
            Letter::Header(header) => formatter.write_str(header),
        }?;
        formatter.write_str(&self.subscript)
    }
}
