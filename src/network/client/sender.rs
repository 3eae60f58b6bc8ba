//! One run's queries, packed once and bound to their servers. Sending again sends the same bytes.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use hyper::body::Bytes;

use super::link::{self, ServerRequest};
use super::link_error::LinkError;
use super::outcome::GroupOutcome;
use super::server_group::{ServerGroup, unanswered};
use crate::engine::error::{Error, Result, require};
use crate::engine::packed::header::RunTag;
use crate::engine::packed::server_query::ServerQuery;
use crate::engine::progress::Progress;
use crate::engine::protocol::exchange::query::Answer;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::protocol::roles::decoder::no_agreement;
use crate::engine::protocol::roles::repair::Agreement;
use crate::engine::runs::user::User;
use crate::engine::wording::list;
use crate::network::byte_counter::ByteCounter;
use crate::network::limits::MAX_BODY;
use crate::network::link_state::{LinkState, ServerLink, Traffic};

/// Roughly the bytes of a TLS handshake and two HTTP heads, for the progress bar.
const OVERHEAD: usize = 1500;
/// How long to wait for more answers once enough agree, so as to name liars.
const GRACE: Duration = Duration::from_secs(1);

/// Sends one run's packed queries to their servers. It holds no secret, and cannot draw one.
pub struct QuerySender {
    group: Arc<ServerGroup>,
    /// The packed query for each server that the scheme asks.
    queries: Vec<Bytes>,
    counters: Vec<Arc<ByteCounter>>,
    states: Mutex<Vec<LinkState>>,
    /// A lock held while sending, so that a cancelled attempt has ended before the next begins.
    turn: Mutex<()>,
    /// How the servers fared in the last attempt that was not cancelled.
    outcome: Mutex<GroupOutcome>,
    shape: Shape,
    rows: usize,
    blocks: usize,
}

impl QuerySender {
    /// Packs the user's queries for the servers of `group`, and sends nothing yet.
    pub fn new(group: Arc<ServerGroup>, user: &User, tag: RunTag) -> Result<Self> {
        let (setting, info) = (user.setting(), group.info());
        let (shape, field) = (setting.shape, setting.field);
        require!(
            (shape.servers(), shape.messages(), field)
                == (group.places().len(), info.messages, info.field),
            Servers,
            "the run's N, K and q must be those of the servers"
        );
        let (rows, asked) = (setting.layout.sent().len(), setting.asked_servers());
        let blocks = info.length.div_ceil(setting.block_length);

        let packed = ServerQuery::all(user, tag).map(|it| Bytes::from(it.pack()));
        let queries: Vec<Bytes> = packed.collect();
        require!(
            queries.iter().all(|query| query.len() <= MAX_BODY),
            Scheme,
            "a query would be over the {} MiB that a server takes; use another scheme",
            MAX_BODY >> 20
        );
        let mut states = vec![LinkState::Ready; asked.min(group.members().len())];
        states.resize(asked, LinkState::Failed);
        states.resize(group.places().len(), LinkState::NotAsked);
        Ok(Self {
            counters: queries.iter().map(|_| Arc::default()).collect(),
            states: Mutex::new(states),
            turn: Mutex::default(),
            outcome: Mutex::default(),
            shape,
            group,
            queries,
            rows,
            blocks,
        })
    }

    fn lock(&self) -> MutexGuard<'_, Vec<LinkState>> {
        self.states.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn states(&self) -> Vec<LinkState> {
        self.lock().clone()
    }

    fn answer_bytes(&self) -> usize {
        self.group.info().answer_bytes(self.rows * self.blocks)
    }

    fn outcome(&self) -> MutexGuard<'_, GroupOutcome> {
        self.outcome.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A note if the result's data may be old, and a warning for each server that it did without.
    pub fn warnings(&self) -> (Option<String>, Vec<String>) {
        self.outcome().warnings()
    }

    /// Whether `answers` are enough to decode a result.
    fn suffice(&self, answers: &[Result<Answer, LinkError>]) -> bool {
        let answers: Vec<Option<&Answer>> = answers.iter().map(|it| it.as_ref().ok()).collect();
        match self.shape.tolerance().spare() {
            0 => answers.iter().all(Option::is_some),
            _ => Agreement::find(self.group.info().field, self.shape, &answers).is_some(),
        }
    }

