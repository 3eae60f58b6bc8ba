//! What a server saw of one request, for its screen and its lines of output.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::engine::packed::server_query::ServerQuery;
use crate::engine::protocol::exchange::query::{Answer, Query};
use crate::engine::protocol::roles::conduct::Conduct;
use crate::engine::wording::counted;

/// A query as a server received it: packed, or as plain JSON.
#[derive(Clone)]
pub enum ReceivedQuery {
    Packed(ServerQuery),
    /// A query sent as JSON. It names no scheme, so there is nothing to narrate or audit.
    Plain(Arc<Query>),
}

impl ReceivedQuery {
    pub fn server_query(&self) -> Option<&ServerQuery> {
        match self {
            Self::Packed(server_query) => Some(server_query),
            Self::Plain(_) => None,
        }
    }

    pub fn query(&self) -> &Query {
        match self {
            Self::Packed(server_query) => &server_query.query,
            Self::Plain(query) => query,
        }
    }
}

#[derive(Clone)]
pub struct AnsweredQuery {
    pub asked: ReceivedQuery,
    pub conduct: Conduct,
    /// The answer's first few blocks, which are all that a screen shows.
    pub opening: Answer,
    /// The number of symbols in the whole answer.
    pub symbols: usize,
}

#[derive(Clone)]
pub enum RequestOutcome {
    Info,
    Query(AnsweredQuery),
    Refused {
        status: u16,
        reason: String,
    },
    /// The connection ended, for this reason, before the client had a whole reply.
    Dropped(&'static str),
    /// Something that the server's owner should know, such as a full log.
    Trouble(String),
}

#[derive(Clone)]
pub struct RequestRecord {
    pub time: SystemTime,
    pub from: SocketAddr,
    pub outcome: RequestOutcome,
    /// The bytes in the request's body. `sent` counts those in the reply's.
    pub received: usize,
    pub sent: usize,
    pub took: Duration,
}

/// The time of day in UTC, such as `14:03:59Z`.
pub fn clock(time: SystemTime) -> String {
    let seconds = time
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default()
        .as_secs();
    let (hours, minutes) = (seconds / 3600 % 24, seconds / 60 % 60);
    format!("{hours:02}:{minutes:02}:{:02}Z", seconds % 60)
}

impl RequestRecord {
    /// A record of an event that has no request or reply, such as a dropped connection.
    pub fn bare(from: SocketAddr, outcome: RequestOutcome) -> Self {
        Self {
            time: SystemTime::now(),
            from,
            outcome,
            received: 0,
            sent: 0,
            took: Duration::ZERO,
        }
    }

    /// The record as a line of output. It omits the key, since output is shown and kept more freely
    /// than an address.
    pub fn line(&self) -> String {
        let what = match &self.outcome {
            RequestOutcome::Info => format!("200 info: {} out", counted(self.sent, "byte")),
            RequestOutcome::Query(served) => {
                let kind = match &served.asked {
                    ReceivedQuery::Plain(_) => "plain".into(),
                    ReceivedQuery::Packed(ServerQuery {
                        setting, server, ..
                    }) => {
                        let (name, shape) = (setting.about().name, setting.shape);
                        format!("{name} {shape} as server {}", server + 1)
                    }
                };
                let lie = if served.conduct == Conduct::Lying {
                    ", answered with a lie"
                } else {
                    ""
                };
                format!(
                    "200 query: {kind}{lie}, {}, {} in, {} out, {} ms",
                    counted(served.asked.query().row_count(), "row"),
                    counted(self.received, "byte"),
                    counted(self.sent, "byte"),
                    self.took.as_millis()
                )
            }
            RequestOutcome::Refused { status, reason } => format!("{status} refused: {reason}"),
            RequestOutcome::Dropped(reason) => format!("dropped: {reason}"),
            RequestOutcome::Trouble(trouble) => format!("warning: {trouble}"),
        };
        format!("{} {} {what}", clock(self.time), self.from)
    }
}
