//! All that the user has of an exchange, wherever its servers are.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::user::User;
use crate::engine::algebra::{Fraction, Symbol};
use crate::engine::error::{Error, Result};
use crate::engine::progress::Progress;
use crate::engine::protocol::exchange::query::{Answer, Query};
use crate::engine::protocol::problem::database::{Database, check_size};
use crate::engine::protocol::roles::decoder::Trace;
use crate::engine::protocol::roles::losses::Losses;
use crate::engine::protocol::roles::workload::check_download;

/// Positions that a thread checks at a time.
const CHECKED_AT_ONCE: usize = 1 << 8;

pub struct Transcript {
    user: Arc<User>,
    /// The number of symbols in each message.
    length: usize,
    /// Each server's answer. Like `result` and `trace`, it is empty until the servers answer.
    answers: Vec<Answer>,
    result: Vec<Vec<Symbol>>,
    pub(crate) trace: Trace,
    /// The servers, from 0, whose answers the repair found to be wrong.
    pub(crate) lying: Vec<usize>,
    /// Why the result is incomplete, and which symbols are lost. Their values in it mean nothing.
    pub(crate) failure: Option<(Error, Losses)>,
    /// The database and the count of wrong result symbols, if the servers ran in this process.
    check: Option<(Arc<Database>, usize)>,
}

/// Some positions of some rows of V·X_W, by plain arithmetic that shares nothing with the servers'
/// kernels.
fn direct(
    user: &User,
    database: &Database,
    rows: Range<usize>,
    positions: Range<usize>,
) -> Vec<Vec<Symbol>> {
    let (demand, size) = (&user.demand, user.demand.support().len());
    // The symbols of W, with those of one position side by side.
    let mut members: Vec<Symbol> = vec![0; positions.len() * size];
    for (place, &message) in demand.support().iter().enumerate() {
        for (symbols, position) in members.chunks_exact_mut(size).zip(positions.clone()) {
            symbols[place] = database.symbol(message, position);
        }
    }
    let sums = |row: &[Symbol]| {
        let sum = |symbols: &[Symbol]| demand.field().dot(row, symbols);
        members.chunks_exact(size).map(sum).collect()
    };
    rows.map(|row| sums(&demand.matrix()[row])).collect()
}

/// The servers, from 0, that were asked something and gave no answer.
fn silent_servers(user: &User, answers: &[Answer]) -> Vec<usize> {
    let is_silent =
        |&server: &usize| user.setting.rows_sent(server) > 0 && answers[server].symbols.is_empty();
    (0..answers.len()).filter(is_silent).collect()
}

impl Transcript {
    /// A transcript from before any query is sent. Refuses an exchange that is past the limits.
    pub fn unsent(user: User, length: usize) -> Result<Self> {
        let blocks = length.div_ceil(user.block_length());
        check_size(user.setting.shape.messages(), blocks * user.block_length())?;
        check_download(user.queries().map(Query::row_count).sum(), blocks)?;
        Ok(Self {
            user: Arc::new(user),
            length,
            answers: Vec::new(),
            result: Vec::new(),
            trace: Trace::default(),
            lying: Vec::new(),
            failure: None,
            check: None,
        })
    }

    /// A new transcript of the same queries, with these answers decoded.
    pub fn answered(&self, answers: Vec<Answer>, progress: &Progress) -> Result<Self> {
        let decoder = self.user.decoder();
        let silent = silent_servers(&self.user, &answers);
        let (usable, lying, failure) = match decoder.repair(&answers, self.length) {
            Ok((repaired, lying)) => (repaired, lying, None),
            // Zeros stand in for what is missing, so that the steps can show what is left.
            Err(error) => {
                let setting = &self.user.setting;
                let blocks = self.length.div_ceil(self.user.block_length());
                let unusable = match setting.shape.tolerance().spare() {
                    0 if silent.is_empty() => return Err(error),
                    0 => silent,
                    _ => (0..answers.len()).collect(),
                };
                let stand_in = |(server, answer)| match (
                    unusable.contains(&server),
                    setting.rows_sent(server),
                ) {
                    (true, rows) => Cow::Owned(Answer {
                        rows,
                        symbols: vec![0; rows * blocks],
                    }),
                    _ => Cow::Borrowed(answer),
                };
                let usable = answers.iter().enumerate().map(stand_in).collect();
                (
                    usable,
                    Vec::new(),
                    Some((error, Losses::of(self.user.decoder(), unusable))),
                )
            }
        };
        let (result, trace) = decoder.decode_watched(&usable, self.length, progress)?;
        Ok(Self {
            answers,
            result,
            trace,
            lying,
            failure,
            user: self.user.clone(),
            length: self.length,
            check: None,
        })
    }

