//! The N servers of a run, checked to be distinct, with enough of them holding the same database.

use std::net::SocketAddr;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::link::{self, Admission, Fetched, ServerRequest};
use super::link_error::LinkError;
use crate::engine::error::{Error, Result, Subject, refuse, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::limits::MAX_SERVERS;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::network::address::Address;
use crate::network::byte_counter::ByteCounter;
use crate::network::served_database::DatabaseInfo;

/// How long to wait for more descriptions once enough agree. A server that misses this is asked
/// again just before its query is sent.
const GRACE: Duration = Duration::from_millis(200);

#[derive(Debug)]
pub struct ConnectedServer {
    pub address: Address,
    /// The server's socket address, or `None` unless it described the database that the rest hold.
    peer: Option<SocketAddr>,
    /// The bytes sent and received in fetching the database's description.
    pub info_bytes: Arc<ByteCounter>,
}

/// A run's servers and the database description that they agree on. Only [`ServerGroup::connect`]
/// makes a group, and nothing in it can change.
#[derive(Debug)]
pub struct ServerGroup {
    members: Vec<ConnectedServer>,
    info: DatabaseInfo,
    wait: Duration,
}

type Description = Result<(SocketAddr, DatabaseInfo), LinkError>;

fn read_info(Fetched { peer, body }: Fetched) -> Description {
    let info = serde_json::from_slice::<DatabaseInfo>(&body).ok();
    let info = info
        .filter(|info| info.check().is_ok())
        .ok_or(LinkError::Nonsense)?;
    Ok(((peer.ip().to_canonical(), peer.port()).into(), info))
}

/// The commonest description, as (first server to give it, description, number that gave it). Whole
/// descriptions are compared, so that no one server can steer how a demand is read.
fn commonest(described: &[Description]) -> Option<(usize, &DatabaseInfo, usize)> {
    let infos = || {
        described
            .iter()
            .enumerate()
            .filter_map(|(server, it)| Some((server, &it.as_ref().ok()?.1)))
    };
    let supported =
        infos().map(|(server, info)| (server, info, infos().filter(|(_, it)| *it == info).count()));
    supported.reduce(|best, next| if next.2 > best.2 { next } else { best })
}

impl ConnectedServer {
    /// Whether the two are the same server. Two different addresses can lead to one server, so this
    /// compares certificates, sockets and keys. A relay in front of a server must share its key.
    fn is(&self, other: &Self) -> bool {
        self.address.fingerprint == other.address.fingerprint
            || self.address.key == other.address.key
            || (self.peer.is_some() && self.peer == other.peer)
    }
}

impl ServerGroup {
    /// Asks every server to describe its database, a request that reveals nothing of the demand. At
    /// least N − U − B of the descriptions must agree.
    pub fn connect(
        addresses: Vec<Address>,
        tolerance: Tolerance,
        wait: Duration,
        progress: &Progress,
    ) -> Result<Self> {
        require!(
            (1..=MAX_SERVERS).contains(&addresses.len()),
            Servers,
            "give 1 to {MAX_SERVERS} addresses"
        );
        let shape = Shape::new(addresses.len(), 1, 1, 1)?.with_tolerance(tolerance)?;
        let needed = shape.essential_servers() + tolerance.lying;
        let counters: Vec<Arc<ByteCounter>> = addresses.iter().map(|_| Arc::default()).collect();
        let requests = addresses
            .iter()
            .zip(&counters)
            .map(|(address, counter)| ServerRequest {
                address: address.clone(),
                query: None,
                admission: None,
                max_reply: 0,
                counter: counter.clone(),
            });
        let mut described: Vec<Description> =
            addresses.iter().map(|_| Err(LinkError::Late)).collect();
        let (mut done, mut has_enough) = (0, false);
        link::run_all(requests.collect(), wait, GRACE, |reply| {
            if let Some((server, outcome)) = reply {
                (described[server], done) = (outcome.and_then(read_info), done + 1);
                has_enough =
                    done >= needed && commonest(&described).is_some_and(|it| it.2 >= needed);
            }
            progress.report("Meeting the servers", done, addresses.len())?;
            Ok(has_enough)
        })?;
        let member =
            |(address, description, info_bytes): (Address, &Description, _)| ConnectedServer {
                address,
                peer: description.as_ref().ok().map(|it| it.0),
                info_bytes,
            };
        let mut members: Vec<ConnectedServer> = itertools::izip!(addresses, &described, counters)
            .map(member)
            .collect();
        let Some((_, info, _)) = commonest(&described).filter(|_| has_enough) else {
            return Err(disagreement(&members, &described, needed));
        };
        check_distinct(&members)?;
        for (member, description) in members.iter_mut().zip(&described) {
            member
                .peer
                .take_if(|_| !description.as_ref().is_ok_and(|it| it.1 == *info));
        }
        Ok(Self {
            members,
            info: info.clone(),
            wait,
        })
    }

    /// For each server, the check to pass before it gets its query, or `None` if it has already
    /// described the agreed database.
    pub fn admissions(self: &Arc<Self>) -> impl Iterator<Item = Option<Admission>> {
        let sockets = Arc::new(Mutex::new(Vec::from_iter(
            self.members.iter().filter_map(|it| it.peer),
        )));
        self.members.iter().map(move |member| {
            let (group, sockets) = (self.clone(), sockets.clone());
            let admit = move |fetched: Fetched| {
                let (peer, info) = read_info(fetched)?;
                let mut sockets = sockets.lock().unwrap_or_else(PoisonError::into_inner);
                match (sockets.contains(&peer), info == group.info) {
                    (true, _) => return Err(LinkError::Duplicate),
                    (_, false) => return Err(LinkError::Stale),
                    _ => sockets.push(peer),
                }
                Ok(())
            };
            member.peer.is_none().then(|| Box::new(admit) as Admission)
        })
    }

    pub fn members(&self) -> &[ConnectedServer] {
        &self.members
    }

    pub fn info(&self) -> &DatabaseInfo {
        &self.info
    }

    pub fn wait(&self) -> Duration {
        self.wait
    }

    /// Finds two of the first `asked` servers, counted from 0, that share a machine which runs more
    /// than `colluding` of the asked servers.
    pub fn neighbours(&self, asked: usize, colluding: usize) -> Option<(usize, usize)> {
        let machine = |server: usize| {
            self.members[server]
                .peer
                .map(|peer| Some(peer.ip()).filter(|it| !it.is_loopback()))
        };
        let is_crowded = |server: usize| {
            machine(server).is_some()
                && (0..asked)
                    .filter(|&it| machine(it) == machine(server))
                    .count()
                    > colluding
        };
        pairs(asked).find(|&(first, second)| machine(first) == machine(second) && is_crowded(first))
    }
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|second| (0..second).map(move |first| (first, second)))
}

