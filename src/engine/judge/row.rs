//! One row of a hand-made table: a sum such as `-a3 + 2b2`.

use std::fmt;

use itertools::Itertools;

use crate::engine::algebra::{Field, Symbol};

/// One symbol of one letter, such as a3, in the user's own numbering.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LetterSymbol {
    pub letter: usize,
    pub position: usize,
}

impl fmt::Display for LetterSymbol {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{}{}",
            letter_name(self.letter),
            self.position.saturating_add(1)
        )
    }
}

pub fn letter_name(index: usize) -> String {
    ('a'..='z').nth(index).unwrap_or('?').into()
}

/// A symbol as a coefficient. In a small field only q − 1 is written with a minus sign.
pub fn written(field: Field, symbol: Symbol) -> i64 {
    match field.centred(symbol) {
        centred if centred == -1 || field.modulus() > 1000 => centred,
        _ => symbol as i64,
    }
}

/// One term of a row. Its coefficient is kept as typed, so that −1 stays a minus sign in any field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Addend {
    pub symbol: LetterSymbol,
    pub coefficient: i64,
}

impl Addend {
    pub fn new(letter: usize, position: usize, coefficient: i64) -> Self {
        Self {
            symbol: LetterSymbol { letter, position },
            coefficient,
        }
    }
}

/// The text before the name in term `place` (from 0) of a sum, such as `-`, ` + 2` or nothing.
pub fn lead(place: usize, coefficient: i64) -> String {
    let sign = match (place, coefficient < 0) {
        (0, false) => "",
        (0, true) => "-",
        (_, false) => " + ",
        (_, true) => " - ",
    };
    match coefficient.unsigned_abs() {
        1 => sign.into(),
        size => format!("{sign}{size}"),
    }
}

/// A row, as a sum of addends. They are sorted, with no symbol twice and no coefficient of zero.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RowSum(Vec<Addend>);

impl RowSum {
    pub fn new(addends: impl IntoIterator<Item = Addend>) -> Self {
        let merge = |first: Addend, next: Addend| match first.symbol == next.symbol {
            true => Ok(Addend {
                coefficient: first.coefficient.saturating_add(next.coefficient),
                ..first
            }),
            false => Err((first, next)),
        };
        let merged = addends.into_iter().sorted().coalesce(merge);
        Self(merged.filter(|addend| addend.coefficient != 0).collect())
    }

    pub fn addends(&self) -> &[Addend] {
        &self.0
    }

    pub fn symbols(&self) -> impl Iterator<Item = LetterSymbol> + '_ {
        self.0.iter().map(|addend| addend.symbol)
    }

    pub fn map(&self, change: impl FnMut(Addend) -> Addend) -> Self {
        Self::new(self.0.iter().copied().map(change))
    }

    /// A sort key that puts short rows first and then goes by letters, as in the paper's Table I.
    pub fn reading_order(&self) -> impl Ord + use<> {
        let letters: Vec<usize> = self.symbols().map(|symbol| symbol.letter).collect();
        (letters.len(), letters, self.clone())
    }
}

/// Every addend is written, however many, since the text is saved and read again.
impl fmt::Display for RowSum {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(place, addend)| {
            let lead = lead(place, addend.coefficient);
            write!(formatter, "{lead}{}", addend.symbol)
        })
    }
}