    /// Compares the result with direct computation.
    pub fn checked(mut self, database: Arc<Database>, progress: &Progress) -> Result<Self> {
        let counter = progress.counter("Checking", self.length);
        let in_part = |first: usize| {
            let positions = first..self.length.min(first + CHECKED_AT_ONCE);
            counter.add(positions.len())?;
            let wrong_in = |(row, truth): (usize, &Vec<Symbol>)| {
                let pairs = (first..).zip(truth.iter().zip(&self.result[row][first..]));
                pairs
                    .filter(|&(at, (truth, got))| truth != got && !self.is_lost(row, at))
                    .count()
            };
            let truth = direct(&self.user, &database, 0..self.result.len(), positions);
            Ok(truth.iter().enumerate().map(wrong_in).sum::<usize>())
        };
        let parts = (0..self.length).into_par_iter().step_by(CHECKED_AT_ONCE);
        let mismatches = parts.map(in_part).sum::<Result<usize>>()?;
        self.check = Some((database, mismatches));
        Ok(self)
    }

    pub fn is_lost(&self, combination: usize, position: usize) -> bool {
        self.failure
            .as_ref()
            .is_some_and(|(_, losses)| losses.has_result(combination, position))
    }

    pub fn user(&self) -> &User {
        &self.user
    }

    pub fn answers(&self) -> &[Answer] {
        &self.answers
    }

    pub fn result(&self) -> &[Vec<Symbol>] {
        &self.result
    }

    /// How many symbols of the result differ from direct computation, or `None` if it is unchecked.
    pub fn mismatches(&self) -> Option<usize> {
        self.check.as_ref().map(|&(_, mismatches)| mismatches)
    }

    /// How many symbols the queries ask for, padding included. The decoder accepts no other size.
    pub fn downloaded(&self) -> usize {
        let rows: usize = self.user.queries().map(Query::row_count).sum();
        rows * self.length.div_ceil(self.user.block_length())
    }

    pub fn uploaded(&self) -> usize {
        self.user.queries().map(Query::upload).sum()
    }

    /// The number of symbols in the result.
    pub fn wanted(&self) -> usize {
        self.user.setting.shape.combinations() * self.length
    }

    pub fn rate(&self) -> Fraction {
        Fraction::new(self.wanted(), self.downloaded())
    }

    pub fn silent(&self) -> Vec<usize> {
        silent_servers(&self.user, &self.answers)
    }

    /// How many symbols of the result could not be worked out.
    pub fn lost(&self) -> usize {
        let places = itertools::iproduct!(0..self.result.len(), 0..self.length);
        self.failure.as_ref().map_or(0, |_| {
            places.filter(|&(row, at)| self.is_lost(row, at)).count()
        })
    }

    /// The number of symbols in each message.
    pub fn length(&self) -> usize {
        self.length
    }

    pub fn is_answered(&self) -> bool {
        !self.answers.is_empty()
    }

    /// The database, or `None` if only servers on the network hold it.
    pub fn database(&self) -> Option<&Database> {
        self.check.as_ref().map(|(database, _)| &**database)
    }

    pub fn direct(&self, combination: usize, position: usize) -> Option<Symbol> {
        let (row, position) = (combination..combination + 1, position..position + 1);
        direct(&self.user, self.database()?, row, position)[0].pop()
    }

    /// The symbols that downloading the whole database would take.
    pub fn everything(&self) -> usize {
        self.user.setting.shape.messages() * self.length
    }
}
