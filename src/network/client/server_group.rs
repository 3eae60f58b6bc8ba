//! The N servers of a run, checked to be distinct, with enough of them holding the same database.

use std::net::SocketAddr;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::link::{self, Admission, Fetched, ServerRequest};
use super::link_error::LinkError;
use super::outcome::{GroupOutcome, is_majority};
use crate::engine::error::{Result, refuse};
use crate::engine::progress::Progress;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::network::address::Address;
use crate::network::byte_counter::ByteCounter;
use crate::network::served_database::DatabaseInfo;

/// How long to wait for more descriptions once enough agree. A server that misses this is asked
/// again just before its query is sent.
const GRACE: Duration = Duration::from_millis(200);
/// The longer wait while the servers that agree are not more than half of N, and so may be stale.
const MINORITY_GRACE: Duration = Duration::from_secs(2);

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
    /// The servers that have an address. Any further ones of the N are missing.
    members: Vec<ConnectedServer>,
    /// The `HOST:PORT` of each of the N servers, or a word for a missing one.
    places: Vec<String>,
    info: DatabaseInfo,
    wait: Duration,
}

type Description = Result<(SocketAddr, DatabaseInfo), LinkError>;

fn read_info(Fetched { peer, body }: Fetched) -> Description {
    let info = DatabaseInfo::unpack(&body).ok_or(LinkError::Nonsense)?;
    Ok(((peer.ip().to_canonical(), peer.port()).into(), info))
}

fn other_database(info: &DatabaseInfo) -> LinkError {
    LinkError::OtherDatabase(info.short_digest().into())
}

/// The replies of `servers` servers before any has come. Only the first `found` have an address.
pub(super) fn unanswered<T>(found: usize, servers: usize) -> Vec<Result<T, LinkError>> {
    let error = |server: usize| {
        if server < found {
            LinkError::Late
        } else {
            LinkError::Missing
        }
    };
    (0..servers).map(error).map(Err).collect()
}

/// The commonest description, and the number of servers that gave it. Whole descriptions are
/// compared, so that no one server can steer how a demand is read.
fn commonest(described: &[Description]) -> Option<(&DatabaseInfo, usize)> {
    let infos = || described.iter().flatten().map(|(_, info)| info);
    let supported = infos().map(|info| (info, infos().filter(|it| *it == info).count()));
    supported.max_by_key(|&(_, servers)| servers)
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
    /// least N − U − B of the descriptions must agree. `shape` gives N and the tolerance; if N is
    /// above the number of addresses, the last servers are missing, and count as silent.
    pub fn connect(
        addresses: Vec<Address>,
        shape: Shape,
        wait: Duration,
        progress: &Progress,
    ) -> Result<Self> {
        let needed = shape.quorum();
        let mut places: Vec<String> = addresses.iter().map(Address::place).collect();
        places.resize(shape.servers(), "missing".into());
        let member = |address: Address| ConnectedServer {
            address,
            peer: None,
            info_bytes: Arc::default(),
        };
        let mut members: Vec<ConnectedServer> = addresses.into_iter().map(member).collect();
        let requests = members.iter().map(|member| ServerRequest {
            address: member.address.clone(),
            query: None,
            admission: None,
            max_reply: 0,
            counter: member.info_bytes.clone(),
        });
        let mut described: Vec<Description> = unanswered(members.len(), shape.servers());
        let (mut done, mut agreeing) = (0, 0);
        link::run_all(requests.collect(), wait, |reply| {
            if let Some((server, outcome)) = reply {
                (described[server], done) = (outcome.and_then(read_info), done + 1);
                // Comparing is slow for many servers, and of no use until enough have replied.
                let usual = (done >= needed).then(|| commonest(&described));
                agreeing = usual.flatten().map_or(0, |(_, servers)| servers);
            }
            progress.report("Meeting the servers", done, members.len())?;
            let has_majority = is_majority(agreeing, shape.servers());
            Ok((agreeing >= needed).then_some(if has_majority { GRACE } else { MINORITY_GRACE }))
        })?;
        for (member, description) in members.iter_mut().zip(&described) {
            member.peer = description.as_ref().ok().map(|it| it.0);
        }
        check_distinct(&members)?;
        let usual = commonest(&described).map(|(info, _)| info.clone());
        let mut outcome = GroupOutcome {
            places,
            tolerance: shape.tolerance(),
            digest: usual.iter().map(DatabaseInfo::short_digest).collect(),
            field: usual.as_ref().map(|info| info.field),
            ..GroupOutcome::default()
        };
        for (server, description) in described.into_iter().enumerate() {
            match description {
                Ok((_, info)) if Some(&info) == usual.as_ref() => outcome.in_use.push(server),
                Ok((_, info)) => {
                    members[server].peer = None;
                    outcome.failures.push((server, other_database(&info)));
                }
                Err(error) => outcome.failures.push((server, error)),
            }
        }
        match usual.filter(|_| agreeing >= needed && !outcome.is_disputed()) {
            Some(info) => Ok(Self {
                members,
                places: outcome.places,
                info,
                wait,
            }),
            None => Err(outcome.error(format!(
                "only {} of the {} servers describe the same database, and {needed} must",
                outcome.in_use.len(),
                shape.servers()
            ))),
        }
    }

    /// How the group fared when the first `asked` servers got queries, and some gave these errors.
    pub(super) fn outcome(
        &self,
        tolerance: Tolerance,
        asked: usize,
        failures: Vec<(usize, LinkError)>,
    ) -> GroupOutcome {
        // A server that described the database vouches for it, even if it then fell silent.
        let vouches = |&server: &usize| match failures.iter().find(|it| it.0 == server) {
            Some((_, error)) => {
                self.members[server].peer.is_some() && error.other_digest().is_none()
            }
            None => server < asked || self.members[server].peer.is_some(),
        };
        GroupOutcome {
            places: self.places.clone(),
            tolerance,
            digest: self.info.short_digest().into(),
            field: Some(self.info.field),
            in_use: (0..self.members.len()).filter(vouches).collect(),
            failures,
        }
    }

    /// For each server, the check to pass before it gets its query, or `None` if it has already
    /// described the agreed database.
    pub fn admissions(self: &Arc<Self>) -> impl Iterator<Item = Option<Admission>> {
        let peers = self.members.iter().filter_map(|it| it.peer);
        let sockets = Arc::new(Mutex::new(Vec::from_iter(peers)));
        self.members.iter().map(move |member| {
            let (group, sockets) = (self.clone(), sockets.clone());
            let admit = move |fetched: Fetched| {
                let (peer, info) = read_info(fetched)?;
                let mut sockets = sockets.lock().unwrap_or_else(PoisonError::into_inner);
                match (sockets.contains(&peer), info == group.info) {
                    (true, _) => return Err(LinkError::Duplicate),
                    (_, false) => return Err(other_database(&info)),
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

    /// The `HOST:PORT` of each of the N servers, the missing ones included.
    pub fn places(&self) -> &[String] {
        &self.places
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
            let peer = self.members.get(server)?.peer?;
            Some(Some(peer.ip()).filter(|it| !it.is_loopback()))
        };
        let is_crowded = |server: usize| {
            let sharing = (0..asked).filter(|&it| machine(it) == machine(server));
            machine(server).is_some() && sharing.count() > colluding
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
