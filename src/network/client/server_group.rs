//! The N servers of a run, once they have proved to be N different ones with the same database.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use itertools::Itertools;

use super::link::{self, Fetched, ServerRequest};
use super::link_error::LinkError;
use crate::error::{Result, refuse, require};
use crate::network::address::Address;
use crate::network::byte_counter::ByteCounter;
use crate::network::limits::MAX_INFO;
use crate::network::served_database::DatabaseInfo;
use crate::progress::Progress;
use crate::protocol::limits::MAX_SERVERS;

#[derive(Debug)]
pub struct ConnectedServer {
    pub address: Address,
    peer: SocketAddr,
    /// What it took to fetch the database's description.
    pub info_bytes: Arc<ByteCounter>,
}

/// Only [`ServerGroup::connect`] makes one, and nothing in it can change.
#[derive(Debug)]
pub struct ServerGroup {
    members: Vec<ConnectedServer>,
    info: DatabaseInfo,
    wait: Duration,
}

fn read_info(body: &[u8]) -> Result<DatabaseInfo, LinkError> {
    let info = serde_json::from_slice::<DatabaseInfo>(body).ok();
    info.filter(|info| info.check().is_ok())
        .ok_or(LinkError::Nonsense)
}

impl ConnectedServer {
    /// A spelling proves nothing. A certificate or a socket does, and so does a key, which a relay in
    /// front of a server would have to share with it.
    fn is(&self, other: &Self) -> bool {
        let socket = |it: &Self| (it.peer.ip().to_canonical(), it.peer.port());
        self.address.fingerprint == other.address.fingerprint
            || self.address.key == other.address.key
            || socket(self) == socket(other)
    }
}

impl ServerGroup {
    /// Asks every server the one question that depends on nothing: what it holds.
    pub fn connect(addresses: Vec<Address>, wait: Duration, progress: &Progress) -> Result<Self> {
        require!(
            (1..=MAX_SERVERS).contains(&addresses.len()),
            Servers,
            "give 1 to {MAX_SERVERS} addresses"
        );
        let counters: Vec<Arc<ByteCounter>> = addresses.iter().map(|_| Arc::default()).collect();
        let requests = addresses
            .iter()
            .zip(&counters)
            .map(|(address, counter)| ServerRequest {
                address: address.clone(),
                query: None,
                max_reply: MAX_INFO,
                counter: counter.clone(),
            });
        let outcomes = link::run_all(requests.collect(), wait, |outcomes| {
            let done = outcomes.iter().flatten().count();
            progress.report("Meeting the servers", done, outcomes.len())
        })?;
        let (mut members, mut infos): (Vec<ConnectedServer>, Vec<DatabaseInfo>) =
            (Vec::new(), Vec::new());
        for (outcome, address, info_bytes) in itertools::izip!(outcomes, addresses, counters) {
            let read = |Fetched { peer, body }| Ok((peer, read_info(&body)?));
            let for_server = |error: LinkError| error.for_server(members.len(), &address);
            let (peer, info) = outcome.and_then(read).map_err(for_server)?;
            infos.push(info);
            members.push(ConnectedServer {
                address,
                peer,
                info_bytes,
            });
        }
        check_distinct(&members)?;
        check_alike(&members, &infos)?;
        Ok(Self {
            members,
            info: infos.swap_remove(0),
            wait,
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

    /// The first two of the `asked` servers that are on one machine, counted from 0.
    pub fn neighbours(&self, asked: usize) -> Option<(usize, usize)> {
        let machine = |server: usize| {
            Some(self.members[server].peer.ip().to_canonical()).filter(|it| !it.is_loopback())
        };
        pairs(asked).find(|&(first, second)| machine(first) == machine(second))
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

/// Whole descriptions are compared, so that no one server can steer how a demand is read.
fn check_alike(members: &[ConnectedServer], infos: &[DatabaseInfo]) -> Result<()> {
    if infos.iter().all_equal() {
        return Ok(());
    }
    // The odd one out is more likely the stale one.
    let support = |server: &usize| infos.iter().filter(|&it| *it == infos[*server]).count();
    let usual = (0..infos.len()).rev().max_by_key(support).unwrap_or(0);
    let odd = infos.iter().position(|it| *it != infos[usual]).unwrap_or(0);
    let named = |server: usize| {
        let (place, digest) = (
            members[server].address.place(),
            infos[server].short_digest(),
        );
        format!("server {} ({place}, digest {digest})", server + 1)
    };
    refuse!(
        Network,
        "{} holds a different database from {}; restart the stale one on the same data and options",
        named(odd),
        named(usual)
    );
}
