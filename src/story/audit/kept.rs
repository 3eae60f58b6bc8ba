//! The audits that a run's stops show. Each is made when it is first needed, and then kept.

use std::sync::OnceLock;

use super::quick::QuickAudit;
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::story::pictures::grid::Grid;

pub struct KeptAudits {
    /// The audit in the user's view, of as many servers as may collude.
    pub for_user: OnceLock<Option<QuickAudit>>,
    /// Each server's audit of its own query.
    pub for_servers: Vec<OnceLock<Option<QuickAudit>>>,
    /// For each safeguard, a picture of the leak that it stops.
    pub leaks: OnceLock<Vec<(Safeguard, Grid)>>,
}

impl KeptAudits {
    pub fn new(servers: usize) -> Self {
        Self {
            for_user: OnceLock::new(),
            for_servers: (0..servers).map(|_| OnceLock::new()).collect(),
            leaks: OnceLock::new(),
        }
    }
}
