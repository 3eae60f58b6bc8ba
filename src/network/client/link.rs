//! Requests to several servers at once. Each goes straight to its address: nothing here can follow
//! a redirect or use a proxy.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::{Duration, Instant};

use http_body_util::{BodyExt, Full};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{ACCEPT, CONTENT_TYPE, HOST};
use hyper::{Request as HttpRequest, StatusCode};
use hyper_util::rt::TokioIo;
use serde::Deserialize;
use tokio::net::TcpStream;
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};
use tokio_rustls::client::TlsStream;
use tokio_rustls::rustls::pki_types::ServerName;

use super::link_error::LinkError;
use crate::engine::error::{Result, Subject};
use crate::network::address::Address;
use crate::network::byte_counter::{ByteCounter, CountedStream, while_moving};
use crate::network::limits::{CONNECTION_TIME, MAX_INFO, SILENCE};
use crate::network::served_database::PACKED;
use crate::network::tls;
use crate::text::charset::Charset;

const MAX_REFUSAL: usize = 4096;
const SHOWN_REFUSAL: usize = 200;
/// The pauses before the second and the third try.
const PAUSES: [Duration; 2] = [Duration::from_millis(100), Duration::from_millis(600)];
/// How often [`run_all`] reports progress to its caller, which can then cancel.
const POLL: Duration = Duration::from_millis(30);

/// The size of a socket's send buffer. Buffered bytes count as sent, so a large buffer would hide a
/// slow upload.
const SEND_BUFFER: usize = 64 << 10;

/// A request and the one server that may get it.
pub struct ServerRequest {
    pub address: Address,
    /// A packed query, or `None` to ask for the database's description.
    pub query: Option<Bytes>,
    /// A check of the server's description, if it has given none yet. The description is then
    /// fetched first, and the query is sent only if the check passes.
    pub admission: Option<Admission>,
    /// The most bytes accepted as the answer to the query.
    pub max_reply: usize,
    pub counter: Arc<ByteCounter>,
}

pub type Admission = Box<dyn Fn(Fetched) -> Result<(), LinkError> + Send + Sync>;

/// A request's index, from 0, and how the request ended.
pub type Reply = (usize, Result<Fetched, LinkError>);

pub struct Fetched {
    pub peer: SocketAddr,
    pub body: Vec<u8>,
}

/// Runs the requests at once, and calls `on_progress` with each reply, or with `None` while
/// waiting. Once `on_progress` returns a time, the unfinished requests get at most that long. One
/// server's failure does not cut off the others, so none can tell how another fared.
pub fn run_all(
    requests: Vec<ServerRequest>,
    wait: Duration,
    mut on_progress: impl FnMut(Option<Reply>) -> Result<Option<Duration>>,
) -> Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()
        .map_err(|error| Subject::Network.error(format!("the network cannot be used: {error}")))?;
    let finished = runtime.block_on(async {
        on_progress(None)?;
        let (mut running, mut deadline) = (JoinSet::new(), None::<Instant>);
        for (server, request) in requests.into_iter().enumerate() {
            running.spawn(async move { (server, request.run(wait).await) });
        }
        while !running.is_empty() && deadline.is_none_or(|end| Instant::now() < end) {
            let reply = timeout(POLL, running.join_next()).await.ok().flatten();
            let grace = on_progress(reply.and_then(Result::ok))?;
            let ends = [deadline, grace.map(|grace| Instant::now() + grace - POLL)];
            deadline = ends.into_iter().flatten().min();
        }
        Ok(())
    });
    // A look-up of a host's name cannot be interrupted, and is not worth waiting for.
    runtime.shutdown_background();
    finished
}

impl ServerRequest {
    /// Makes the request, and gives up if no byte moves for `wait`. The whole may take the longer
    /// of `wait` and [`CONNECTION_TIME`], after which a real server hangs up.
    async fn run(&self, wait: Duration) -> Result<Fetched, LinkError> {
        let moved = || Some(self.counter.up() + self.counter.down());
        let longest = wait.max(CONNECTION_TIME);
        let work = async {
            if let Some(admit) = &self.admission {
                admit(self.run_with_retries(None, wait.min(SILENCE)).await?)?;
            }
            self.run_with_retries(self.query.as_ref(), wait.min(SILENCE))
                .await
        };
        let work = while_moving(work, wait, moved);
        match timeout(longest, work).await {
            Ok(outcome) => outcome.unwrap_or(Err(LinkError::Slow(wait))),
            Err(_) => Err(LinkError::Slow(longest)),
        }
    }

