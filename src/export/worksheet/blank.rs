//! One blank of a worksheet, and the room that it gets.

use crate::engine::protocol::exchange::query::Slots;
use crate::engine::runs::user::User;
use crate::story::notation::formula::{Bracket, Formula};

/// The characters that each kind of answer gets. They follow from the sizes alone, so that a
/// blank's width says nothing of its answer.
#[derive(Clone, Copy)]
pub struct Rooms {
    /// The digits of the largest symbol or position.
    digits: usize,
    messages: usize,
    /// The room for one term of a row as it is sent.
    term: usize,
}

impl Rooms {
    pub fn of(user: &User) -> Self {
        let setting = &user.setting;
        let largest = setting.field.modulus().max(setting.block_length as u64);
        let digits = largest.to_string().len();
        let named = match user.queries[0].slots {
            Slots::Positions(_) => 1,
            Slots::Vectors(_) => setting.block_length,
        };
        Self {
            digits,
            messages: setting.shape.messages(),
            term: named * (digits + 1) + 7,
        }
    }

    fn number(self) -> usize {
        self.digits + 3
    }

    fn list(self, entries: usize) -> usize {
        entries * (self.digits + 1) + 2
    }

    /// The room for a sum of all the messages.
    fn sum(self) -> usize {
        self.messages.max(3) * (self.digits + 5)
    }

    /// The room for a row as it is sent, with this many terms.
    pub fn row(self, terms: usize) -> usize {
        self.sum().max(terms * self.term)
    }
}

pub struct Blank {
    /// The name of its column in `answers.csv`.
    pub column: String,
    /// The equation in the key, whose last side is the answer.
    pub worked: Formula,
    /// How many sides of that equation the sheet shows.
    shown: usize,
    /// The room for the answer, if not the usual one for its kind.
    room: Option<usize>,
    /// Whether it is one of the few that show if the rest is right.
    pub is_boxed: bool,
}

impl Blank {
    /// Asks for the last side of an equation, and shows its first.
    pub fn new(column: impl Into<String>, worked: Formula) -> Self {
        Self {
            column: column.into(),
            worked,
            shown: 1,
            room: None,
            is_boxed: false,
        }
    }

    /// Asks for an equation's value, in the column that is named after its left side.
    pub fn by_name(equation: Formula) -> Self {
        Self::new(equation.sides()[0].to_string(), equation)
    }

    /// Asks for the value of `name`.
    pub fn of(
        column: impl Into<String>,
        name: impl Into<Formula>,
        value: impl Into<Formula>,
    ) -> Self {
        Self::new(column, name.into().equals(value.into()))
    }

    /// Shows the recipe too, which is the equation's second side.
    pub fn with_recipe(self) -> Self {
        Self { shown: 2, ..self }
    }

    pub fn with_room(self, room: usize) -> Self {
        let room = Some(room);
        Self { room, ..self }
    }

    pub fn boxed_if(self, is_boxed: bool) -> Self {
        Self { is_boxed, ..self }
    }

    pub fn answer(&self) -> &Formula {
        let sides = self.worked.sides();
        &sides[sides.len() - 1]
    }

    /// The equation as the sheet has it.
    pub fn asked(&self, rooms: Rooms) -> Formula {
        let room = self.room.unwrap_or_else(|| match self.answer() {
            Formula::Number(_) => rooms.number(),
            Formula::Enclosed(Bracket::Square, list) => {
                rooms.list(list.to_string().split(' ').count())
            }
            _ => rooms.sum(),
        });
        let blank = match self.is_boxed {
            true => Formula::BoxedBlank(room),
            false => Formula::Blank(room),
        };
        Formula::Equation(
            [&self.worked.sides()[..self.shown], &[blank]].concat(),
            None,
        )
    }
}
