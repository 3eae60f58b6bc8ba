//! The public skeleton of a query: which slots each row adds up, and which rows are sent.
//!
//! A layout comes from the sizes alone. Every secret lives in what fills the slots.

use std::ops::Range;

/// One term of a row: `coefficient · function(slot)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    pub function: usize,
    pub slot: usize,
    pub coefficient: i64,
}

/// Whether a row is sent or is restored by the decoder, with its index among the rows of that kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowKind {
    Sent(u32),
    Restored(u32),
}

/// Appends a row's terms. Rows are computed on demand because the largest tables have 10^7 terms.
type TermsOf = Box<dyn Fn(usize, &mut Vec<Term>) + Send + Sync>;

pub struct Layout {
    terms_of: TermsOf,
    round_ends: Vec<usize>,
    kinds: Vec<RowKind>,
    sent: Vec<u32>,
    restored: Vec<u32>,
}

impl Layout {
    /// Builds a layout. `restored` lists the unsent rows, each after any that it is restored from.
    pub fn new(
        round_sizes: impl IntoIterator<Item = usize>,
        restored: Vec<u32>,
        terms_of: impl Fn(usize, &mut Vec<Term>) + Send + Sync + 'static,
    ) -> Self {
        let mut rows = 0;
        let ends = round_sizes
            .into_iter()
            .filter(|&size| size > 0)
            .map(|size| {
                rows += size;
                rows
            });
        let round_ends: Vec<usize> = ends.collect();
        let mut kinds = vec![RowKind::Sent(0); rows];
        for (place, &row) in restored.iter().enumerate() {
            kinds[row as usize] = RowKind::Restored(place as u32);
        }
        let mut sent = Vec::with_capacity(rows - restored.len());
        for (row, kind) in kinds.iter_mut().enumerate() {
            if let RowKind::Sent(place) = kind {
                *place = sent.len() as u32;
                sent.push(row as u32);
            }
        }
        Self {
            terms_of: Box::new(terms_of),
            round_ends,
            kinds,
            sent,
            restored,
        }
    }

    pub fn rows(&self) -> usize {
        self.kinds.len()
    }

    pub fn sent(&self) -> &[u32] {
        &self.sent
    }

    pub fn restored(&self) -> &[u32] {
        &self.restored
    }

    pub fn terms(&self, row: usize) -> Vec<Term> {
        let mut terms = Vec::new();
        self.fill_terms(row, &mut terms);
        terms
    }

    /// Like [`Self::terms`], but overwrites a buffer that a loop can reuse.
    pub fn fill_terms(&self, row: usize, terms: &mut Vec<Term>) {
        terms.clear();
        (self.terms_of)(row, terms);
    }

    pub fn rounds(&self) -> usize {
        self.round_ends.len()
    }

    pub fn round(&self, round: usize) -> Range<usize> {
        round
            .checked_sub(1)
            .map_or(0, |previous| self.round_ends[previous])..self.round_ends[round]
    }

    pub fn round_of(&self, row: usize) -> usize {
        self.round_ends.partition_point(|&end| end <= row)
    }

    pub fn kind(&self, row: usize) -> RowKind {
        self.kinds[row]
    }

    /// How many of the first `rows` rows are sent.
    pub fn sent_before(&self, rows: usize) -> usize {
        self.sent.partition_point(|&row| (row as usize) < rows)
    }

    pub fn sent_in(&self, round: usize) -> &[u32] {
        let rows = self.round(round);
        &self.sent[self.sent_before(rows.start)..self.sent_before(rows.end)]
    }
}
