//! The server's two HTTP routes, `v1/info` and `v1/query`. Both need the key.

use std::net::SocketAddr;
use std::sync::{Arc, OnceLock};
use std::time::{Instant, SystemTime};

use http_body_util::{BodyExt, Full};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{ACCEPT, ALLOW, CONTENT_TYPE, HOST};
use hyper::{Method, Request as HttpRequest, Response, StatusCode, Version, http};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::timeout;

use super::query_handler::QueryHandler;
use super::refusal::{BudgetedBytes, Refusal};
use super::request_record::{RequestOutcome, RequestRecord};
use crate::engine::progress::Progress;
use crate::network::address::Code;
use crate::network::limits::{ANSWER_TIME, MAX_BODY, MAX_REQUESTS, SILENCE, WORKERS};
use crate::network::served_database::PACKED;

const JSON: &str = "application/json";

/// One connection, which carries one request.
pub struct Peer {
    pub from: SocketAddr,
    /// The connection's permit, one of `MAX_REQUESTS`, which it gets once it has shown the key.
    pub request_permit: OnceLock<OwnedSemaphorePermit>,
}

pub struct Routes {
    pub handler: Arc<QueryHandler>,
    key: Code,
    /// The description as JSON, and packed for the clients that ask for that.
    info: Bytes,
    packed_info: Bytes,
    request_permits: Arc<Semaphore>,
    workers: Arc<Semaphore>,
}

/// A guard that cancels the work on a query when its client has gone or its time is up.
struct StopWhenDropped(Arc<Progress>);

impl Drop for StopWhenDropped {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

fn late(reason: String) -> Refusal {
    Refusal::new(StatusCode::REQUEST_TIMEOUT, reason)
}

impl Routes {
    pub fn new(handler: QueryHandler, key: Code, info: Vec<u8>, packed_info: Vec<u8>) -> Self {
        Self {
            handler: Arc::new(handler),
            key,
            info: info.into(),
            packed_info: packed_info.into(),
            request_permits: Arc::new(Semaphore::new(MAX_REQUESTS)),
            workers: Arc::new(Semaphore::new(WORKERS)),
        }
    }

    pub async fn reply(
        &self,
        caller: &Peer,
        request: HttpRequest<Incoming>,
    ) -> http::Result<Response<Full<Bytes>>> {
        let allowed = match request.uri().path().ends_with("/info") {
            true => "GET, HEAD",
            false => "POST",
        };
        let (time, start, mut received) = (SystemTime::now(), Instant::now(), 0);
        let outcome = timeout(ANSWER_TIME, self.route(caller, request, &mut received)).await;
        let outcome = outcome.unwrap_or_else(|_| {
            let limit = ANSWER_TIME.as_secs();
            Err(late(format!("it took over {limit} s; ask for less")))
        });
        let (status, (outcome, kind, body)) = match outcome {
            Ok(reply) => (StatusCode::OK, reply),
            Err(Refusal { status, reason }) => {
                let body = format!("{}\n", serde_json::json!({ "error": reason }));
                let outcome = RequestOutcome::Refused {
                    status: status.as_u16(),
                    reason,
                };
                (status, (outcome, JSON, body.into()))
            }
        };
        (self.handler.report)(RequestRecord {
            time,
            from: caller.from,
            outcome,
            received,
            sent: body.len(),
            took: start.elapsed(),
        });
        let mut head = Response::builder()
            .status(status)
            .header(CONTENT_TYPE, kind);
        if status == StatusCode::METHOD_NOT_ALLOWED {
            head = head.header(ALLOW, allowed);
        }
        head.body(Full::new(body))
    }

