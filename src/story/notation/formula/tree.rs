//! A formula's structure.

use super::name::Name;
use crate::engine::algebra::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Separator {
    /// No separator, as in `(x - 1)(x - 2)` or between the parts of a phrase.
    Adjacent,
    Times,
    Over,
    /// An equals sign with no spaces, as in `N=2`.
    Is,
    Spaces,
    Commas,
    /// Commas with no spaces, as in `1,2,3`.
    TightCommas,
    Semicolons,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    Number(i128),
    /// A number that is already formatted: `1,024`, `2/3` or `-0.25`.
    Figure(String),
    /// A lone `+` or `-`.
    Sign {
        negative: bool,
    },
    Name(Name),
    Words(String),
    /// Terms with their coefficients, and whether more were left out.
    Sum(Vec<(i64, Formula)>, bool),
    Joined(Separator, Vec<Formula>),
    Enclosed(Bracket, Box<Formula>),
    Power(Box<Formula>, usize),
    /// The sides of an equation, and the field that it holds in if the modulus is to be shown.
    Equation(Vec<Formula>, Option<Field>),
    /// The end of a list that was cut short, with the number of items left out.
    Rest(usize),
    /// A value that a later step fills in.
    Pending,
    /// A value that a worksheet asks for, with room for this many characters.
    Blank(usize),
    /// A blank in a box, which a marker looks at first.
    BoxedBlank(usize),
}

/// Joins words and formulas into one formula, with nothing between them.
macro_rules! phrase {
    ($($part:expr),+ $(,)?) => {
        $crate::story::notation::formula::Formula::Joined($crate::story::notation::formula::Separator::Adjacent, vec![$($part.into()),+])
    };
}

pub(crate) use phrase;

impl Formula {
    pub fn within(self, bracket: Bracket) -> Self {
        Self::Enclosed(bracket, self.into())
    }

    /// Applies the formula to an argument, as in `p(x)`.
    pub fn of(self, argument: impl Into<Self>) -> Self {
        phrase![self, argument.into().within(Bracket::Round)]
    }

    /// Indexes the formula, as in `Y1[7]`. `position` counts from 0, and is shown from 1.
    pub fn at(self, position: usize) -> Self {
        phrase![self, Self::from(position + 1).within(Bracket::Square)]
    }

    pub fn times(self, factor: impl Into<Self>) -> Self {
        Self::Joined(Separator::Times, vec![self, factor.into()])
    }

    pub fn over(self, divisor: impl Into<Self>) -> Self {
        Self::Joined(Separator::Over, vec![self, divisor.into()])
    }

    pub fn equals(self, value: impl Into<Self>) -> Self {
        match self {
            Self::Equation(sides, field) => {
                Self::Equation([sides, vec![value.into()]].concat(), field)
            }
            side => Self::Equation(vec![side, value.into()], None),
        }
    }

    /// What an equation comes to: its last side, with its field.
    pub fn outcome(&self) -> Option<Self> {
        let Self::Equation(sides, field) = self else {
            return None;
        };
        Some(Self::Equation(vec![sides.last()?.clone()], *field))
    }

    /// The sides of the formula's first equation, or just the formula itself if it has none.
    pub fn sides(&self) -> &[Self] {
        match self {
            Self::Equation(sides, _) => sides,
            Self::Joined(Separator::Commas, parts)
                if matches!(parts.first(), Some(Self::Equation(..))) =>
            {
                parts[0].sides()
            }
            _ => std::slice::from_ref(self),
        }
    }
}

impl From<Name> for Formula {
    fn from(name: Name) -> Self {
        Self::Name(name)
    }
}

impl From<char> for Formula {
    fn from(letter: char) -> Self {
        Name::new(letter, "").into()
    }
}

impl From<&str> for Formula {
    fn from(words: &str) -> Self {
        Self::Words(words.into())
    }
}

impl From<String> for Formula {
    fn from(words: String) -> Self {
        Self::Words(words)
    }
}

impl From<u64> for Formula {
    fn from(number: u64) -> Self {
        Self::Number(number.into())
    }
}

impl From<usize> for Formula {
    fn from(number: usize) -> Self {
        Self::Number(number as i128)
    }
}
