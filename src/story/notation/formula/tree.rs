//! A formula's structure.

use super::name::Name;
use crate::engine::algebra::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Separator {
    /// `(x - 1)(x - 2)`, or the parts of a phrase.
    Adjacent,
    Times,
    Over,
    /// `N=2`
    Is,
    Spaces,
    Commas,
    /// `1,2,3`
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
    /// A number that is written already: `1,024`, `2/3` or `-0.25`.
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
    /// Equal sides, perhaps in a field.
    Equation(Vec<Formula>, Option<Field>),
    /// Stands for so many items that a list leaves out.
    Rest(usize),
    /// A value that a later step fills in.
    Pending,
    /// A value that a worksheet asks for.
    Blank,
}

/// Words and formulas, one after the other.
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

    /// `p(x)`
    pub fn of(self, argument: impl Into<Self>) -> Self {
        Self::Joined(
            Separator::Adjacent,
            vec![self, argument.into().within(Bracket::Round)],
        )
    }

    /// `Y1[7]`, for a position counted from 0.
    pub fn at(self, position: usize) -> Self {
        Self::Joined(
            Separator::Adjacent,
            vec![self, Self::from(position + 1).within(Bracket::Square)],
        )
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

    /// The sides of its first equation. Anything else is its own only side.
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
