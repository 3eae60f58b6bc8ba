//! A whole exchange in one process, kept for inspection.

use std::sync::Arc;

use rayon::prelude::*;

use super::decoder::Trace;
use super::server::Server;
use super::user::User;
use super::workload::check_download;
use crate::algebra::{Fraction, Symbol};
use crate::error::Result;
use crate::progress::Progress;
use crate::protocol::exchange::query::{Answer, Query};
use crate::protocol::problem::database::{Database, check_size};

/// Symbols that a thread checks at a time.
const CHECKED_AT_ONCE: usize = 1 << 14;

/// The user's queries, every server's answer, and the decoded result.
pub struct Run {
    user: User,
    pub(crate) database: Arc<Database>,
    pub(crate) answers: Vec<Answer>,
    result: Vec<Vec<Symbol>>,
    pub(crate) trace: Trace,
    mismatches: usize,
}

impl Run {
    /// Has each server answer its query, decodes, and checks the result against the database.
    pub fn new(user: User, database: impl Into<Arc<Database>>) -> Result<Self> {
        Self::watched(user, database.into(), &Progress::default())
    }

    pub(crate) fn watched(
        user: User,
        database: Arc<Database>,
        progress: &Progress,
    ) -> Result<Self> {
        let blocks = database.length().div_ceil(user.block_length());
        check_size(database.messages(), blocks * user.block_length())?;
        check_download(user.queries().map(Query::row_count).sum(), blocks)?;
        let server = Server::new(&database);
        let answers: Vec<Answer> = user
            .queries()
            .map(|query| server.answer_watched(query, progress))
            .collect::<Result<_>>()?;
        let (result, trace) =
            user.decoder()
                .decode_watched(&answers, database.length(), progress)?;
        let mut run = Self {
            user,
            database,
            answers,
            result,
            trace,
            mismatches: 0,
        };
        run.mismatches = run.count_mismatches(progress)?;
        Ok(run)
    }

    fn count_mismatches(&self, progress: &Progress) -> Result<usize> {
        let counter = progress.counter("Checking", self.wanted());
        let in_combination = |(combination, symbols): (usize, &Vec<Symbol>)| {
            let in_part = |(part, symbols): (usize, &[Symbol])| {
                counter.add(symbols.len())?;
                let placed = symbols.iter().zip(part * CHECKED_AT_ONCE..);
                let wrong = placed.filter(|&(&symbol, at)| symbol != self.direct(combination, at));
                Ok(wrong.count())
            };
            let parts = symbols.par_chunks(CHECKED_AT_ONCE).enumerate();
            parts.map(in_part).sum::<Result<usize>>()
        };
        self.result.iter().enumerate().map(in_combination).sum()
    }

    /// One symbol of V·X_W, by plain arithmetic that shares nothing with the servers' kernel.
    pub(crate) fn direct(&self, combination: usize, position: usize) -> Symbol {
        let demand = &self.user.demand;
        let symbols = demand
            .support()
            .iter()
            .map(|&message| self.database.symbol(message, position));
        demand
            .field()
            .sum_products(demand.matrix()[combination].iter().copied().zip(symbols))
    }

    /// The user, with its queries.
    pub fn user(&self) -> &User {
        &self.user
    }

    /// What the servers hold.
    pub fn database(&self) -> &Database {
        &self.database
    }

    /// One answer for each server.
    pub fn answers(&self) -> &[Answer] {
        &self.answers
    }

    /// The L decoded combinations.
    pub fn result(&self) -> &[Vec<Symbol>] {
        &self.result
    }

    /// How many symbols of the result differ from direct computation. Any is a fault in this crate.
    pub fn mismatches(&self) -> usize {
        self.mismatches
    }

    /// The symbols in all answers, padding included.
    pub fn downloaded(&self) -> usize {
        self.answers
            .iter()
            .map(|answer| answer.symbols().len())
            .sum()
    }

    /// The symbols in all queries; see [`Query::upload`].
    pub fn uploaded(&self) -> usize {
        self.user.queries().map(Query::upload).sum()
    }

    /// The symbols of the result.
    pub(crate) fn wanted(&self) -> usize {
        self.result.len() * self.database.length()
    }

    /// The symbols that downloading the whole database would take.
    pub(crate) fn everything(&self) -> usize {
        self.database.messages() * self.database.length()
    }

    /// Symbols wanted over symbols downloaded.
    pub fn rate(&self) -> Fraction {
        Fraction::new(self.wanted(), self.downloaded())
    }
}
