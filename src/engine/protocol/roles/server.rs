//! A server. It can reach the database and the query it is handed, and nothing else.

use rayon::prelude::*;

use super::tabulation::{self, STRIP};
use super::workload::{Method, ROWS_PER_GROUP, Workload};
use crate::engine::algebra::Symbol;
use crate::engine::error::Result;
use crate::engine::progress::{Counter, Progress};
use crate::engine::protocol::exchange::layout::Term;
use crate::engine::protocol::exchange::query::{Answer, Functions, Query};
use crate::engine::protocol::problem::database::Database;

/// One of the N servers.
#[derive(Clone, Copy, Debug)]
pub struct Server<'a> {
    database: &'a Database,
}

impl<'a> Server<'a> {
    /// A server that holds this database.
    pub fn new(database: &'a Database) -> Self {
        Self { database }
    }

    /// Evaluates every row of the query on every block of the messages, on the threads of the
    /// current rayon pool.
    ///
    /// # Errors
    ///
    /// Fails if the query has rows and is for another q or K than the database, or if the answer
    /// would have more than 2^27 symbols.
    pub fn answer(&self, query: &Query) -> Result<Answer> {
        self.answer_watched(query, &Progress::default())
    }

    pub(crate) fn answer_watched(&self, query: &Query, progress: &Progress) -> Result<Answer> {
        let (work, rows) = (Workload::new(query, self.database)?, query.row_count());
        let mut symbols = vec![0; rows * work.blocks];
        let counter = &progress.counter("Answering", symbols.len());
        match work.method {
            _ if rows == 0 => {}
            Method::InnerProducts => self.answer_by_inner_products(query, &mut symbols, counter)?,
            Method::Tabulated { blocks } => {
                tabulation::answer(work, blocks, &mut symbols, counter)?
            }
            Method::TermByTerm => self.answer_term_by_term(query, &mut symbols, counter)?,
        }
        Ok(Answer { rows, symbols })
    }

