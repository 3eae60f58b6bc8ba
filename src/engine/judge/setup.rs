//! What a design's tables share, and the limits of a design.

use itertools::Itertools;
use std::fmt;
use std::str::FromStr;

use super::row::{RowSum, letter_name};
use crate::engine::algebra::field::{MAX_MODULUS, prime_from};
use crate::engine::algebra::{Field, Matrix};
use crate::engine::error::{Error, Result, Subject, require};
use crate::engine::wording::count;

/// An upper limit on some count in a design. The limits let the judge run on every key press.
#[derive(Clone, Copy)]
pub struct Limit {
    pub most: usize,
    what: &'static str,
}

impl Limit {
    pub const SERVERS: Self = Self::new(16, "servers");
    pub const MESSAGES: Self = Self::new(10, "messages");
    pub const LETTERS: Self = Self::new(10, "letters");
    pub const BLOCK: Self = Self::new(128, "positions in a block");
    pub const TABLES: Self = Self::new(4096, "tables");
    pub const TABLE_ROWS: Self = Self::new(400, "rows in a table");
    pub const ROWS: Self = Self::new(32_768, "rows in all");
    pub const ADDENDS: Self = Self::new(262_144, "terms in all");
    pub const VIEWS: Self = Self::new(65_536, "views (tables times sets of T servers)");
    pub const WANTED: Self = Self::new(655_360, "wanted symbols in all");

    const fn new(most: usize, what: &'static str) -> Self {
        Self { most, what }
    }

    pub fn admit(self, number: usize) -> Result<()> {
        require!(
            number <= self.most,
            Data,
            "{} {} are too many for the workbench; use at most {}",
            count(number),
            self.what,
            count(self.most)
        );
        Ok(())
    }

    pub fn admit_some(self, number: usize) -> Result<()> {
        require!(
            number > 0,
            Data,
            "there are no {}; use 1 to {}",
            self.what,
            self.most
        );
        self.admit(number)
    }
}

/// How the disguise orders the block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shuffling {
    /// Every letter has a uniform order of its own.
    Each,
    /// One uniform order serves all letters.
    Shared,
    /// All letters keep the block's own order.
    None,
}

impl Shuffling {
    pub(crate) const ALL: [Self; 3] = [Self::Each, Self::Shared, Self::None];
}

impl fmt::Display for Shuffling {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Each => "each",
            Self::Shared => "shared",
            Self::None => "none",
        })
    }
}

impl FromStr for Shuffling {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let is_named = |known: &Self| known.to_string().eq_ignore_ascii_case(name.trim());
        Self::ALL.into_iter().find(is_named).ok_or_else(|| {
            Subject::Scheme.error(format!(
                "no shuffle is called \"{name:.40}\"; use each, shared or none"
            ))
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setup {
    pub servers: usize,
    /// T: the number of servers whose rows are judged together.
    pub colluding: usize,
    pub block: usize,
    pub field: Field,
    pub shuffling: Shuffling,
    pub signs: bool,
    /// For each letter, its coefficient for each of the K messages.
    pub letters: Matrix,
}

/// The letters that are the messages themselves: a = X1, b = X2 and so on.
pub fn plain_letters(messages: usize) -> Matrix {
    Matrix::from_fn(messages, messages, |row, column| (row == column).into())
}

/// The field of the paper's example, or the next that has a point for each message.
pub fn default_field(messages: usize) -> Result<Field> {
    Field::new(prime_from(messages.max(5) as u64))
}

impl Setup {
    pub fn messages(&self) -> usize {
        self.letters.width()
    }

    pub fn letter_count(&self) -> usize {
        self.letters.height()
    }

    pub fn has_plain_letters(&self) -> bool {
        self.letters == plain_letters(self.messages())
    }

    /// Whether the disguise flips signs. It never does at q = 2, where −1 is +1.
    pub fn has_signs(&self) -> bool {
        self.signs && self.field.modulus() > 2
    }

    /// Which of the disguise's orders, with its signs, a letter follows.
    pub fn order_of(&self, letter: usize) -> usize {
        match self.shuffling {
            // In pooled rows, each server's letters are numbered on from the previous server's.
            Shuffling::Each => letter % self.letter_count(),
            Shuffling::Shared | Shuffling::None => 0,
        }
    }

    pub fn orders(&self) -> usize {
        self.order_of(self.letter_count() - 1) + 1
    }

    /// Every set of T servers, in dictionary order.
    pub fn coalitions(&self) -> impl Iterator<Item = Vec<usize>> + use<> {
        (0..self.servers).combinations(self.colluding)
    }

    pub fn rank_of(&self, letters: &[usize]) -> usize {
        Matrix::from_rows(letters.iter().map(|&letter| &self.letters[letter])).rank(self.field)
    }

    pub fn check(&self) -> Result<()> {
        Limit::SERVERS.admit_some(self.servers)?;
        require!(
            (1..=self.servers).contains(&self.colluding),
            Servers,
            "colluding = {} is out of range; use 1 to the {} servers",
            self.colluding,
            self.servers
        );
        Limit::LETTERS.admit_some(self.letter_count())?;
        Limit::MESSAGES.admit_some(self.messages())?;
        Limit::BLOCK.admit_some(self.block)?;
        for (letter, coefficients) in self.letters.rows().enumerate() {
            require!(
                coefficients.iter().any(|&coefficient| coefficient != 0),
                Data,
                "{} is 0 mod {}; give it another function, or use another field",
                letter_name(letter),
                self.field.modulus()
            );
        }
        require!(
            self.shuffling != Shuffling::Each
                || self.letters.rank(self.field) == self.letter_count(),
            Scheme,
            "the letters depend on each other, and an order for each would break that; use the shuffle \"shared\" or \"none\""
        );
        Ok(())
    }

    pub fn check_letter(&self, letter: usize) -> Result<()> {
        require!(
            letter < self.letter_count(),
            Data,
            "there is no letter {}; the last is {}",
            letter_name(letter),
            letter_name(self.letter_count() - 1)
        );
        Ok(())
    }

    pub fn check_want(&self, want: &[usize]) -> Result<()> {
        require!(
            !want.is_empty(),
            Demand,
            "it wants nothing; name a letter, such as a"
        );
        want.iter()
            .try_for_each(|&letter| self.check_letter(letter))?;
        require!(
            want.len() <= self.letter_count() && self.rank_of(want) == want.len(),
            Demand,
            "one of the wanted letters follows from the others; leave it out"
        );
        Ok(())
    }

    pub fn check_row(&self, row: &RowSum) -> Result<()> {
        require!(
            !row.addends().is_empty(),
            Data,
            "the row adds up to nothing; remove it, or write a sum such as a3 + b2"
        );
        for addend in row.addends() {
            let symbol = addend.symbol;
            self.check_letter(symbol.letter)?;
            require!(
                symbol.position < self.block,
                Data,
                "{symbol} is past the block of {}; use a lower position, or a longer block",
                self.block
            );
            require!(
                addend.coefficient.unsigned_abs() <= MAX_MODULUS,
                Data,
                "the coefficient of {symbol} is too large; use one below q"
            );
            require!(
                self.field.symbol(addend.coefficient.into()) != 0,
                Data,
                "the coefficient of {symbol} is 0 mod {}; leave it out, or use a larger field",
                self.field.modulus()
            );
        }
        Ok(())
    }
}
