//! The state of the user's link to each real server, and a run's traffic.

use serde::Serialize;

use crate::engine::wording::byte_size;

#[derive(Clone, Debug)]
pub struct ServerLink {
    /// The server's `HOST:PORT`.
    pub place: String,
    pub state: LinkState,
}

/// The bytes that a run sent and received.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Traffic {
    /// The bytes of the packed queries that were sent. `answers` counts the usable answers that came.
    pub queries: usize,
    pub answers: usize,
    /// The bytes of the database's description, from all the servers together.
    pub descriptions: usize,
    /// All bytes written to the sockets, with TLS, HTTP and any retry. `received` counts all that
    /// were read.
    pub sent: usize,
    pub received: usize,
}

impl Traffic {
    /// The traffic in words: its parts, and then the totals.
    pub fn lines(self) -> [String; 2] {
        let [queries, answers, descriptions, sent, received] = [
            self.queries,
            self.answers,
            self.descriptions,
            self.sent,
            self.received,
        ]
        .map(byte_size);
        [
            format!("{queries} of queries, {answers} of answers, {descriptions} of descriptions"),
            format!("{sent} up and {received} down in all, with TLS and HTTP"),
        ]
    }

    /// The same as one sentence, without its full stop.
    pub fn summary(self) -> String {
        self.lines().join("; ")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkState {
    /// The scheme has no query for this server.
    NotAsked,
    /// The server has a query built for it, which has not been sent yet.
    Ready,
    Waiting,
    Answered,
    Failed,
    /// The user cancelled, or enough others answered. The server may have the query all the same.
    Cancelled,
}

impl LinkState {
    pub fn has_query(self) -> bool {
        matches!(self, Self::Waiting | Self::Answered)
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::NotAsked => "not asked",
            Self::Ready => "ready",
            Self::Waiting => "waiting",
            Self::Answered => "answered",
            Self::Failed => "FAILED",
            Self::Cancelled => "cancelled",
        }
    }
}
