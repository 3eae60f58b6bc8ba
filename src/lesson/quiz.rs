//! A question, for lessons and for predicting the next step.

use itertools::Itertools;
use num_integer::Integer;

use super::arithmetic::{Comma, Quantity};
use crate::engine::algebra::{Field, Matrix, Symbol};
use crate::engine::error::{Result, refuse, require};
use crate::story::steps::cell::Cell;
use crate::story::steps::note::Note;
use crate::text::charset::quoted;

/// The most options that a question may have, since each is chosen with a digit key.
pub const MAX_OFFERS: usize = 9;

/// One of the answers to choose among.
#[derive(Clone, Debug, Default)]
pub struct AnswerOption {
    pub text: String,
    pub is_right: bool,
    /// The row of a query table that the option stands for. Clicking that row chooses the option.
    pub cell: Option<Cell>,
}

#[derive(Clone, Debug)]
pub enum Expected {
    /// A symbol of this field. Any representative mod q is right.
    Symbol(Field),
    /// A number. A decimal is right if it has two significant figures or more, rounded or cut off.
    Number,
    /// A number, but not as a decimal.
    Fraction,
    Choice(Vec<AnswerOption>),
    /// A whole Q like `vectors`, on the points 0, 1, 2…, but with any non-zero masks.
    Vectors {
        field: Field,
        vectors: Matrix,
        support: Vec<usize>,
    },
    /// A twin's weights, each with its message, from 0.
    Weights {
        field: Field,
        weights: Vec<(usize, Symbol)>,
    },
}

#[derive(Clone, Debug)]
pub struct Quiz {
    pub prompt: String,
    /// The right answer as it is shown: a symbol, a number, a whole Q or the right options.
    pub answer: String,
    pub expected: Expected,
    /// The hint that is shown after a first wrong guess.
    pub hint: Option<String>,
    /// The lines of working that lead to the answer.
    pub worked: Vec<String>,
}

impl Quiz {
    pub fn of_step(note: Note, field: Field) -> Option<Self> {
        let question = note.question?;
        Some(Self {
            prompt: question.prompt,
            answer: question.answer.to_string(),
            expected: Expected::Symbol(field),
            hint: Some(format!(
                "Use the values marked *, and keep the remainder mod {}.",
                field.modulus()
            )),
            worked: note.arithmetic.iter().map(ToString::to_string).collect(),
        })
    }

    /// A question, still to be worded, whose answer is the number or the arithmetic in `answer`.
    pub fn of_number(answer: &str, expected: Expected) -> Result<Self> {
        let Some(Quantity { value, places }) = Quantity::read(answer, Comma::Thousands) else {
            refuse!(
                Data,
                "the answer {} is no number; use one such as 2, \"2/3\" or \"{{downloaded}}\"",
                quoted(answer)
            );
        };
        let answer = match expected {
            Expected::Symbol(field) => {
                require!(
                    value.is_integer(),
                    Data,
                    "an answer mod q is a whole number; write one, or leave mod_q out"
                );
                value.numer().mod_floor(&field.modulus().into()).to_string()
            }
            // A lone number is shown as it was written, and arithmetic by its value.
            _ if places.is_some() || !answer.contains(['+', '-', '*', '^', '(']) => answer.into(),
            _ => value.to_string(),
        };
        Ok(Self {
            prompt: String::new(),
            answer,
            expected,
            hint: None,
            worked: Vec::new(),
        })
    }

    pub fn of_offers(prompt: String, offers: Vec<AnswerOption>) -> Self {
        let right = offers.iter().filter(|offer| offer.is_right);
        Self {
            prompt,
            answer: right
                .map(|offer| offer.text.trim_end_matches('.'))
                .unique()
                .join(" or "),
            expected: Expected::Choice(offers),
            hint: None,
            worked: Vec::new(),
        }
    }

    pub fn offers(&self) -> &[AnswerOption] {
        match &self.expected {
            Expected::Choice(offers) => offers,
            _ => &[],
        }
    }

    /// Whether the answer is a list of numbers.
    pub fn is_list(&self) -> bool {
        matches!(
            self.expected,
            Expected::Vectors { .. } | Expected::Weights { .. }
        )
    }

    pub fn field(&self) -> Option<Field> {
        match self.expected {
            Expected::Symbol(field) => Some(field),
            _ => None,
        }
    }
}
