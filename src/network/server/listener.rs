//! Accepts a server's connections, in a thread of its own. No connection waits for another.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;
use std::{io, thread};

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::oneshot;
use tokio::task::JoinHandle;
use tokio::time::{sleep, timeout};
use tokio_rustls::TlsAcceptor;

use super::query_handler::QueryHandler;
use super::refusal::MemoryBudget;
use super::request_record::{RequestOutcome, RequestRecord};
use super::routes::{Peer, Routes};
use crate::network::address::Address;
use crate::network::byte_counter::{ByteCounter, CountedStream, while_moving};
use crate::network::identity::Identity;
use crate::network::limits::{CONNECTION_TIME, MAX_CONNECTIONS, MAX_INFO, SILENCE};
use crate::network::log::LogWriter;
use crate::network::served_database::ServedDatabase;

const MAX_HEAD: usize = 64 << 10;
/// How long a refused request's body is still read. Closing with it unread would lose the reply.
const LINGER: Duration = Duration::from_secs(2);
/// The pause after a failure to accept, which mostly means that the process is out of files.
const BACK_OFF: Duration = Duration::from_millis(50);

/// A running server. Dropping it closes every connection.
pub struct RunningServer {
    /// The address at which other machines reach the server.
    pub address: Address,
    /// The address at which this machine reaches the server.
    pub local_address: Address,
    _stop: oneshot::Sender<()>,
}

impl RunningServer {
    /// Starts serving on `socket`. `report` is called for each request, and must not block.
    pub fn start(
        socket: std::net::TcpListener,
        identity: &Identity,
        served: Arc<ServedDatabase>,
        log: Option<LogWriter>,
        report: impl Fn(RequestRecord) + Send + Sync + 'static,
    ) -> io::Result<Self> {
        let mut info = serde_json::to_vec(&served.info)?;
        info.push(b'\n');
        if info.len() > MAX_INFO {
            return Err(io::Error::other(
                "the table's empty cells and published columns are too much to send a client; split the table, or keep fewer columns",
            ));
        }
        let (bound, acceptor) = (socket.local_addr()?, identity.acceptor()?);
        let (key, fingerprint) = (identity.key, identity.fingerprint());
        let packed_info = served.info.pack()?;
        let handler = QueryHandler {
            served,
            memory: MemoryBudget::new(),
            log: log.map(Mutex::new),
            report: Box::new(report),
        };
        let routes = Arc::new(Routes::new(handler, key, info, packed_info));
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build()?;
        socket.set_nonblocking(true)?;
        let socket = runtime.block_on(async { TcpListener::from_std(socket) })?;
        runtime.spawn(accept(socket, acceptor, routes));
        let (stop, stopped) = oneshot::channel::<()>();
        thread::spawn(move || runtime.block_on(stopped));
        let at = |host: IpAddr| Address {
            host: host.to_string(),
            port: bound.port(),
            key,
            fingerprint,
        };
        let interfaces = || if_addrs::get_if_addrs().unwrap_or_default();
        Ok(Self {
            address: at(reachable(bound.ip(), || {
                let up = interfaces().into_iter().filter(|it| it.is_oper_up());
                up.map(|it| it.ip()).collect()
            })),
            local_address: at(reachable(bound.ip(), Vec::new)),
            _stop: stop,
        })
    }
}

/// The IP address to give clients for a socket bound to `bound`. Nobody can connect to "every
/// interface", so one of `interfaces` stands for that, or else the loopback.
pub fn reachable(bound: IpAddr, interfaces: impl FnOnce() -> Vec<IpAddr>) -> IpAddr {
    if !bound.is_unspecified() {
        return bound;
    }
    let serves = |candidate: &IpAddr| match candidate {
        _ if candidate.is_loopback() => false,
        IpAddr::V4(it) => bound.is_ipv4() && !it.is_link_local(),
        IpAddr::V6(it) => bound.is_ipv6() && !it.is_unicast_link_local(),
    };
    interfaces()
        .into_iter()
        .find(serves)
        .unwrap_or(match bound {
            IpAddr::V4(_) => Ipv4Addr::LOCALHOST.into(),
            IpAddr::V6(_) => Ipv6Addr::LOCALHOST.into(),
        })
}

async fn accept(socket: TcpListener, acceptor: TlsAcceptor, routes: Arc<Routes>) {
    let mut open: Vec<(std::sync::Weak<Peer>, JoinHandle<()>)> = Vec::new();
    loop {
        let Ok((stream, from)) = socket.accept().await else {
            sleep(BACK_OFF).await;
            continue;
        };
        open.retain(|(_, task)| !task.is_finished());
        // `MAX_REQUESTS` is below `MAX_CONNECTIONS`, so there is always a connection without the
        // key to evict, and such connections can never shut out those with the key.
        if open.len() >= MAX_CONNECTIONS {
            let evicted = open.iter().enumerate().find_map(|(place, (caller, _))| {
                let caller = caller
                    .upgrade()
                    .filter(|it| it.request_permit.get().is_none())?;
                Some((place, caller.from))
            });
            if let Some((place, from)) = evicted {
                let task = open.remove(place).1;
                task.abort();
                let _ = task.await;
                let outcome =
                    RequestOutcome::Dropped("too many connections, and it had not shown the key");
                (routes.handler.report)(RequestRecord::bare(from, outcome));
            }
        }
        let caller = Arc::new(Peer {
            from,
            request_permit: OnceLock::new(),
        });
        let (acceptor, routes, watched) =
            (acceptor.clone(), routes.clone(), Arc::downgrade(&caller));
        let task = tokio::spawn(async move {
            let talk = timeout(
                CONNECTION_TIME,
                converse(stream, acceptor, &routes, &caller),
            );
            if let Err(reason) = talk
                .await
                .unwrap_or(Err("it did not take its reply in time"))
            {
                (routes.handler.report)(RequestRecord::bare(from, RequestOutcome::Dropped(reason)));
            }
        });
        open.push((watched, task));
    }
}

async fn converse(
    stream: TcpStream,
    acceptor: TlsAcceptor,
    routes: &Routes,
    caller: &Peer,
) -> Result<(), &'static str> {
    let _ = stream.set_nodelay(true);
    let counter = Arc::new(ByteCounter::default());
    let stream = CountedStream {
        stream,
        counter: counter.clone(),
    };
    let mut stream = timeout(SILENCE, acceptor.accept(stream))
        .await
        .map_err(|_| "it stayed silent")?
        .map_err(|_| "no TLS handshake: it spoke plain HTTP, or expected another certificate")?;
    let has_reply = AtomicBool::new(false);
    let service = service_fn(|request| async {
        let reply = routes.reply(caller, request).await;
        has_reply.store(true, Relaxed);
        reply
    });
    let exchange = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(SILENCE)
        .max_buf_size(MAX_HEAD)
        .keep_alive(false)
        .serve_connection(TokioIo::new(&mut stream), service);
    // A reply holds its share of the memory budget until the client has read it.
    while_moving(exchange, SILENCE, || {
        has_reply.load(Relaxed).then(|| counter.up())
    })
    .await
    .ok_or("it stopped taking its reply")?
    .map_err(|error| match error {
        _ if error.is_timeout() => "it stayed silent",
        _ if error.is_parse() => "it did not speak HTTP/1.1",
        _ => "it hung up",
    })?;
    let (socket, mut scrap) = (stream.get_mut().0, [0; 1 << 12]);
    let _ = socket.shutdown().await;
    let drain = async { while let Ok(1..) = socket.read(&mut scrap).await {} };
    let _ = timeout(LINGER, drain).await;
    Ok(())
}
