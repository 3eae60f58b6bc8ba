//! What has arrived, within a bound however much arrives.

use std::collections::VecDeque;
use std::net::SocketAddr;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use crate::explorer::terminal::Waker;
use crate::network::limits::PLAIN_GROWTH;
use crate::network::server::request_record::{
    AnsweredQuery, ReceivedQuery, RequestOutcome, RequestRecord,
};

const MAX_QUERIES: usize = 200;
const MAX_BYTES: usize = 256 << 20;
const MAX_EVENTS: usize = 50;

pub struct ListedQuery {
    /// From 1, in the order of answering.
    pub number: usize,
    pub time: SystemTime,
    pub from: SocketAddr,
    /// The bytes of the request's body and of the reply's.
    pub received: usize,
    pub sent: usize,
    pub served: AnsweredQuery,
}

impl ListedQuery {
    /// Roughly its bytes in memory.
    fn weight(&self) -> usize {
        match &self.served.asked {
            ReceivedQuery::Packed(it) => 8 * it.query.upload() + 24 * it.setting.layout.rows(),
            ReceivedQuery::Plain(_) => PLAIN_GROWTH * self.received,
        }
    }
}

#[derive(Clone, Default)]
pub struct Inbox {
    /// The oldest first.
    pub queries: VecDeque<Arc<ListedQuery>>,
    /// Every other request, as a line.
    pub events: VecDeque<String>,
    /// What the server's owner must not miss.
    pub trouble: Option<String>,
}

impl Inbox {
    /// The count of all queries so far.
    pub fn latest(&self) -> usize {
        self.queries.back().map_or(0, |it| it.number)
    }

    pub fn find(&self, number: usize) -> Option<&Arc<ListedQuery>> {
        self.queries.iter().find(|it| it.number == number)
    }

    fn add(&mut self, record: RequestRecord) {
        match record.outcome {
            RequestOutcome::Query(served) => self.queries.push_back(Arc::new(ListedQuery {
                number: self.latest() + 1,
                time: record.time,
                from: record.from,
                received: record.received,
                sent: record.sent,
                served,
            })),
            RequestOutcome::Trouble(trouble) => self.trouble = Some(trouble),
            _ => self.events.push_back(record.line()),
        }
        self.events
            .drain(..self.events.len().saturating_sub(MAX_EVENTS));
        let weight = |queries: &VecDeque<Arc<ListedQuery>>| -> usize {
            queries.iter().skip(1).map(|it| it.weight()).sum()
        };
        while self.queries.len() > MAX_QUERIES || weight(&self.queries) > MAX_BYTES {
            self.queries.pop_front();
        }
    }
}

/// The way from the server's threads to the screen. Posting never waits for the terminal.
#[derive(Clone, Default)]
pub struct SharedInbox(Arc<Mutex<SharedState>>);

#[derive(Default)]
struct SharedState {
    inbox: Inbox,
    waker: Option<Waker>,
    /// Whether the screen has yet to look, and so needs no further waking.
    has_news: bool,
}

impl SharedInbox {
    fn with<T>(&self, act: impl FnOnce(&mut SharedState) -> T) -> T {
        act(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub fn post(&self, record: RequestRecord) {
        self.with(|shared| {
            shared.inbox.add(record);
            if !std::mem::replace(&mut shared.has_news, true) {
                shared.waker.iter().for_each(|wake| wake());
            }
        })
    }

    pub fn wake_with(&self, waker: Waker) {
        self.with(|shared| shared.waker.insert(waker)());
    }

    pub fn collect(&self) -> Option<Inbox> {
        self.with(|shared| std::mem::take(&mut shared.has_news).then(|| shared.inbox.clone()))
    }
}
