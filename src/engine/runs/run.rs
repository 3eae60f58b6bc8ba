//! A whole exchange in one process, kept for inspection.

use std::sync::Arc;

use super::transcript::Transcript;
use super::user::User;
use crate::engine::algebra::{Fraction, Symbol};
use crate::engine::error::Result;
use crate::engine::progress::Progress;
use crate::engine::protocol::exchange::query::{Answer, Query};
use crate::engine::protocol::problem::database::Database;
use crate::engine::protocol::roles::server::Server;

/// The user's queries, every server's answer, and the decoded result.
pub struct Run {
    pub(crate) transcript: Transcript,
    database: Arc<Database>,
}

impl Run {
    /// Has each server answer its query, decodes, and checks the result against the database.
    ///
    /// # Errors
    ///
    /// Fails if the database has another q or K than the demand, if it has over 2^26 symbols once
    /// padded to whole blocks, or if the answers would have over 2^27 symbols in all.
    pub fn new(user: User, database: impl Into<Arc<Database>>) -> Result<Self> {
        Self::watched(
            user,
            database.into(),
            |_, _, answer| answer,
            &Progress::default(),
        )
    }

    /// Like [`Self::new`], but a server sends `sent(server, query, true answer)`, so it can lie.
    pub(crate) fn watched(
        user: User,
        database: Arc<Database>,
        sent: impl Fn(usize, &Query, Answer) -> Answer,
        progress: &Progress,
    ) -> Result<Self> {
        let unsent = Transcript::unsent(user, database.length())?;
        let server = Server::new(&database);
        let queries = unsent.user().queries();
        let answers = queries
            .enumerate()
            .map(|(place, query)| Ok(sent(place, query, server.answer_watched(query, progress)?)));
        let answered = unsent.answered(answers.collect::<Result<_>>()?, progress)?;
        Ok(Self {
            transcript: answered.checked(database.clone(), progress)?,
            database,
        })
    }

    /// The user, with its queries.
    pub fn user(&self) -> &User {
        self.transcript.user()
    }

    /// The database that every server holds.
    pub fn database(&self) -> &Database {
        &self.database
    }

    /// One answer for each server.
    pub fn answers(&self) -> &[Answer] {
        self.transcript.answers()
    }

    /// The L decoded combinations.
    pub fn result(&self) -> &[Vec<Symbol>] {
        self.transcript.result()
    }

    /// How many symbols of the result differ from direct computation. Any is a fault in this crate.
    pub fn mismatches(&self) -> usize {
        self.transcript
            .mismatches()
            .expect("a run is always checked")
    }

    /// The number of symbols in all answers, padding included.
    pub fn downloaded(&self) -> usize {
        self.transcript.downloaded()
    }

    /// The number of symbols in all queries; see [`Query::upload`].
    pub fn uploaded(&self) -> usize {
        self.transcript.uploaded()
    }

    /// Symbols wanted over symbols downloaded.
    pub fn rate(&self) -> Fraction {
        self.transcript.rate()
    }
}
