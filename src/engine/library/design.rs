//! Query tables built in code, and the judge's three verdicts on them.

use crate::engine::algebra::{Field, Fraction, Matrix, Symbol};
use crate::engine::error::{Result, require};
use crate::engine::judge::design::{self, QueryTable};
use crate::engine::judge::judgement::Judgement;
use crate::engine::judge::leak::Leak;
use crate::engine::judge::row::{Addend, RowSum};
use crate::engine::judge::setup::{Limit, Setup, Shuffling, plain_letters};

/// A retrieval scheme as tables: for each demand, the sums that each server is asked.
///
/// The *letters* are what can be wanted: the messages, unless [`Design::functions`] says otherwise.
/// All demands are equally likely, and so are all tables of one demand. Indices count from 0.
#[derive(Clone, Debug)]
pub struct Design {
    setup: Setup,
    tables: Vec<QueryTable>,
}

/// Whether a design decodes, what it leaks, and its rate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdicts {
    /// Whether, in every table, all wanted symbols can be decoded from the answers.
    pub decodes: bool,
    /// Whether there are several demands, and no server learns anything of which was made. `None`
    /// if the search for a disguise ran too long.
    pub private: Option<bool>,
    /// The bits about the demand that each server learns, or each set of T in dictionary order.
    /// An entry is `None` where the search for a disguise ran too long.
    pub leaked_bits: Vec<Option<f64>>,
    /// Mean symbols wanted over mean rows asked, or `None` if no row is asked.
    pub rate: Option<Fraction>,
    /// The best rate of any private design, if every demand is one letter.
    pub bound: Option<Fraction>,
}

impl Design {
    /// A design with no table and no disguise yet. A table covers `block` positions of a message.
    ///
    /// # Errors
    ///
    /// Fails unless there are 1 to 16 servers, 1 to 10 messages and 1 to 128 positions in a block.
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

    /// Sets the disguise: how the user shuffles the block, and whether it adds secret signs.
    pub fn disguise(mut self, shuffling: Shuffling, signs: bool) -> Self {
        (self.setup.shuffling, self.setup.signs) = (shuffling, signs);
        self
    }

    /// Makes the judge pool the rows of every set of T = `servers` servers. The default is 1.
    pub fn colluding(mut self, servers: usize) -> Self {
        self.setup.colluding = servers;
        self
    }

    /// Makes each letter a combination of the messages, given as K symbols.
    ///
    /// # Errors
    ///
    /// Fails unless there are 1 to 10 functions, each a list of K symbols below q.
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

    /// Adds a table for wanting these letters. `rows` has a list for each server, and a row is a
    /// list of (letter, position, coefficient) terms. [`Design::judge`] checks them.
    pub fn table(mut self, want: &[usize], rows: &[Vec<Vec<Term>>]) -> Self {
        let addend =
            |&(letter, position, coefficient): &Term| Addend::new(letter, position, coefficient);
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

    /// Works out whether the design decodes, what it leaks, and its rate.
    ///
    /// # Errors
    ///
    /// Fails if the design has no table, is malformed or is past the size limits. Where one table
    /// or row is at fault, the message names it.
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
