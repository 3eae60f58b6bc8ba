//! How a server will go about a query, and what that takes, known before it starts.

use crate::engine::algebra::matrix_product::{LANES, MAX_WIDTH, PARTS, TILE};
use crate::engine::error::{Result, require};
use crate::engine::protocol::exchange::layout::Term;
use crate::engine::protocol::exchange::query::{Functions, Query, Slots};
use crate::engine::protocol::limits::{MAX_DATABASE, MAX_DOWNLOAD};
use crate::engine::protocol::problem::database::Database;
use crate::engine::wording::{count, magnitude};

/// Symbols worked on at a time: enough to spread the cost of listing rows, but still cached.
pub const BATCH: usize = 1 << 17;
pub const ROWS_PER_GROUP: usize = 64;
/// The most that a table of the functions' values may be, as a multiple of query plus database.
const TABLE_FACTOR: usize = 8;
/// The most rows that are quicker as inner products, which wait only for memory.
const FEW_ROWS: usize = 8;
/// The most rows in one matrix product, so that their sums stay small beside the answer.
const MANY_ROWS: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// A few rows on a block of one symbol: each is a single combination of the whole messages.
    InnerProducts,
    /// Rows that weight every symbol of a block, `rows` at a time, times a matrix of the blocks.
    MatrixProduct { rows: usize },
    /// The functions are tabulated on `blocks` blocks at a time, and each term reads the table.
    Tabulated { blocks: usize },
    /// Each term is computed alone, since a table of the functions' values would be too large.
    TermByTerm,
}

/// A query, a database that it is known to fit, and the method of answering it.
#[derive(Clone, Copy)]
pub struct Workload<'a> {
    pub query: &'a Query,
    pub database: &'a Database,
    pub blocks: usize,
    /// How many positions of a block the messages reach. The rest are padding.
    pub span: usize,
    pub method: Method,
}

/// Upper bounds on what answering takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effort {
    /// Multiplications, and symbols written.
    pub steps: u64,
    /// Bytes held at once, with the answer, besides the query and the database.
    pub bytes: u64,
}

pub fn check_download(rows: usize, blocks: usize) -> Result<()> {
    require!(
        rows.saturating_mul(blocks) <= MAX_DOWNLOAD,
        Data,
        "the answers would have {} symbols (the limit is {}); use shorter messages or another scheme",
        magnitude(rows as f64 * blocks as f64),
        count(MAX_DOWNLOAD)
    );
    Ok(())
}

impl<'a> Workload<'a> {
    pub fn new(query: &'a Query, database: &'a Database) -> Result<Self> {
        let (rows, functions) = (query.row_count(), query.functions.count());
        let (messages, length) = (database.messages(), database.length());
        require!(
            rows == 0 || (query.field, query.functions.messages()) == (database.field(), messages),
            Exchange,
            "the query is for {} messages mod {}, but the database has {messages} mod {}",
            query.functions.messages(),
            query.field.modulus(),
            database.field().modulus()
        );
        let blocks = length.div_ceil(query.block_length);
        check_download(rows, blocks)?;
        let span = query.block_length.min(length);
        let held = messages * length + functions + rows;
        // The last row of a table is its longest.
        let last_row = query.layout.sent().last();
        let terms = last_row.map_or(0, |&row| query.layout.terms(row as usize).len());
        let is_dense = match (&*query.functions, &query.slots) {
            (Functions::Messages(_), _) if 4 * terms < messages => false,
            (Functions::Messages(_), Slots::Vectors(_)) => true,
            _ => query.block_length == 1,
        };
        let method = match functions.saturating_mul(span).max(1) {
            _ if query.block_length == 1 && rows <= FEW_ROWS => Method::InnerProducts,
            _ if is_dense && blocks >= LANES && messages * span <= MAX_WIDTH => {
                Method::MatrixProduct {
                    rows: (MAX_WIDTH / (messages * span)).min(MANY_ROWS),
                }
            }
            table if table > (TABLE_FACTOR * held).clamp(BATCH, MAX_DATABASE) => Method::TermByTerm,
            table => Method::Tabulated {
                blocks: (BATCH / table).clamp(1, blocks),
            },
        };
        Ok(Self {
            query,
            database,
            blocks,
            span,
            method,
        })
    }

    /// Bounds the steps and memory of answering, in one pass that holds one query row at a time.
    pub fn effort(&self) -> Effort {
        let (query, layout) = (self.query, &self.query.layout);
        let (mut terms, mut longest_group, mut row): (usize, usize, Vec<Term>) = (0, 0, Vec::new());
        for group in layout.sent().chunks(ROWS_PER_GROUP) {
            let before = terms;
            for &sent in group {
                layout.fill_terms(sent as usize, &mut row);
                terms += row.len();
            }
            longest_group = longest_group.max(terms - before);
        }
        let [terms, rows, functions, messages, blocks, span] = [
            terms,
            query.row_count(),
            query.functions.count(),
            self.database.messages(),
            self.blocks,
            self.span,
        ]
        .map(|size| size as f64);
        let threads = rayon::current_num_threads() as f64;
        let per_read = match query.slots {
            Slots::Positions(_) => 1.0,
            Slots::Vectors(_) => span,
        };
        // The steps to multiply out one function's coefficients.
        let spelling = messages * query.functions.beta().map_or(1, |beta| beta.width()) as f64;
        let (steps, symbols) = match self.method {
            Method::InnerProducts => (terms * spelling + rows * messages * blocks, rows * messages),
            // Each weight and each sum is held in parts, and the rows are padded to whole bands.
            Method::MatrixProduct { rows: at_once } => (
                terms * spelling.max(span) + rows * messages * span * blocks,
                (rows.min(at_once as f64) + 2.0)
                    * (PARTS + 1) as f64
                    * (messages * span + threads * TILE as f64),
            ),
            Method::Tabulated { blocks: batch } => {
                let batches = (blocks / batch as f64).ceil();
                let tables = if batch == 1 {
                    1.0
                } else {
                    threads.min(batches)
                };
                (
                    functions * (messages * span * blocks + spelling * batches)
                        + terms * per_read * blocks,
                    tables * functions * span * batch as f64,
                )
            }
            Method::TermByTerm => (terms * (spelling + messages * per_read * blocks), 0.0),
        };
        // Each thread lists a group of rows, and has buffers for the kernel and for a function.
        let scratch = 12.0 * longest_group as f64 + 8.0 * messages + (BATCH / 4) as f64;
        Effort {
            steps: (steps + rows * blocks) as u64,
            bytes: (8.0 * (rows * blocks + symbols + threads * scratch)) as u64,
        }
    }
}
