//! What a server saw of one request, for its screen and its lines of output.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::packed::server_query::Delivery;
use crate::protocol::exchange::query::{Answer, Query};
use crate::wording::counted;

/// A query in either of its forms.
#[derive(Clone)]
pub enum Asked {
    Packed(Delivery),
    /// It names no scheme, so there is nothing to narrate or audit.
    Plain(Arc<Query>),
}

impl Asked {
    pub fn delivery(&self) -> Option<&Delivery> {
        match self {
            Self::Packed(delivery) => Some(delivery),
            Self::Plain(_) => None,
        }
    }

    pub fn query(&self) -> &Query {
        match self {
            Self::Packed(delivery) => &delivery.query,
            Self::Plain(query) => query,
        }
    }
}

#[derive(Clone)]
pub struct Served {
    pub asked: Asked,
    /// The answer's first few blocks, which are all that a screen shows.
    pub opening: Answer,
    /// The symbols of the whole answer.
    pub symbols: usize,
}

#[derive(Clone)]
pub enum Business {
    Info,
    Query(Served),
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
pub struct Visit {
    pub time: SystemTime,
    pub from: SocketAddr,
    pub business: Business,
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

impl Visit {
    /// One without a request or a reply.
    pub fn bare(from: SocketAddr, business: Business) -> Self {
        Self {
            time: SystemTime::now(),
            from,
            business,
            received: 0,
            sent: 0,
            took: Duration::ZERO,
        }
    }

    /// It never has the key, since output is shown and kept more freely than an address.
    pub fn line(&self) -> String {
        let what = match &self.business {
            Business::Info => format!("200 info: {} out", counted(self.sent, "byte")),
            Business::Query(served) => {
                let kind = match &served.asked {
                    Asked::Plain(_) => "plain".into(),
                    Asked::Packed(Delivery {
                        setting, server, ..
                    }) => {
                        let (name, shape) = (setting.about().name, setting.shape);
                        format!("{name} {shape} as server {}", server + 1)
                    }
                };
                format!(
                    "200 query: {kind}, {}, {} in, {} out, {} ms",
                    counted(served.asked.query().row_count(), "row"),
                    counted(self.received, "byte"),
                    counted(self.sent, "byte"),
                    self.took.as_millis()
                )
            }
            Business::Refused { status, reason } => format!("{status} refused: {reason}"),
            Business::Dropped(reason) => format!("dropped: {reason}"),
            Business::Trouble(trouble) => format!("warning: {trouble}"),
        };
        format!("{} {} {what}", clock(self.time), self.from)
    }
}