    async fn route(
        &self,
        caller: &Peer,
        request: HttpRequest<Incoming>,
        received: &mut usize,
    ) -> Result<(RequestOutcome, &'static str, Bytes), Refusal> {
        // RFC 9112, section 3.2.
        let hosts = request.headers().get_all(HOST).iter().count();
        if hosts > 1 || (hosts == 0 && request.version() >= Version::HTTP_11) {
            return Err(Refusal::bad_request(
                "the request needs one Host header; add it",
            ));
        }
        let path = request.uri().path().trim_start_matches('/');
        let (key, route) = path.split_once('/').unwrap_or((path, ""));
        if Code::parse(key) != Some(self.key) {
            return Err(Refusal::new(
                StatusCode::FORBIDDEN,
                "the key is wrong; copy the address that plt serve shows",
            ));
        }
        let request_permit = self.request_permits.clone().try_acquire_owned();
        let _ = caller
            .request_permit
            .set(request_permit.map_err(|_| Refusal::busy())?);
        let usage = "use GET /KEY/v1/info or POST /KEY/v1/query, without the #FINGERPRINT";
        match (route, request.method()) {
            ("v1/info", &Method::GET | &Method::HEAD) => Ok(match request.headers().get(ACCEPT) {
                Some(kind) if kind == PACKED => {
                    (RequestOutcome::Info, PACKED, self.packed_info.clone())
                }
                _ => (RequestOutcome::Info, JSON, self.info.clone()),
            }),
            ("v1/query", &Method::POST) => self.query(caller.from, request, received).await,
            ("v1/info" | "v1/query", _) => Err(Refusal::new(StatusCode::METHOD_NOT_ALLOWED, usage)),
            _ => Err(Refusal::new(StatusCode::NOT_FOUND, usage)),
        }
    }

    async fn query(
        &self,
        from: SocketAddr,
        request: HttpRequest<Incoming>,
        received: &mut usize,
    ) -> Result<(RequestOutcome, &'static str, Bytes), Refusal> {
        // A body not marked as packed is tried as JSON, since `curl -d` marks every body as a form.
        let kind = request.headers().get(CONTENT_TYPE);
        let kind = kind.and_then(|kind| kind.to_str().ok()?.split(';').next());
        let is_packed = kind.is_some_and(|kind| kind.trim().eq_ignore_ascii_case(PACKED));
        let body = self.receive(request.into_body()).await?;
        *received = body.bytes.len();
        let turn = self.workers.clone().acquire_owned().await;
        let (handler, progress) = (self.handler.clone(), Arc::new(Progress::default()));
        let _stop = StopWhenDropped(progress.clone());
        let work = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            handler.answer(from, body.as_ref(), is_packed, &progress)
        });
        let (served, reply) = work.await.map_err(|_| {
            let reason = "the query met a fault in plt; please report it";
            Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, reason)
        })??;
        let kind = if is_packed { PACKED } else { JSON };
        let reply = Bytes::from_owner(reply);
        Ok((RequestOutcome::Query(served), kind, reply))
    }

    /// Reads a request's body, of at most `MAX_BODY` bytes. Memory is reserved as the bytes arrive,
    /// so a length that is only announced costs nothing.
    async fn receive(&self, mut body: Incoming) -> Result<BudgetedBytes, Refusal> {
        let mut whole = BudgetedBytes {
            bytes: Vec::new(),
            share: self.handler.memory.take(0)?,
        };
        loop {
            let promised = body.size_hint().lower();
            if promised.saturating_add(whole.bytes.len() as u64) > MAX_BODY as u64 {
                let excess = format!("is over {} MiB", MAX_BODY >> 20);
                return Err(Refusal::too_large(excess));
            }
            let frame = timeout(SILENCE, body.frame()).await.map_err(|_| {
                let limit = SILENCE.as_secs();
                late(format!(
                    "the query stopped coming for {limit} s; send it again"
                ))
            })?;
            let Some(frame) = frame else {
                return Ok(whole);
            };
            let frame =
                frame.map_err(|_| Refusal::bad_request("the query broke off; send it again"))?;
            if let Some(piece) = frame.data_ref() {
                let paid = whole.share.num_permits() << 10;
                let owed = (whole.bytes.len() + piece.len()).saturating_sub(paid);
                whole.share.merge(self.handler.memory.take(owed)?);
                whole.bytes.extend_from_slice(piece);
            }
        }
    }
}
