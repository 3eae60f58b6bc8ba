//! Test helpers: real servers in this process, and mock servers that misbehave in one way each. All
//! listen on the loopback.

mod client;
mod description;
mod files;
mod released;
mod server;

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio_rustls::rustls::pki_types::ServerName;
use tokio_rustls::rustls::{ClientConnection, StreamOwned};

use super::address::{Address, Code};
use super::client::server_group::ServerGroup;
use super::identity::Identity;
use super::served_database::ServedDatabase;
use super::server::listener::RunningServer;
use super::server::request_record::RequestRecord;
use super::tls;
use crate::engine::algebra::Field;
use crate::engine::error::Result;
use crate::engine::packed::header::RunTag;
use crate::engine::progress::Progress;
use crate::engine::protocol::problem::database::Database;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::runs::request::Request;
use crate::engine::runs::user::User;

/// The tests' timeout, which is so long that only a hang reaches it.
const PATIENCE: Duration = Duration::from_secs(60);

const TAG: RunTag = RunTag([7; 8]);

fn loopback() -> TcpListener {
    TcpListener::bind("127.0.0.1:0").unwrap()
}

/// A random database of 4 messages of 16 symbols mod 5, ready to serve.
fn served(seed: u64) -> Arc<ServedDatabase> {
    let database = Database::random(Field::new(5).unwrap(), 4, 16, seed.into());
    Arc::new(ServedDatabase::new(
        database.unwrap().into(),
        None,
        Vec::new(),
    ))
}

fn serve(served: Arc<ServedDatabase>) -> (RunningServer, Receiver<RequestRecord>) {
    let (sender, records) = mpsc::channel();
    let report = move |record| drop(sender.send(record));
    (
        RunningServer::start(
            loopback(),
            &Identity::fresh(0).unwrap(),
            served,
            None,
            report,
        )
        .unwrap(),
        records,
    )
}

fn user(scheme: &str, demand: &str, seed: u64) -> User {
    let demand = Demand::parse(Field::new(5).unwrap(), 4, &[demand]).unwrap();
    User::new(&Request::new(2, demand).scheme(scheme).seed(seed.into())).unwrap()
}

fn connect(addresses: &[&Address]) -> Result<Arc<ServerGroup>> {
    ServerGroup::connect(
        addresses.iter().map(|&it| it.clone()).collect(),
        crate::Shape::new(addresses.len(), 1, 1, 1)?,
        PATIENCE,
        &Progress::default(),
    )
    .map(Arc::new)
}

/// Opens a TLS connection and sends `head` and `body`. In `head`, `KEY` stands for the server's key
/// and `HOST` for a Host header.
fn call(address: &Address, head: &str, body: &[u8]) -> StreamOwned<ClientConnection, TcpStream> {
    let config = tls::connector(address.fingerprint)
        .unwrap()
        .config()
        .clone();
    let connection = ClientConnection::new(config, ServerName::try_from("plt").unwrap());
    let socket = TcpStream::connect(address.place()).unwrap();
    socket.set_read_timeout(Some(PATIENCE)).unwrap();
    socket.set_nodelay(true).unwrap();
    let mut stream = StreamOwned::new(connection.unwrap(), socket);
    let head = head
        .replace("KEY", &address.key.to_string())
        .replace("HOST", "host: plt");
    stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
    stream
}

fn status_and_body(mut stream: impl Read) -> (u16, String) {
    let mut reply = String::new();
    stream.read_to_string(&mut reply).unwrap();
    let body = reply.split_once("\r\n\r\n").unwrap().1;
    (reply[9..12].parse().unwrap(), body.trim().into())
}

fn http(status: &str, body: &[u8]) -> Vec<u8> {
    let head = format!(
        "HTTP/1.1 {status}\r\ncontent-length: {}\r\n\r\n",
        body.len()
    );
    [head.as_bytes(), body].concat()
}

/// A server that gives a fixed description, records each query, and replies as the test says.
struct MockServer {
    address: Address,
    queries: Arc<Mutex<Vec<Vec<u8>>>>,
}

impl MockServer {
    /// Starts a mock that replies to every GET with `info`. `react` gets each query and the number
    /// of earlier ones, and returns the HTTP reply, or `None` to stay silent.
    fn start(
        info: Vec<u8>,
        react: impl Fn(&[u8], usize) -> Option<Vec<u8>> + Send + 'static,
    ) -> Self {
        let identity = Identity::fresh(0).unwrap();
        Self::posing(
            identity.acceptor().unwrap(),
            identity.fingerprint(),
            info,
            react,
        )
    }

    fn posing(
        acceptor: tokio_rustls::TlsAcceptor,
        fingerprint: Code,
        info: Vec<u8>,
        react: impl Fn(&[u8], usize) -> Option<Vec<u8>> + Send + 'static,
    ) -> Self {
        let socket = loopback();
        let address = Address {
            host: "127.0.0.1".into(),
            port: socket.local_addr().unwrap().port(),
            key: Code::fresh(),
            fingerprint,
        };
        let queries: Arc<Mutex<Vec<Vec<u8>>>> = Arc::default();
        let seen = queries.clone();
        socket.set_nonblocking(true).unwrap();
        let work = async move {
            let socket = tokio::net::TcpListener::from_std(socket).unwrap();
            let mut ignored = vec![];
            loop {
                let Ok(mut stream) = acceptor.accept(socket.accept().await.unwrap().0).await else {
                    continue;
                };
                let mut head = String::new();
                while !head.ends_with("\r\n\r\n") {
                    head.push(stream.read_u8().await.unwrap().into());
                }
                let length = head
                    .lines()
                    .find_map(|it| it.strip_prefix("content-length: "));
                let mut body = vec![0; length.map_or(0, |it| it.parse().unwrap())];
                stream.read_exact(&mut body).await.unwrap();
                let reply = match head.starts_with("GET") {
                    true => Some(info.clone()),
                    false => {
                        let mut seen = seen.lock().unwrap();
                        seen.push(body.clone());
                        react(&body, seen.len() - 1)
                    }
                };
                match reply {
                    Some(reply) => drop((stream.write_all(&reply).await, stream.shutdown().await)),
                    None => ignored.push(stream),
                }
            }
        };
        std::thread::spawn(move || {
            let runtime = tokio::runtime::Builder::new_current_thread()
                .enable_all()
                .build();
            let _ = runtime
                .unwrap()
                .block_on(async { tokio::time::timeout(PATIENCE, work).await });
        });
        Self { address, queries }
    }

    fn of(
        served: &ServedDatabase,
        react: impl Fn(&[u8], usize) -> Option<Vec<u8>> + Send + 'static,
    ) -> Self {
        Self::start(
            http("200 OK", &serde_json::to_vec(&served.info).unwrap()),
            react,
        )
    }

    fn queries(&self) -> Vec<Vec<u8>> {
        self.queries.lock().unwrap().clone()
    }
}
