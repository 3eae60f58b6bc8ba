//! What has arrived, within a bound however much arrives.

use std::collections::VecDeque;
use std::net::SocketAddr;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use crate::explorer::terminal::Waker;
use crate::network::limits::PLAIN_GROWTH;
use crate::network::server::request_record::{Asked, Business, Served, Visit};

const MAX_QUERIES: usize = 200;
const MAX_BYTES: usize = 256 << 20;
const MAX_EVENTS: usize = 50;

pub struct Arrival {
    /// From 1, in the order of answering.
    pub number: usize,
    pub time: SystemTime,
    pub from: SocketAddr,
    /// The bytes of the request's body and of the reply's.
    pub received: usize,
    pub sent: usize,
    pub served: Served,
}

impl Arrival {
    /// Roughly its bytes in memory.
    fn weight(&self) -> usize {
        match &self.served.asked {
            Asked::Packed(it) => 8 * it.query.upload() + 24 * it.setting.layout.rows(),
            Asked::Plain(_) => PLAIN_GROWTH * self.received,
        }
    }
}

#[derive(Clone, Default)]
pub struct Inbox {
    /// The oldest first.
    pub queries: VecDeque<Arc<Arrival>>,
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

    pub fn find(&self, number: usize) -> Option<&Arc<Arrival>> {
        self.queries.iter().find(|it| it.number == number)
    }

    fn add(&mut self, visit: Visit) {
        match visit.business {
            Business::Query(served) => self.queries.push_back(Arc::new(Arrival {
                number: self.latest() + 1,
                time: visit.time,
                from: visit.from,
                received: visit.received,
                sent: visit.sent,
                served,
            })),
            Business::Trouble(trouble) => self.trouble = Some(trouble),
            _ => self.events.push_back(visit.line()),
        }
        self.events
            .drain(..self.events.len().saturating_sub(MAX_EVENTS));
        let weight = |queries: &VecDeque<Arc<Arrival>>| -> usize {
            queries.iter().skip(1).map(|it| it.weight()).sum()
        };
        while self.queries.len() > MAX_QUERIES || weight(&self.queries) > MAX_BYTES {
            self.queries.pop_front();
        }
    }
}

/// The way from the server's threads to the screen. Posting never waits for the terminal.
#[derive(Clone, Default)]
pub struct Mailbox(Arc<Mutex<Shared>>);

#[derive(Default)]
struct Shared {
    inbox: Inbox,
    waker: Option<Waker>,
    /// Whether the screen has yet to look, and so needs no further waking.
    has_news: bool,
}

impl Mailbox {
    fn with<T>(&self, act: impl FnOnce(&mut Shared) -> T) -> T {
        act(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub fn post(&self, visit: Visit) {
        self.with(|shared| {
            shared.inbox.add(visit);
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
