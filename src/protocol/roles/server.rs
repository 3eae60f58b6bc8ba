//! A server. It can reach the database and the query it is handed, and nothing else.

use crate::algebra::{Matrix, Symbol};
use crate::error::{Result, require};
use crate::progress::Progress;
use crate::protocol::exchange::layout::Term;
use crate::protocol::exchange::query::{Answer, Functions, Query, Slots};
use crate::protocol::limits::{MAX_DATABASE, MAX_DOWNLOAD};
use crate::protocol::problem::database::Database;
use crate::wording::{count, magnitude};

/// Symbols worked on at a time: enough to spread the cost of listing rows, few enough to stay cached.
const BATCH: usize = 1 << 17;
const ROWS_PER_GROUP: usize = 64;
const TASK: &str = "Answering";

/// One of the N servers.
#[derive(Clone, Copy, Debug)]
pub struct Server<'a> {
    database: &'a Database,
}

pub(crate) fn check_download(rows: usize, blocks: usize) -> Result<()> {
    require!(
        rows.saturating_mul(blocks) <= MAX_DOWNLOAD,
        Data,
        "the answers would have {} symbols (the limit is {}); use shorter messages or another scheme",
        magnitude(rows as f64 * blocks as f64),
        count(MAX_DOWNLOAD)
    );
    Ok(())
}

impl<'a> Server<'a> {
    /// A server that holds this database.
    pub fn new(database: &'a Database) -> Self {
        Self { database }
    }

    /// Evaluates every row of the query on every block of the messages.
    pub fn answer(&self, query: &Query) -> Result<Answer> {
        self.answer_watched(query, &Progress::default())
    }

    pub(crate) fn answer_watched(&self, query: &Query, progress: &Progress) -> Result<Answer> {
        let (rows, blocks) = (
            query.row_count(),
            self.database.length().div_ceil(query.block_length),
        );
        if rows == 0 {
            return Ok(Answer {
                rows,
                symbols: Vec::new(),
            });
        }
        require!(
            query.field == self.database.field()
                && query.functions.messages() == self.database.messages(),
            Exchange,
            "the query is for {} messages mod {}, but the database has {} mod {}",
            query.functions.messages(),
            query.field.modulus(),
            self.database.messages(),
            self.database.field().modulus()
        );
        require!(
            query.functions.count() * query.block_length <= MAX_DATABASE,
            Exchange,
            "the query has too many functions for its block"
        );
        check_download(rows, blocks)?;
        let mut symbols = vec![0; rows * blocks];
        match query.block_length {
            1 => self.answer_by_inner_products(query, &mut symbols, progress)?,
            _ => self.answer_by_blocks(query, &mut symbols, progress)?,
        }
        Ok(Answer { rows, symbols })
    }

    /// With a block of one symbol, each row is a single combination of the whole messages.
    fn answer_by_inner_products(
        &self,
        query: &Query,
        symbols: &mut [Symbol],
        progress: &Progress,
    ) -> Result<()> {
        let (field, rows, length) = (query.field, query.row_count(), self.database.length());
        let mut batch = vec![0; BATCH.min(length)];
        for (place, &row) in query.layout.sent().iter().enumerate() {
            let mut coefficients = vec![0; self.database.messages()];
            for term in query.layout.terms(row as usize) {
                let weight = field.mul(
                    field.symbol(term.coefficient.into()),
                    query.slots.read(field, term.slot, &[1]),
                );
                match *query.functions {
                    Functions::Messages(_) => {
                        coefficients[term.function] = field.add(coefficients[term.function], weight)
                    }
                    _ => field.add_scaled(
                        &mut coefficients,
                        weight,
                        &query.functions.coefficients(field, term.function),
                    ),
                }
            }
            for start in (0..length).step_by(BATCH) {
                progress.report(TASK, place * length + start, rows * length)?;
                let end = length.min(start + BATCH);
                // A lone row's answers lie side by side already.
                if rows == 1 {
                    self.database
                        .combine(&coefficients, start, &mut symbols[start..end]);
                    continue;
                }
                let batch = &mut batch[..end - start];
                self.database.combine(&coefficients, start, batch);
                for (symbol, &value) in symbols[start * rows + place..]
                    .iter_mut()
                    .step_by(rows)
                    .zip(&*batch)
                {
                    *symbol = value;
                }
            }
        }
        Ok(())
    }

