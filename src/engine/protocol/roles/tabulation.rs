//! Answers from a table of the functions' values, for rows that read few of a block's symbols.

use rayon::prelude::*;

use super::workload::{ROWS_PER_GROUP, Workload};
use crate::engine::algebra::{Field, Symbol};
use crate::engine::error::Result;
use crate::engine::progress::Counter;
use crate::engine::protocol::exchange::layout::Term;
use crate::engine::protocol::exchange::query::{Functions, Slots};

/// How many positions of a function are computed at a time.
pub const STRIP: usize = 1 << 14;
/// Rows of a long block that a thread takes at a time.
const ROWS_PER_TASK: usize = 16 * ROWS_PER_GROUP;

/// The integer type of a table entry: as small as q allows, since shuffled reads are cache-bound.
trait Word: Copy + Default + Into<Symbol> + TryFrom<Symbol> + Send + Sync {
    fn dot(field: Field, weights: &[Symbol], words: &[Self]) -> Symbol {
        let pairs = weights.iter().zip(words);
        field.sum_products(pairs.map(|(&weight, &word)| (weight, word.into())))
    }
}

impl Word for u8 {}
impl Word for u32 {}
impl Word for u64 {
    fn dot(field: Field, weights: &[Symbol], words: &[Self]) -> Symbol {
        field.dot(weights, words)
    }
}

/// Fills in the answer, `batch` blocks at a time.
pub fn answer(
    work: Workload,
    batch: usize,
    symbols: &mut [Symbol],
    counter: &Counter,
) -> Result<()> {
    match work.query.field.modulus() {
        ..=0xff => answer_with::<u8>(work, batch, symbols, counter),
        0x100..=0xffff_ffff => answer_with::<u32>(work, batch, symbols, counter),
        _ => answer_with::<u64>(work, batch, symbols, counter),
    }
}

/// Fills in the answer from tables of `W` words. Short blocks go to the threads in batches. A long
/// block has one table, and its rows are shared out.
fn answer_with<W: Word>(
    work: Workload,
    batch: usize,
    symbols: &mut [Symbol],
    counter: &Counter,
) -> Result<()> {
    let (sent, stride) = (work.query.layout.sent(), batch * work.span);
    let empty_table = || vec![W::default(); work.query.functions.count() * stride];
    let fill = |first_block: usize, (function, values): (usize, &mut [W])| {
        tabulate(
            work,
            function,
            first_block * work.query.block_length,
            values,
        )
    };
    if batch == 1 {
        let mut table = empty_table();
        for (block, answers) in symbols.chunks_mut(sent.len()).enumerate() {
            let functions = table.par_chunks_mut(stride).enumerate();
            functions.for_each(|function| fill(block, function));
            let tasks = answers
                .par_chunks_mut(ROWS_PER_TASK)
                .zip(sent.par_chunks(ROWS_PER_TASK));
            tasks.try_for_each(|(answers, rows)| {
                answer_rows(work, &table, stride, rows, answers, counter)
            })?;
        }
        return Ok(());
    }
    let batches = symbols.par_chunks_mut(batch * sent.len()).enumerate();
    batches.try_for_each_init(empty_table, |table, (number, answers)| {
        let functions = table.chunks_mut(stride).enumerate();
        functions.for_each(|function| fill(number * batch, function));
        answer_rows(work, table, stride, sent, answers, counter)
    })
}

/// Fills `out` with a function's symbols, from position `start` on.
fn tabulate<W: Word>(work: Workload, function: usize, start: usize, out: &mut [W]) {
    let (query, database) = (work.query, work.database);
    let narrowed = |symbol: Symbol| W::try_from(symbol).unwrap_or_default();
    if let Functions::Messages(_) = *query.functions {
        for (word, position) in out.iter_mut().zip(start..) {
            *word = narrowed(database.symbol(function, position));
        }
        return;
    }
    let coefficients = query.functions.coefficients(query.field, function);
    let mut strip = vec![0; STRIP.min(out.len())];
    for (number, words) in out.chunks_mut(STRIP).enumerate() {
        database.combine(
            &coefficients,
            start + number * STRIP,
            &mut strip[..words.len()],
        );
        for (word, &symbol) in words.iter_mut().zip(&strip) {
            *word = narrowed(symbol);
        }
    }
}

/// Answers `rows` on each block of the table. `stride` is the distance between two functions in it.
fn answer_rows<W: Word>(
    work: Workload,
    table: &[W],
    stride: usize,
    rows: &[u32],
    answers: &mut [Symbol],
    counter: &Counter,
) -> Result<()> {
    let mut reads = Reads::default();
    counter.add(answers.len())?;
    for (number, group) in rows.chunks(ROWS_PER_GROUP).enumerate() {
        reads.list(work, group, stride);
        for (block, answers) in answers.chunks_mut(rows.len()).enumerate() {
            let answers = &mut answers[number * ROWS_PER_GROUP..][..group.len()];
            reads.answer(work, &table[block * work.span..], answers);
        }
    }
    Ok(())
}

/// The terms of a group of rows, laid flat. Fetching them all before adding any lets the memory
/// serve many shuffled positions at once.
#[derive(Default)]
struct Reads {
    /// For each term: its weight, where its operand starts in the table, and its slot.
    terms: Vec<(Symbol, u32, u32)>,
    row_lengths: Vec<usize>,
    operands: Vec<Symbol>,
    scratch: Vec<Term>,
}

impl Reads {
    fn list(&mut self, work: Workload, rows: &[u32], stride: usize) {
        let query = work.query;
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
                if position >= work.span {
                    return (0, 0, 0);
                }
                let size = match term.coefficient.unsigned_abs() {
                    1 => 1,
                    size => field.reduce(size),
                };
                let weight = field.signed(sign * term.coefficient, size);
                (
                    weight,
                    (term.function * stride + position) as u32,
                    term.slot as u32,
                )
            }));
        }
    }

    /// Answers the listed rows on one block. `table` must start at that block.
    fn answer<W: Word>(&mut self, work: Workload, table: &[W], answers: &mut [Symbol]) {
        let (field, terms) = (work.query.field, self.terms.iter());
        self.operands.clear();
        match &work.query.slots {
            Slots::Positions(_) => self
                .operands
                .extend(terms.map(|&(_, start, _)| table[start as usize].into())),
            Slots::Vectors(vectors) => self.operands.extend(terms.map(|&(_, start, slot)| {
                W::dot(
                    field,
                    &vectors[slot as usize],
                    &table[start as usize..][..work.span],
                )
            })),
        }
        let mut first = 0;
        for (answer, &length) in answers.iter_mut().zip(&self.row_lengths) {
            let weights = self.terms[first..][..length].iter().map(|term| term.0);
            *answer = field.sum_products(weights.zip(self.operands[first..].iter().copied()));
            first += length;
        }
    }
}
