//! A disguise moves positions and flips signs. A server's view is its disguised rows, sorted.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::row::{Addend, LetterSymbol, RowSum};
use super::setup::Setup;
use crate::engine::algebra::{Field, Symbol};

/// A position in one of the disguise's orders (its permutations of the block).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ShuffleEntry {
    pub order: usize,
    pub position: usize,
}

impl ShuffleEntry {
    pub fn of(setup: &Setup, symbol: LetterSymbol) -> Self {
        Self {
            order: setup.order_of(symbol.letter),
            position: symbol.position,
        }
    }
}

/// A disguise: where each entry goes, and its sign of +1 or −1. Unlisted entries stay as they are.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Relabelling(pub BTreeMap<ShuffleEntry, (usize, i64)>);

impl Relabelling {
    pub fn apply(&self, setup: &Setup, row: &RowSum) -> RowSum {
        row.map(|addend: Addend| {
            let entry = ShuffleEntry::of(setup, addend.symbol);
            let (position, sign) = self.0.get(&entry).copied().unwrap_or((entry.position, 1));
            Addend::new(addend.symbol.letter, position, sign * addend.coefficient)
        })
    }

    /// The entries that move or change sign, each with its new position and its sign.
    pub fn changes(&self) -> impl Iterator<Item = (ShuffleEntry, usize, i64)> + '_ {
        let all = self.0.iter().map(|(&entry, &(to, sign))| (entry, to, sign));
        all.filter(|&(entry, to, sign)| entry.position != to || sign < 0)
    }
}

/// A row as a server gets it, where −1 and q − 1 are the same.
pub type SentRow = Vec<(LetterSymbol, Symbol)>;

pub fn sent_row(field: Field, row: &RowSum) -> SentRow {
    let sent = |addend: &Addend| (addend.symbol, field.symbol(addend.coefficient.into()));
    row.addends().iter().map(sent).collect()
}

/// The rows as a server gets them, sorted so that their order tells it nothing.
pub fn sent_rows(field: Field, rows: impl IntoIterator<Item = RowSum>) -> Vec<SentRow> {
    let sent = rows.into_iter().map(|row| sent_row(field, &row));
    sent.sorted().collect()
}
