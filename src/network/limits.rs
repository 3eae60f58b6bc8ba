//! What a server and a client put up with. `docs/network.md` lists the same figures.

use std::time::Duration;

const MEBIBYTE: usize = 1 << 20;

/// Open connections. One more closes the oldest that has not shown the key.
pub const MAX_CONNECTIONS: usize = 240;
/// Requests that have shown the key and are not yet answered.
pub const MAX_REQUESTS: usize = 128;
/// Queries that are worked on at once. The others wait their turn.
pub const WORKERS: usize = 4;
pub const MAX_BODY: usize = 32 * MEBIBYTE;
/// For all bodies and replies, and the work between them.
pub const MEMORY: usize = 1024 * MEBIBYTE;
/// How many times larger a plain query can be in memory than as text: `[],` becomes a list.
pub const PLAIN_GROWTH: usize = 16;
/// Multiplications for one query.
pub const MAX_STEPS: u64 = 1 << 34;
pub const MAX_LOG: u64 = 256 * MEBIBYTE as u64;
/// A database's description, most of which lists a table's empty cells.
pub const MAX_INFO: usize = 128 * MEBIBYTE;

/// For a handshake, for a request's head, and between two pieces of its body or of the reply.
pub const SILENCE: Duration = Duration::from_secs(10);
/// For a query to arrive, wait and be answered.
pub const ANSWER_TIME: Duration = Duration::from_secs(120);
/// For a whole connection, which includes taking the reply.
pub const CONNECTION_TIME: Duration = Duration::from_secs(180);
/// How long a client waits for its answers, unless it is told otherwise.
pub const DEFAULT_WAIT_SECONDS: u64 = 30;
