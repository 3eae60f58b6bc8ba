//! The server's refusal of a request, and the memory budget that all requests share.

use std::sync::Arc;

use hyper::StatusCode;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::engine::error::Error;
use crate::network::limits::MEMORY;

/// The most characters in a refusal's reason. A parser's message may quote a text of any length.
const MAX_REASON: usize = 300;

pub struct Refusal {
    pub status: StatusCode,
    pub reason: String,
}

impl Refusal {
    pub fn new(status: StatusCode, reason: impl AsRef<str>) -> Self {
        Self {
            status,
            reason: reason.as_ref().chars().take(MAX_REASON).collect(),
        }
    }

    pub fn bad_request(reason: impl AsRef<str>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, reason)
    }

    /// A refusal of a query that exceeds a limit. `excess` continues the words "the query".
    pub fn too_large(excess: String) -> Self {
        let reason = format!("the query {excess}; ask for less, or use another scheme");
        Self::new(StatusCode::PAYLOAD_TOO_LARGE, reason)
    }

    pub fn busy() -> Self {
        Self::new(
            StatusCode::TOO_MANY_REQUESTS,
            "the server is busy; send the same query again in a moment",
        )
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::bad_request(error.to_string())
    }
}

/// The bytes that all requests together may hold.
pub struct MemoryBudget(Arc<Semaphore>);

impl MemoryBudget {
    pub fn new() -> Self {
        Self(Arc::new(Semaphore::new(MEMORY >> 10)))
    }

    /// Reserves `bytes` of the budget, or refuses as busy. It never waits, since a client that
    /// keeps its share must not hold up the others.
    pub fn take(&self, bytes: usize) -> Result<OwnedSemaphorePermit, Refusal> {
        let kibibytes = u32::try_from(bytes.div_ceil(1 << 10)).ok();
        kibibytes
            .and_then(|count| self.0.clone().try_acquire_many_owned(count).ok())
            .ok_or_else(Refusal::busy)
    }
}

/// Bytes that count against the budget until they are dropped.
pub struct BudgetedBytes {
    pub bytes: Vec<u8>,
    pub share: OwnedSemaphorePermit,
}

impl AsRef<[u8]> for BudgetedBytes {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}
