//! What the user sends to a server, and what comes back.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::layout::{Layout, Term};
use super::setting::Setting;
use crate::engine::algebra::{Field, Matrix, Symbol};

/// The combinations of the K messages that a query's rows refer to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Functions {
    /// The K messages themselves.
    Messages(usize),
    /// The super-messages X̂, one for each row of Q.
    SuperMessages(Matrix),
    /// The functions Y, one for each row of β, which combines the rows of Q.
    Combined { vectors: Matrix, beta: Matrix },
}

impl Functions {
    pub fn count(&self) -> usize {
        match self {
            Self::Messages(messages) => *messages,
            Self::SuperMessages(table) | Self::Combined { beta: table, .. } => table.height(),
        }
    }

    /// Q, unless the rows refer to the messages themselves.
    pub fn vectors(&self) -> Option<&Matrix> {
        match self {
            Self::Messages(_) => None,
            Self::SuperMessages(vectors) | Self::Combined { vectors, .. } => Some(vectors),
        }
    }

    pub fn beta(&self) -> Option<&Matrix> {
        if let Self::Combined { beta, .. } = self {
            Some(beta)
        } else {
            None
        }
    }

    pub fn messages(&self) -> usize {
        self.vectors().map_or_else(|| self.count(), Matrix::width)
    }

    /// One function's coefficient for each message.
    pub fn coefficients(&self, field: Field, function: usize) -> Vec<Symbol> {
        match self {
            Self::Messages(messages) => (0..*messages)
                .map(|message| (message == function).into())
                .collect(),
            Self::SuperMessages(vectors) => vectors[function].to_vec(),
            Self::Combined { vectors, beta } => vectors.combine_rows(field, &beta[function]),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SignedPosition {
    pub position: u32,
    pub negative: bool,
}

impl SignedPosition {
    pub fn new(field: Field, position: usize, sign: i64) -> Self {
        // At q = 2 there is only one sign, and the query must not show two.
        Self {
            position: position as u32,
            negative: sign < 0 && field.modulus() > 2,
        }
    }

    pub fn sign(self) -> i64 {
        if self.negative { -1 } else { 1 }
    }
}

/// Where in the block a function is read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Slots {
    /// Each slot is one symbol, perhaps negated.
    Positions(Vec<SignedPosition>),
    /// Each slot is a row of weights: a dot product with the whole block.
    Vectors(Matrix),
}

impl Slots {
    pub fn positions(&self) -> &[SignedPosition] {
        if let Self::Positions(positions) = self {
            positions
        } else {
            &[]
        }
    }

    pub fn vector(&self, slot: usize) -> &[Symbol] {
        if let Self::Vectors(vectors) = self {
            &vectors[slot]
        } else {
            &[]
        }
    }

    /// A slot's value on one block of a function.
    #[inline]
    pub fn read(&self, field: Field, slot: usize, block: &[Symbol]) -> Symbol {
        match self {
            Self::Positions(positions) => field.signed(
                positions[slot].sign(),
                block[positions[slot].position as usize],
            ),
            Self::Vectors(vectors) => field.dot(&vectors[slot], block),
        }
    }
}

/// All that one server is asked. The same query serves every block of the messages.
///
/// It serialises as `{ field, block_length, functions, rows }`. A function is K coefficients, and a
/// row is a list of `[function, position, coefficient]` terms with indices from 1.
#[derive(Clone)]
pub struct Query {
    pub(crate) field: Field,
    pub(crate) block_length: usize,
    pub(crate) functions: Arc<Functions>,
    pub(crate) slots: Slots,
    pub(crate) layout: Arc<Layout>,
}

impl Query {
    pub(crate) fn new(setting: &Setting, functions: Arc<Functions>, slots: Slots) -> Self {
        Self {
            field: setting.field,
            block_length: setting.block_length,
            functions,
            slots,
            layout: setting.layout.clone(),
        }
    }

    /// A query for each server's slots, all on the same functions.
    pub(crate) fn all(
        setting: &Setting,
        functions: Functions,
        slots: impl IntoIterator<Item = Slots>,
    ) -> Vec<Self> {
        let functions = Arc::new(functions);
        let query = |slots: Slots| Self::new(setting, functions.clone(), slots);
        slots.into_iter().map(query).collect()
    }

    /// The query with no rows, for a server that is asked nothing.
    pub(crate) fn empty(setting: &Setting) -> Self {
        let functions = Arc::new(Functions::SuperMessages(Matrix::zero(
            0,
            setting.shape.messages(),
        )));
        let layout = Arc::new(Layout::new([], Vec::new(), |_, _| ()));
        Self {
            layout,
            ..Self::new(setting, functions, Slots::Positions(Vec::new()))
        }
    }

    /// The number of rows, which is how many symbols the server returns for each block.
    pub fn row_count(&self) -> usize {
        self.layout.sent().len()
    }

    /// The number of symbols uploaded: those of Q, β and the slots, where a signed position counts
    /// as one. The rest of a query follows from N, K, D and L. The serialised form names no scheme,
    /// so a query that is read from it counts every function in full.
    pub fn upload(&self) -> usize {
        let area = |table: &Matrix| table.height() * table.width();
        let slots = match &self.slots {
            Slots::Positions(_) if self.block_length == 1 => 0,
            Slots::Positions(positions) => positions.len(),
            Slots::Vectors(vectors) => area(vectors),
        };
        self.functions.vectors().map_or(0, area) + self.functions.beta().map_or(0, area) + slots
    }

    /// A term as (position, coefficient) pairs.
    pub(crate) fn spelled_out(&self, term: Term) -> impl Iterator<Item = (usize, Symbol)> + '_ {
        let coefficient = self.field.symbol(term.coefficient.into());
        let single = self.slots.positions().get(term.slot);
        let single = single.map(|slot| {
            (
                slot.position as usize,
                self.field.signed(slot.sign(), coefficient),
            )
        });
        let weights = self
            .slots
            .vector(term.slot)
            .iter()
            .map(move |&weight| self.field.mul(coefficient, weight));
        single.into_iter().chain(weights.enumerate())
    }

    /// The rows that are sent, each as (function, position, coefficient) terms.
    pub(crate) fn spelled_rows(&self) -> impl Iterator<Item = Vec<(usize, usize, Symbol)>> + '_ {
        let spell = move |term: Term| {
            self.spelled_out(term)
                .map(move |(position, weight)| (term.function, position, weight))
        };
        self.layout.sent().iter().map(move |&row| {
            let terms = self.layout.terms(row as usize);
            terms.into_iter().flat_map(spell).collect()
        })
    }

    /// Whether two queries of one setting look the same to a server.
    pub(crate) fn same_view(&self, other: &Self) -> bool {
        self.functions == other.functions && self.slots == other.slots
    }
}

/// What one server returns: for each block, one symbol for each row of its query.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Answer {
    pub(crate) rows: usize,
    pub(crate) symbols: Vec<Symbol>,
}

impl Answer {
    /// The empty answer, which stands for a server that gave none.
    pub fn silence() -> Self {
        Self {
            rows: 0,
            symbols: Vec::new(),
        }
    }

    /// Every symbol, block after block.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    pub(crate) fn block(&self, block: usize) -> &[Symbol] {
        &self.symbols[block * self.rows..][..self.rows]
    }
}