    /// Tries the request up to three times, while the server is busy or breaks off. A retry is the
    /// same bytes to the same server, which tells it nothing new.
    async fn run_with_retries(
        &self,
        query: Option<&Bytes>,
        silence: Duration,
    ) -> Result<Fetched, LinkError> {
        let mut outcome = self.attempt(query, silence).await;
        for pause in PAUSES {
            if !outcome.as_ref().is_err_and(LinkError::is_temporary) {
                break;
            }
            sleep(pause).await;
            outcome = match self.attempt(query, silence).await {
                // Keep the earlier error: "broke off" says more than "cannot be reached".
                Err(LinkError::Unreachable(_)) => return outcome,
                next => next,
            };
        }
        outcome
    }

    async fn connect(&self) -> Result<(SocketAddr, TlsStream<CountedStream>), LinkError> {
        let Address { host, port, .. } = &self.address;
        let stream = TcpStream::connect((host.as_str(), *port)).await;
        let stream = stream.map_err(LinkError::Unreachable)?;
        let peer = stream.peer_addr().map_err(|_| LinkError::BrokeOff)?;
        let _ = stream.set_nodelay(true);
        let _ = socket2::SockRef::from(&stream).set_send_buffer_size(SEND_BUFFER);
        let counter = self.counter.clone();
        let connector = tls::connector(self.address.fingerprint).map_err(LinkError::Unreachable)?;
        let handshake = connector.connect(
            ServerName::from(peer.ip()),
            CountedStream { stream, counter },
        );
        match handshake.await {
            Ok(stream) => Ok((peer, stream)),
            Err(error) if tls::is_wrong_certificate(&error) => Err(LinkError::WrongCertificate),
            Err(error) if error.kind() == std::io::ErrorKind::InvalidData => Err(LinkError::NotTls),
            Err(_) => Err(LinkError::BrokeOff),
        }
    }

    async fn attempt(
        &self,
        query: Option<&Bytes>,
        silence: Duration,
    ) -> Result<Fetched, LinkError> {
        let connected = timeout(silence, self.connect()).await;
        let (peer, stream) = connected.map_err(|_| LinkError::Silent(silence))??;
        let handshake = hyper::client::conn::http1::handshake(TokioIo::new(stream)).await;
        let (mut sender, connection) = handshake.map_err(|_| LinkError::BrokeOff)?;
        tokio::spawn(connection);
        let key = self.address.key;
        let request = match query {
            None => HttpRequest::get(format!("/{key}/v1/info")).header(ACCEPT, PACKED),
            Some(_) => HttpRequest::post(format!("/{key}/v1/query")).header(CONTENT_TYPE, PACKED),
        };
        let request = request
            .header(HOST, self.address.place())
            .body(Full::new(query.cloned().unwrap_or_default()))
            .map_err(|error| LinkError::Unreachable(std::io::Error::other(error)))?;
        query.inspect(|_| self.counter.note_request());
        let response = sender.send_request(request).await;
        let response = response.map_err(|error| match error.is_parse() {
            true => LinkError::Nonsense,
            false => LinkError::BrokeOff,
        })?;
        match response.status() {
            StatusCode::OK => {
                let limit = query.map_or(MAX_INFO, |_| self.max_reply);
                let body = collect(response.into_body(), limit).await?;
                if query.is_none() {
                    self.counter.note_description(body.len());
                }
                Ok(Fetched { peer, body })
            }
            StatusCode::FORBIDDEN => Err(LinkError::WrongKey),
            StatusCode::TOO_MANY_REQUESTS => Err(LinkError::Busy),
            status if status.is_redirection() => Err(LinkError::Redirected),
            _ => Err(refusal(&collect(response.into_body(), MAX_REFUSAL).await?)),
        }
    }
}

async fn collect(mut body: Incoming, limit: usize) -> Result<Vec<u8>, LinkError> {
    let mut bytes: Vec<u8> = Vec::new();
    while body.size_hint().lower().saturating_add(bytes.len() as u64) <= limit as u64 {
        let Some(frame) = body.frame().await else {
            return Ok(bytes);
        };
        let piece = frame.map_err(|_| LinkError::BrokeOff)?.into_data();
        bytes.extend_from_slice(&piece.unwrap_or_default());
    }
    Err(LinkError::Nonsense)
}

fn refusal(body: &[u8]) -> LinkError {
    #[derive(Deserialize)]
    struct Explained {
        error: String,
    }
    serde_json::from_slice(body).map_or(LinkError::Nonsense, |Explained { error }| {
        let short: String = error.chars().take(SHOWN_REFUSAL).collect();
        LinkError::Refused(Charset::Unicode.show(&short))
    })
}
