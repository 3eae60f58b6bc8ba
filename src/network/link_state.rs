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
    /// All bytes written to the sockets, with TLS, HTTP and any retry. `received` counts all bytes
    /// read, with the database's description too.
    pub sent: usize,
    pub received: usize,
}

impl Traffic {
    /// The traffic in words, such as
    /// `40 bytes up and 2.1 kB down as packed; 2.0 kB and 4.2 kB with TLS and HTTP`.
    pub fn summary(self) -> String {
        let [queries, answers, sent, received] =
            [self.queries, self.answers, self.sent, self.received].map(byte_size);
        format!(
            "{queries} up and {answers} down as packed; {sent} and {received} with TLS and HTTP"
        )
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