    fn answer_by_inner_products(
        &self,
        query: &Query,
        symbols: &mut [Symbol],
        counter: &Counter,
    ) -> Result<()> {
        let rows = query.row_count();
        for (number, group) in query.layout.sent().chunks(ROWS_PER_GROUP).enumerate() {
            let group: Vec<Vec<Symbol>> = group
                .iter()
                .map(|&row| self.flattened(query, row))
                .collect();
            let strips = symbols.par_chunks_mut(STRIP * rows).enumerate();
            strips.try_for_each_init(Vec::new, |values, (strip, answers)| -> Result<()> {
                let length = answers.len() / rows;
                for (place, coefficients) in (number * ROWS_PER_GROUP..).zip(&group) {
                    counter.add(length)?;
                    // A lone row's answers lie side by side already.
                    if rows == 1 {
                        self.database.combine(coefficients, strip * STRIP, answers);
                        continue;
                    }
                    values.resize(length, 0);
                    self.database.combine(coefficients, strip * STRIP, values);
                    for (answers, &value) in answers.chunks_exact_mut(rows).zip(&*values) {
                        answers[place] = value;
                    }
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    /// A row on a block of one symbol, as a coefficient for each message.
    fn flattened(&self, query: &Query, row: u32) -> Vec<Symbol> {
        let (field, mut coefficients) = (query.field, vec![0; self.database.messages()]);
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
        coefficients
    }

    fn answer_term_by_term(
        &self,
        query: &Query,
        symbols: &mut [Symbol],
        counter: &Counter,
    ) -> Result<()> {
        let (field, rows) = (query.field, query.row_count());
        for (place, &row) in query.layout.sent().iter().enumerate() {
            counter.add(symbols.len() / rows)?;
            for term in query.layout.terms(row as usize) {
                counter.add(0)?;
                let coefficients = query.functions.coefficients(field, term.function);
                for (block, answers) in symbols.chunks_mut(rows).enumerate() {
                    let start = block * query.block_length;
                    let read = |(position, weight): (usize, Symbol)| {
                        (weight, self.value(&coefficients, start + position))
                    };
                    let sum = field.sum_products(query.spelled_out(term).map(read));
                    answers[place] = field.add(answers[place], sum);
                }
            }
        }
        Ok(())
    }

    /// The value of a combination of the messages at one position.
    fn value(&self, coefficients: &[Symbol], position: usize) -> Symbol {
        let symbols = (0..).map(|message| self.database.symbol(message, position));
        let pairs = coefficients.iter().copied().zip(symbols);
        self.database.field().sum_products(pairs)
    }

    /// What a term reads in the first block, before its coefficient and its slot's sign. In a block
    /// of one symbol, a slot is just one more coefficient.
    pub(crate) fn operand(&self, query: &Query, term: Term) -> Symbol {
        let coefficients = query.functions.coefficients(query.field, term.function);
        match query.slots.positions().get(term.slot) {
            Some(slot) => self.value(&coefficients, slot.position as usize),
            None if query.block_length == 1 => self.value(&coefficients, 0),
            None => {
                let mut block = vec![0; query.block_length];
                self.database.combine(&coefficients, 0, &mut block);
                query.slots.read(query.field, term.slot, &block)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use serde::Deserialize;
    use serde_json::json;

    use super::*;
    use crate::engine::algebra::Field;
    use crate::engine::algebra::field::MAX_MODULUS;

    type Row = Vec<(usize, usize, u64)>;

    fn query(q: u64, block_length: usize, functions: &[Vec<u64>], rows: &[Row]) -> Query {
        let text = json!({ "field": q, "block_length": block_length, "functions": functions, "rows": rows });
        Query::deserialize(text).unwrap()
    }

    #[test]
    fn a_short_query_with_a_vast_block_takes_little_memory() {
        let database = Database::random(Field::new(5).unwrap(), 4, 16, 1.into()).unwrap();
        let query = query(5, 1 << 20, &vec![vec![1, 0, 0, 0]; 64], &[vec![]]);
        let one_thread = rayon::ThreadPoolBuilder::new()
            .num_threads(1)
            .build()
            .unwrap();
        let work = Workload::new(&query, &database).unwrap();
        let effort = one_thread.install(|| work.effort());
        assert!(effort.bytes < 300_000 && effort.steps < 5000, "{effort:?}");
        assert_eq!((work.span, query.slots.positions().len()), (16, 0));
        assert_eq!(Server::new(&database).answer(&query).unwrap().symbols, [0]);
    }

    #[test]
    fn every_method_gives_the_plain_sums() {
        for q in [251, 257, 4_294_967_291, MAX_MODULUS] {
            for (length, block_length, functions, method) in [
                (STRIP + 3, 1, 3, Method::InnerProducts),
                (5, 1 << 20, 3, Method::Tabulated { blocks: 1 }),
                (40_001, 20_000, 4, Method::Tabulated { blocks: 1 }),
                (9001, 1000, 32, Method::Tabulated { blocks: 4 }),
                (2500, 2000, 70, Method::TermByTerm),
            ] {
                let database =
                    Database::random(Field::new(q).unwrap(), 2, length, 1.into()).unwrap();
                let functions: Vec<Vec<u64>> = (0..functions).map(|it| vec![it, q - 1]).collect();
                let term = |it: usize| {
                    (
                        1 + it % functions.len(),
                        1 + it * it % block_length,
                        q - 1 - it as u64,
                    )
                };
                let mut rows: Vec<Row> = (0..66).map(|it| vec![term(it), term(it + 1)]).collect();
                rows.extend([vec![], vec![(1, block_length, 1)]]);
                let query = query(q, block_length, &functions, &rows);
                let work = Workload::new(&query, &database).unwrap();
                assert_eq!(work.method, method);
                let sum = |(start, row): (usize, &Row)| {
                    let products = row.iter().map(|&(function, position, weight)| {
                        let part = |it: usize| {
                            functions[function - 1][it] as u128
                                * database.symbol(it, start + position - 1) as u128
                        };
                        (part(0) + part(1)) % q as u128 * weight as u128
                    });
                    (products.sum::<u128>() % q as u128) as u64
                };
                let expected: Vec<u64> =
                    itertools::iproduct!((0..length).step_by(block_length), &rows)
                        .map(sum)
                        .collect();
                assert!(
                    Server::new(&database).answer(&query).unwrap().symbols == expected,
                    "{q} {method:?}"
                );
                assert!(work.effort().bytes >= 8 * expected.len() as u64);
            }
        }
    }
}
