//! How it stands between the user and a real server.

use serde::Serialize;

use crate::engine::wording::byte_size;

#[derive(Clone, Debug)]
pub struct ServerLink {
    /// `HOST:PORT`
    pub place: String,
    pub state: LinkState,
}

/// The bytes that a run took.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Traffic {
    /// The packed queries and answers.
    pub queries: usize,
    pub answers: usize,
    /// All that crossed the sockets: TLS, HTTP, the database's description and any retry too.
    pub sent: usize,
    pub received: usize,
}

impl Traffic {
    /// `40 bytes up and 2.1 kB down as packed; 2.0 kB and 4.2 kB with TLS and HTTP`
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
    /// The scheme has no query for it.
    NotAsked,
    /// It has described its database, and has been sent nothing.
    Ready,
    Waiting,
    Answered,
    Failed,
    /// The user stopped waiting. It may have the query all the same.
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