fn check_distinct(members: &[ConnectedServer]) -> Result<()> {
    let twice = pairs(members.len()).find(|&(first, second)| members[first].is(&members[second]));
    if let Some((first, second)) = twice {
        refuse!(
            Servers,
            "servers {} and {} ({}) are the same server, which would see two queries and could learn W; name each server once",
            first + 1,
            second + 1,
            members[second].address.place()
        );
    }
    Ok(())
}

/// Why fewer than `needed` descriptions agree: a server that failed, or else one that differs.
fn disagreement(members: &[ConnectedServer], described: &[Description], needed: usize) -> Error {
    let usual = commonest(described);
    let named = |server: usize, info: &DatabaseInfo| {
        format!(
            "server {} ({}, digest {})",
            server + 1,
            members[server].address.place(),
            info.short_digest()
        )
    };
    let failed = described.iter().enumerate().find_map(|(server, it)| {
        Some(
            it.as_ref()
                .err()?
                .for_server(server, &members[server].address)
                .to_string(),
        )
    });
    let odd = described.iter().enumerate().find_map(|(server, it)| {
        let (info, (other, usual, _)) = (&it.as_ref().ok()?.1, usual?);
        (info != usual).then(|| format!("{} holds a different database from {}; restart the stale one on the same data and options", named(server, info), named(other, usual)))
    });
    let cause = failed.or(odd).unwrap_or_default();
    Subject::Network.error(match needed < members.len() {
        true => format!(
            "only {} of the {} servers describe the same database, and {needed} must: {cause}",
            usual.map_or(0, |it| it.2),
            members.len()
        ),
        false => cause,
    })
}
