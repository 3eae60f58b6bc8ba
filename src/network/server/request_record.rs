//! What a server saw of one request, for its screen and its lines of output.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::engine::packed::server_query::ServerQuery;
use crate::engine::protocol::exchange::query::{Answer, Query};
use crate::engine::protocol::roles::conduct::Conduct;
use crate::engine::wording::counted;

/// A query in either of its forms.
#[derive(Clone)]
pub enum ReceivedQuery {
    Packed(ServerQuery),
    /// It names no scheme, so there is nothing to narrate or audit.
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
    /// The symbols of the whole answer.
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
    /// The connection ended before there was anything to reply to.
    Dropped(&'static str),
    /// Something that the server's owner should know, such as a full log.
    Trouble(String),
}

#[derive(Clone)]
pub struct RequestRecord {
    pub time: SystemTime,
    pub from: SocketAddr,
    pub outcome: RequestOutcome,
    /// The bytes of the request's body and of the reply's.
    pub received: usize,
    pub sent: usize,
    pub took: Duration,
}

/// `14:03:59Z`
pub fn clock(time: SystemTime) -> String {
    let seconds = time
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default()
        .as_secs();
    let (hours, minutes) = (seconds / 3600 % 24, seconds / 60 % 60);
    format!("{hours:02}:{minutes:02}:{:02}Z", seconds % 60)
}

impl RequestRecord {
    /// One without a request or a reply.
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

    /// It never has the key, since output is shown and kept more freely than an address.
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