    /// Sends all the queries at once, and returns the N answers. Fails unless they give a result.
    pub fn send(&self, progress: &Progress) -> Result<Vec<Answer>> {
        let _turn = self.turn.lock();
        let (members, info, asked) = (self.group.members(), self.group.info(), self.queries.len());
        let request = |(server, admission): (usize, _)| ServerRequest {
            address: members[server].address.clone(),
            query: Some(self.queries[server].clone()),
            admission,
            max_reply: self.answer_bytes(),
            counter: self.counters[server].clone(),
        };
        let moved = |server: usize| self.counters[server].up() + self.counters[server].down();
        let before: Vec<usize> = (0..asked).map(moved).collect();
        let due = |server: usize| self.queries[server].len() + self.answer_bytes() + OVERHEAD;
        let requests = (0..asked)
            .zip(self.group.admissions())
            .map(request)
            .collect();
        let mut answers: Vec<Result<Answer, LinkError>> = unanswered(members.len(), asked);
        let unpack = |body: &[u8]| info.unpack_answer(body, self.rows, self.blocks);
        let mut has_enough = false;
        self.lock()[..asked.min(members.len())].fill(LinkState::Waiting);
        let finished = link::run_all(requests, self.group.wait(), |reply| {
            if let Some((server, outcome)) = reply {
                answers[server] = outcome.and_then(|it| unpack(&it.body));
                self.lock()[server] = if answers[server].is_ok() {
                    LinkState::Answered
                } else {
                    LinkState::Failed
                };
                has_enough = has_enough || self.suffice(&answers);
            }
            let states = self.states();
            let done = |server: usize| match states[server] {
                LinkState::Waiting => (moved(server) - before[server]).min(due(server) * 9 / 10),
                _ => due(server),
            };
            progress.report(
                "Asking the servers",
                (0..asked).map(done).sum(),
                (0..asked).map(due).sum(),
            )?;
            Ok(has_enough.then_some(GRACE))
        });
        let is_waiting = |state: &&mut LinkState| **state == LinkState::Waiting;
        for state in self.lock().iter_mut().filter(is_waiting) {
            *state = LinkState::Cancelled;
        }
        finished?;
        let mut usable = vec![Answer::silence(); self.shape.servers()];
        let mut failures: Vec<(usize, LinkError)> = Vec::new();
        for (server, answer) in answers.into_iter().enumerate() {
            match answer {
                Ok(answer) => usable[server] = answer,
                Err(error) => failures.push((server, error)),
            }
        }
        *self.outcome() = self.group.outcome(self.shape.tolerance(), asked, failures);
        let has_result = has_enough && !self.outcome().is_disputed();
        has_result.then_some(usable).ok_or_else(|| self.no_result())
    }

    /// The error for a sending that gave no result. It also says which servers have their queries
    /// already, since those servers keep them.
    pub fn no_result(&self) -> Error {
        let outcome = self.outcome();
        let answers = self.queries.len() - outcome.failures.len();
        let error = outcome.error(no_agreement(self.shape, answers));
        let states = self.states();
        let reached =
            (0..self.counters.len()).filter(|&server| self.counters[server].has_requested());
        let (sure, unsure): (Vec<usize>, Vec<usize>) =
            reached.partition(|&server| states[server] == LinkState::Answered);
        let sentence = |servers: &[usize], [one, several]: [&str; 2]| {
            let numbers = list(servers.iter().map(|server| server + 1), ", ", 16);
            match servers.len() {
                0 => String::new(),
                1 => format!(" Server {numbers} {one} its query already."),
                _ => format!(" Servers {numbers} {several} their queries already."),
            }
        };
        let who = sentence(&sure, ["has", "have"]) + &sentence(&unsure, ["may have"; 2]);
        let who = if who.is_empty() {
            " No server has its query."
        } else {
            &who
        };
        error.subject().error(format!("{error}{who}"))
    }

    /// Each server's place and state. This may be called while the queries are under way.
    pub fn links(&self) -> Vec<ServerLink> {
        let links = self.group.places().iter().cloned().zip(self.states());
        links
            .map(|(place, state)| ServerLink { place, state })
            .collect()
    }

    pub fn traffic(&self) -> Traffic {
        let info_bytes = self.group.members().iter().map(|member| &member.info_bytes);
        let counters = info_bytes.chain(&self.counters);
        let sent = self.queries.iter().zip(&self.counters);
        let sent = sent.filter(|(_, counter)| counter.has_requested());
        let states = self.states().into_iter();
        let answered = states.filter(|&it| it == LinkState::Answered);
        Traffic {
            queries: sent.map(|(query, _)| query.len()).sum(),
            answers: answered.count() * self.answer_bytes(),
            descriptions: counters.clone().map(|counter| counter.descriptions()).sum(),
            sent: counters.clone().map(|counter| counter.up()).sum(),
            received: counters.map(|counter| counter.down()).sum(),
        }
    }
}
