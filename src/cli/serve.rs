//! `plt serve`.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener, ToSocketAddrs};
use std::path::PathBuf;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, mpsc};

use clap::Args;
use color_eyre::eyre::WrapErr;

use super::console;
use super::failure::Outcome;
use super::table_options::TableOptions;
use crate::engine::error::{Result, Subject};
use crate::engine::wording::counted;
use crate::explorer::{self, ServerScreen, SharedInbox};
use crate::files::signals;
use crate::network::identity::Identity;
use crate::network::local::{Announcement, PrivateFolder};
use crate::network::log::LogWriter;
use crate::network::served_database::ServedDatabase;
use crate::network::server::listener::RunningServer;
use crate::network::server::request_record::RequestRecord;
use crate::scenario::{self, Changes, Scenario};

/// The most lines that wait for a slow reader of the output. Later ones are counted and left out.
const WAITING_LINES: usize = 4096;

#[derive(Debug, Args)]
pub struct ServeOptions {
    /// Hold this scenario's database [default: Example 1's]
    #[arg(value_name = "SCENARIO.toml")]
    scenario: Option<PathBuf>,
    /// Where to listen; 0.0.0.0:PORT lets other machines connect [default: 127.0.0.1 and a free port]
    #[arg(long, value_name = "HOST:PORT")]
    listen: Option<String>,
    /// Print the address, then a line for each request, and show no screen
    #[arg(long)]
    headless: bool,
    /// Keep every query in this file, for plt audit --view
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
    /// Keep the server's key, certificate and port in this file, so that its address outlasts a restart
    #[arg(long, value_name = "FILE")]
    identity: Option<PathBuf>,
    /// Describe the database truly and answer wrongly, to try out --lying
    #[arg(long)]
    lie: bool,
    /// A prime from K to 2^61 - 1 [default: one that fits]
    #[arg(short = 'q', long, value_name = "q")]
    field: Option<u64>,
    #[command(flatten)]
    table: TableOptions,
}

/// Listens on `place`: `HOST:PORT`, a port alone on the loopback, or an IP address at `usual_port`.
fn bind(place: &str, usual_port: u16) -> Result<TcpListener> {
    let place = place.trim();
    let port_alone = place.trim_start_matches(':').parse::<u16>().ok();
    let sockets: io::Result<Vec<SocketAddr>> = match (place.parse::<IpAddr>(), port_alone) {
        (Ok(host), _) => Ok(vec![(host, usual_port).into()]),
        (_, Some(port)) => Ok(vec![(Ipv4Addr::LOCALHOST, port).into()]),
        _ => place.to_socket_addrs().map(Iterator::collect),
    };
    let bound = sockets.and_then(|sockets| TcpListener::bind(&sockets[..]));
    bound.map_err(|error| {
        let cause = match error.kind() {
            ErrorKind::AddrInUse => {
                "the port is in use; choose another with --listen, or 0 for a free one"
            }
            ErrorKind::PermissionDenied => "the port is reserved; choose one above 1023",
            ErrorKind::AddrNotAvailable => "that is not this machine's address; use 0.0.0.0:PORT",
            _ => "write HOST:PORT, such as 127.0.0.1:4000",
        };
        Subject::Servers.error(format!("cannot listen on {place}: {cause}"))
    })
}

impl ServeOptions {
    /// Loads the database to serve, with its notices. The scenario's demand and seed are not kept.
    fn served(&self) -> Result<(ServedDatabase, Vec<String>)> {
        let named = self.scenario.as_deref().map(scenario::load).transpose()?;
        let published = self.table.published()?;
        let changes = Changes {
            data: self
                .table
                .table(named.as_ref().and_then(|it| it.data.clone()))?,
            field: self.field,
            ..Changes::default()
        };
        let mut scenario = Scenario::based_on(named, changes)?;
        // Two servers that are started alike must hold the same database.
        scenario.seed = scenario.seed.or(Scenario::example()?.seed);
        console::with_progress(|progress| scenario.served(published, progress))
    }
}

fn announce(server: &RunningServer, notes: &mut Vec<String>) -> Option<Announcement> {
    let listed = PrivateFolder::of_user().and_then(|it| it.announce(&server.local_address));
    let unlisted = |error: &io::Error| {
        notes.push(format!(
            "--connect local will not find this server: {error}"
        ))
    };
    listed.inspect_err(unlisted).ok()
}

/// Runs `plt serve` until it is stopped. `has_screen` says whether there is a terminal to draw on.
pub fn serve(options: &ServeOptions, has_screen: bool) -> Outcome {
    let (file, mut notes) = (options.identity.as_deref(), Vec::new());
    let kept = file
        .map(|path| Identity::read(path, &mut notes))
        .transpose()?
        .flatten();
    let port = kept.as_ref().map_or(0, |identity| identity.port);
    let place = options
        .listen
        .clone()
        .unwrap_or(format!("127.0.0.1:{port}"));
    let socket = bind(&place, port)?;
    let (served, notices) = options.served()?;
    notes.extend(notices);
    served.set_lying(options.lie);
    if options.lie {
        notes.push("this server lies: one symbol of each block that it answers is wrong".into());
    }
    let identity = match kept {
        Some(identity) => identity,
        None => {
            let identity = Identity::fresh(socket.local_addr()?.port())?;
            file.map(|path| identity.write(path)).transpose()?;
            identity
        }
    };
    let log = options.log.as_deref();
    let log = log.map(|path| LogWriter::open(path, &served.info));
    let (log, served) = (log.transpose()?, Arc::new(served));
    if options.headless || !has_screen {
        return serve_headless(socket, &identity, served, log, notes);
    }
    let shared_inbox = SharedInbox::default();
    let outbox = shared_inbox.clone();
    let server = RunningServer::start(socket, &identity, served.clone(), log, move |it| {
        outbox.post(it)
    })?;
    let _listed = announce(&server, &mut notes);
    let address = server.address.to_string();
    let screen = ServerScreen::new(address, served, shared_inbox, &notes);
    explorer::run(screen).wrap_err("the terminal failed")
}

fn serve_headless(
    socket: TcpListener,
    identity: &Identity,
    served: Arc<ServedDatabase>,
    log: Option<LogWriter>,
    mut notes: Vec<String>,
) -> Outcome {
    let (sender, lines) = mpsc::sync_channel::<String>(WAITING_LINES);
    let left_out = Arc::new(AtomicUsize::new(0));
    let overflow = left_out.clone();
    let report = move |record: RequestRecord| {
        if sender.try_send(record.line()).is_err() {
            overflow.fetch_add(1, Relaxed);
        }
    };
    let server = RunningServer::start(socket, identity, served.clone(), log, report)?;
    let mut listed = announce(&server, &mut notes);
    signals::watch(&[], move |signal| {
        drop(listed.take());
        signals::die(signal)
    })?;
    console::print(&[server.address.to_string()])?;
    let (summary, digest) = (served.info.summary(), served.info.short_digest());
    let serving = format!("serving {summary}, digest {digest}, until Ctrl-C");
    console::note(&[vec![serving], notes].concat());
    for line in lines {
        let skipped = Some(left_out.swap(0, Relaxed)).filter(|&count| count > 0);
        let skipped = skipped.map(|count| format!("{} left out", counted(count, "line")));
        // Keep serving if the output is closed, since a script may read only the address.
        let _ = console::print(&Vec::from_iter([line].into_iter().chain(skipped)));
    }
    Ok(())
}
