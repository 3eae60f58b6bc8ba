//! The requests that a server has received. Only the latest are kept, so that memory is bounded.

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
    /// The query's number, from 1, in the order of answering.
    pub number: usize,
    pub time: SystemTime,
    pub from: SocketAddr,
    /// The size of the request's body in bytes. `sent` is the size of the reply's.
    pub received: usize,
    pub sent: usize,
    pub served: AnsweredQuery,
}

impl ListedQuery {
    /// Roughly how many bytes the query takes in memory.
    fn weight(&self) -> usize {
        match &self.served.asked {
            ReceivedQuery::Packed(it) => 8 * it.query.upload() + 24 * it.setting.layout.rows(),
            ReceivedQuery::Plain(_) => PLAIN_GROWTH * self.received,
        }
    }
}

#[derive(Clone, Default)]
pub struct Inbox {
    /// The latest answered queries, oldest first.
    pub queries: VecDeque<Arc<ListedQuery>>,
    /// The latest other requests, as one line of text each.
    pub events: VecDeque<String>,
    /// The latest warning for the server's owner, such as a full log.
    pub trouble: Option<String>,
}

impl Inbox {
    /// The number of the latest query, which is also the count of all queries so far.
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

/// The inbox that the server's threads share with its screen. Posting never waits for the terminal.
#[derive(Clone, Default)]
pub struct SharedInbox(Arc<Mutex<SharedState>>);

#[derive(Default)]
struct SharedState {
    inbox: Inbox,
    waker: Option<Waker>,
    /// Whether the screen has yet to collect the latest change, and so needs no further waking.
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
