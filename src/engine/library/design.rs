//! Query tables built in code, and the judge's three verdicts on them.

use crate::engine::algebra::{Field, Fraction, Matrix, Symbol};
use crate::engine::error::{Result, require};
use crate::engine::judge::design::{self, QueryTable};
use crate::engine::judge::judgement::Judgement;
use crate::engine::judge::leak::Leak;
use crate::engine::judge::row::{Addend, LetterSymbol, RowSum};
use crate::engine::judge::setup::{Limit, Setup, Shuffling, plain_letters};

/// A retrieval scheme as tables: for each demand, the sums that each server is asked.
///
/// The *letters* are what can be wanted: the messages, unless [`Design::functions`] says otherwise.
/// All demands are equally likely, and a coin picks among the tables of one. Everything counts from 0.
#[derive(Clone, Debug)]
pub struct Design {
    setup: Setup,
    tables: Vec<QueryTable>,
}

/// Whether a design decodes, what it leaks, and its rate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdicts {
    /// Whether every table gives every symbol that it wants.
    pub decodes: bool,
    /// Whether there are several demands, and no server learns anything of which was made. `None` if
    /// the search for a disguise ran too long.
    pub private: Option<bool>,
    /// For each server, or each set of T in dictionary order; `None` where that search ran too long.
    pub leaked_bits: Vec<Option<f64>>,
    /// Mean symbols wanted over mean rows asked, if any is asked.
    pub rate: Option<Fraction>,
    /// The best rate of any private design, if every demand is one letter.
    pub bound: Option<Fraction>,
}

impl Design {
    /// With no table yet, and no disguise. A table covers `block` positions of each message.
    pub fn new(field: Field, servers: usize, messages: usize, block: usize) -> Result<Self> {
        Limit::MESSAGES.admit_some(messages)?;
        let letters = plain_letters(messages);
        let setup = Setup {
            servers,
            colluding: 1,
            block,
            field,
            shuffling: Shuffling::None,
            signs: false,
            letters,
        };
        setup.check().map(|()| Self {
            setup,
            tables: Vec::new(),
        })
    }

    /// Has the user hide its positions under a secret order, and perhaps under secret signs.
    pub fn disguise(mut self, shuffling: Shuffling, signs: bool) -> Self {
        (self.setup.shuffling, self.setup.signs) = (shuffling, signs);
        self
    }

    /// Has the judge take the rows of every T = `servers` together. The default is 1.
    pub fn colluding(mut self, servers: usize) -> Self {
        self.setup.colluding = servers;
        self
    }

    /// Makes each letter a combination of the messages, given as K symbols.
    pub fn functions(mut self, functions: &[Vec<Symbol>]) -> Result<Self> {
        let (messages, modulus) = (self.setup.messages(), self.setup.field.modulus());
        Limit::LETTERS.admit_some(functions.len())?;
        require!(
            functions
                .iter()
                .all(|it| it.len() == messages && it.iter().all(|&symbol| symbol < modulus)),
            Demand,
            "each function must be a list of {messages} symbols below q = {modulus}"
        );
        self.setup.letters = Matrix::from_rows(functions);
        Ok(self)
    }

    /// Adds a table for wanting these letters. `rows` has a list for each server, and a row is a list
    /// of (letter, position, coefficient) terms. [`Design::judge`] checks them.
    pub fn table(mut self, want: &[usize], rows: &[Vec<Vec<Term>>]) -> Self {
        let addend = |&(letter, position, coefficient): &Term| Addend {
            symbol: LetterSymbol { letter, position },
            coefficient,
        };
        let row = |terms: &Vec<_>| RowSum::new(terms.iter().map(addend));
        let rows = rows
            .iter()
            .map(|list| list.iter().map(row).collect())
            .collect();
        self.tables.push(QueryTable {
            want: want.into(),
            rows,
        });
        self
    }

    /// Refuses a design that is malformed or past the limits, and names the table and the row.
    pub fn judge(&self) -> Result<Verdicts> {
        let design = design::Design::new(self.setup.clone(), self.tables.clone())?;
        Ok(Judgement::of(&design).verdicts())
    }
}

impl Judgement {
    pub(crate) fn verdicts(&self) -> Verdicts {
        Verdicts {
            decodes: self.decodes(),
            private: self.secrecy.is_private(),
            leaked_bits: self
                .leaks
                .iter()
                .map(|leak| leak.as_ref().map(Leak::bits))
                .collect(),
            rate: self.rate.clone(),
            bound: self.bound.clone().map(|(bound, _)| bound),
        }
    }
}

/// A letter, a position and a coefficient.
type Term = (usize, usize, i64);
