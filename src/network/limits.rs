//! The size and time limits of servers and clients. `docs/network.md` lists the same figures.

use std::time::Duration;

const MEBIBYTE: usize = 1 << 20;

/// The most open connections. One more closes the oldest that has not shown the key.
pub const MAX_CONNECTIONS: usize = 240;
/// The most requests that have shown the key and are not yet answered.
pub const MAX_REQUESTS: usize = 128;
/// The most queries that a server works on at once. The others wait their turn.
pub const WORKERS: usize = 4;
pub const MAX_BODY: usize = 32 * MEBIBYTE;
/// A server's memory budget in bytes, for all requests' bodies, their replies and the work on them.
pub const MEMORY: usize = 1024 * MEBIBYTE;
/// How many times larger a plain query can be in memory than as text: `[],` becomes a list.
pub const PLAIN_GROWTH: usize = 16;
/// The most multiplications that a server does for one query.
pub const MAX_STEPS: u64 = 1 << 34;
pub const MAX_LOG: u64 = 256 * MEBIBYTE as u64;
/// The most bytes in a database's description, packed or not.
pub const MAX_INFO: usize = 128 * MEBIBYTE;

/// The longest wait for a handshake, a request's head, or the next piece of a body or a reply.
pub const SILENCE: Duration = Duration::from_secs(10);
/// The time limit for a query to arrive, wait its turn and be answered.
pub const ANSWER_TIME: Duration = Duration::from_secs(120);
/// The time limit for a whole connection, including the client's reading of the reply.
pub const CONNECTION_TIME: Duration = Duration::from_secs(180);
/// How long a client waits for a server while no byte moves, unless `--timeout` says otherwise.
pub const DEFAULT_WAIT_SECONDS: u64 = 30;
