//! A server. It can reach the database and the query it is handed, and nothing else.

use rayon::prelude::*;

use super::tabulation::{self, STRIP};
use super::workload::{Method, Workload};
use crate::engine::algebra::matrix_product::{Multiplier, TILE};
use crate::engine::algebra::{Matrix, Symbol};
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
        let out = &mut symbols[..];
        match work.method {
            _ if rows == 0 => {}
            Method::InnerProducts => by_inner_products(work, out, counter)?,
            Method::MatrixProduct { rows } => by_matrix_product(work, rows, out, counter)?,
            Method::Tabulated { blocks } => tabulation::answer(work, blocks, out, counter)?,
            Method::TermByTerm => term_by_term(work, out, counter)?,
        }
        Ok(Answer { rows, symbols })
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

fn by_inner_products(work: Workload, symbols: &mut [Symbol], counter: &Counter) -> Result<()> {
    let weights = flattened(work, work.query.layout.sent());
    let rows = weights.height();
    let strips = symbols.par_chunks_mut(STRIP * rows).enumerate();
    strips.try_for_each_init(Vec::new, |values, (strip, answers)| {
        counter.add(answers.len())?;
        // A lone row's answers lie side by side already.
        if rows == 1 {
            work.database.combine(&weights[0], strip * STRIP, answers);
            return Ok(());
        }
        values.resize(answers.len() / rows, 0);
        for (place, coefficients) in weights.rows().enumerate() {
            work.database.combine(coefficients, strip * STRIP, values);
            for (answers, &value) in answers.chunks_exact_mut(rows).zip(&*values) {
                answers[place] = value;
            }
        }
        Ok(())
    })
}

/// Multiplies `at_once` rows at a time by a matrix that has a column for each block.
fn by_matrix_product(
    work: Workload,
    at_once: usize,
    symbols: &mut [Symbol],
    counter: &Counter,
) -> Result<()> {
    let (query, rows) = (work.query, work.query.row_count());
    for (number, group) in query.layout.sent().chunks(at_once).enumerate() {
        let multiplier = Multiplier::new(query.field, &flattened(work, group));
        let tiles = symbols.par_chunks_mut(TILE * rows).enumerate();
        tiles.try_for_each(|(tile, answers)| {
            let blocks = answers.len() / rows;
            multiplier.multiply(
                blocks,
                |index, out| {
                    let start = tile * TILE * query.block_length + index % work.span;
                    work.database
                        .copy_spaced(index / work.span, start, query.block_length, out)
                },
                |row, block, symbol| answers[block * rows + number * at_once + row] = symbol,
            );
            counter.add(blocks * group.len())
        })?;
    }
    Ok(())
}

fn term_by_term(work: Workload, symbols: &mut [Symbol], counter: &Counter) -> Result<()> {
    let (query, server) = (work.query, Server::new(work.database));
    let (field, rows) = (query.field, query.row_count());
    for (place, &row) in query.layout.sent().iter().enumerate() {
        counter.add(symbols.len() / rows)?;
        for term in query.layout.terms(row as usize) {
            counter.add(0)?;
            let coefficients = query.functions.coefficients(field, term.function);
            for (block, answers) in symbols.chunks_mut(rows).enumerate() {
                let start = block * query.block_length;
                let read = |(position, weight): (usize, Symbol)| {
                    (weight, server.value(&coefficients, start + position))
                };
                let sum = field.sum_products(query.spelled_out(term).map(read));
                answers[place] = field.add(answers[place], sum);
            }
        }
    }
    Ok(())
}

/// The rows as weights on one block of the messages: a column for each position of each message.
fn flattened(Workload { query, span, .. }: Workload, rows: &[u32]) -> Matrix {
    let field = query.field;
    let mut weights = Matrix::zero(rows.len(), query.functions.messages() * span);
    for (place, &row) in rows.iter().enumerate() {
        let weights = &mut weights[place];
        for term in query.layout.terms(row as usize) {
            for (position, weight) in query.spelled_out(term).take(span) {
                match *query.functions {
                    Functions::Messages(_) => {
                        let sum = &mut weights[term.function * span + position];
                        *sum = field.add(*sum, weight);
                    }
                    // Other functions come here only with a block of one symbol.
                    _ => {
                        let coefficients = query.functions.coefficients(field, term.function);
                        field.add_scaled(weights, weight, &coefficients);
                    }
                }
            }
        }
    }
    weights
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
    fn vectors_on_long_messages_are_one_matrix_product_for_any_block() {
        use crate::{Demand, Request, Run, User};
        let field = Field::new(MAX_MODULUS).unwrap();
        for (scheme, servers, messages) in [
            ("one-shot", 3, 7),
            ("one-shot", 6, 40),
            ("private-computation", 2, 4),
        ] {
            let database = Database::random(field, messages, 1001, 1.into()).unwrap();
            let demand = Demand::random(field, messages, 4, 4, 2.into()).unwrap();
            let user = User::new(&Request::new(servers, demand).scheme(scheme)).unwrap();
            let method = Workload::new(&user.queries[0], &database).unwrap().method;
            assert!(matches!(method, Method::MatrixProduct { .. }), "{method:?}");
            assert_eq!(Run::new(user, database).unwrap().mismatches(), 0);
        }
    }

    #[test]
    fn every_method_gives_the_plain_sums() {
        for q in [251, 257, 4_294_967_291, MAX_MODULUS] {
            for (length, block_length, functions, sums, method) in [
                (STRIP + 3, 1, 3, 1, Method::InnerProducts),
                (TILE + 3, 1, 3, 1100, Method::MatrixProduct { rows: 1024 }),
                (5, 1 << 20, 3, 66, Method::Tabulated { blocks: 1 }),
                (40_001, 20_000, 4, 66, Method::Tabulated { blocks: 1 }),
                (9001, 1000, 32, 66, Method::Tabulated { blocks: 4 }),
                (2500, 2000, 70, 66, Method::TermByTerm),
            ] {
                let database =
                    Database::random(Field::new(q).unwrap(), 2, length, 1.into()).unwrap();
                let functions: Vec<Vec<u64>> = (0..functions).map(|it| vec![it, q - 1]).collect();
                let term = |it: usize| {
                    (
                        1 + it % functions.len(),
                        1 + it * it % block_length,
                        q - 1 - it as u64 % 200,
                    )
                };
                let mut rows: Vec<Row> = (0..sums).map(|it| vec![term(it), term(it + 1)]).collect();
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