    /// Computes the functions on a batch of blocks, then reads each row's slots from them.
    fn answer_by_blocks(
        &self,
        query: &Query,
        symbols: &mut [Symbol],
        progress: &Progress,
    ) -> Result<()> {
        let (block_length, rows) = (query.block_length, query.row_count());
        let blocks = symbols.len() / rows;
        let batch_blocks = (BATCH / (block_length * query.functions.count())).clamp(1, blocks);
        let mut values = Matrix::zero(query.functions.count(), batch_blocks * block_length);
        let mut reads = Reads::default();
        for (batch, symbols) in symbols.chunks_mut(batch_blocks * rows).enumerate() {
            for function in 0..values.height() {
                self.evaluate(
                    query,
                    function,
                    batch * values.width(),
                    &mut values[function],
                );
            }
            for (group, sent) in query.layout.sent().chunks(ROWS_PER_GROUP).enumerate() {
                let first = group * ROWS_PER_GROUP;
                progress.report(TASK, (batch * rows + first) * batch_blocks, blocks * rows)?;
                reads.list(query, sent, values.width());
                for (block, answers) in symbols.chunks_mut(rows).enumerate() {
                    reads.answer(
                        query,
                        &values.entries()[block * block_length..],
                        &mut answers[first..][..sent.len()],
                    );
                }
            }
        }
        Ok(())
    }

    /// Fills `out` with a function's symbols, from position `start` on.
    fn evaluate(&self, query: &Query, function: usize, start: usize, out: &mut [Symbol]) {
        match *query.functions {
            Functions::Messages(_) => {
                out.iter_mut().zip(start..).for_each(|(symbol, position)| {
                    *symbol = self.database.symbol(function, position)
                });
            }
            _ => self.database.combine(
                &query.functions.coefficients(query.field, function),
                start,
                out,
            ),
        }
    }

    /// What a term reads in the first block, before its coefficient and its slot's sign. In a block
    /// of one symbol, a slot is just one more coefficient.
    pub(crate) fn operand(&self, query: &Query, term: Term) -> Symbol {
        let single = query.slots.positions().get(term.slot);
        let (start, length) =
            single.map_or((0, query.block_length), |slot| (slot.position as usize, 1));
        let mut values = vec![0; length];
        self.evaluate(query, term.function, start, &mut values);
        if length == 1 {
            values[0]
        } else {
            query.slots.read(query.field, term.slot, &values)
        }
    }
}

/// The terms of a group of rows, laid flat. Fetching them all before adding any lets the memory
/// serve many shuffled positions at once.
#[derive(Default)]
struct Reads {
    /// For each term: its weight, where its operand starts among the functions' values, and its slot.
    terms: Vec<(Symbol, usize, usize)>,
    row_lengths: Vec<usize>,
    operands: Vec<Symbol>,
    scratch: Vec<Term>,
}

impl Reads {
    /// `stride` is the distance from one function's values to the next's.
    fn list(&mut self, query: &Query, rows: &[u32], stride: usize) {
        let (field, positions) = (query.field, query.slots.positions());
        self.terms.clear();
        self.row_lengths.clear();
        for &row in rows {
            query.layout.fill_terms(row as usize, &mut self.scratch);
            self.row_lengths.push(self.scratch.len());
            self.terms.extend(self.scratch.iter().map(|term| {
                let (sign, position) = positions
                    .get(term.slot)
                    .map_or((1, 0), |slot| (slot.sign(), slot.position as usize));
                let weight = field.signed(
                    sign * term.coefficient,
                    field.reduce(term.coefficient.unsigned_abs()),
                );
                (weight, term.function * stride + position, term.slot)
            }));
        }
    }

    /// `values` starts at the block to be answered.
    fn answer(&mut self, query: &Query, values: &[Symbol], answers: &mut [Symbol]) {
        self.operands.clear();
        match &query.slots {
            Slots::Positions(_) => self
                .operands
                .extend(self.terms.iter().map(|&(_, start, _)| values[start])),
            Slots::Vectors(vectors) => {
                let dot = |&(_, start, slot): &(Symbol, usize, usize)| {
                    query.field.dot(&vectors[slot], &values[start..])
                };
                self.operands.extend(self.terms.iter().map(dot));
            }
        }
        let mut products = self
            .terms
            .iter()
            .map(|&(weight, ..)| weight)
            .zip(self.operands.iter().copied());
        for (answer, &length) in answers.iter_mut().zip(&self.row_lengths) {
            *answer = query.field.sum_products(products.by_ref().take(length));
        }
    }
}
