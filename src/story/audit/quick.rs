//! The audit that a stop shows unasked, in a run small enough that no key has to wait for it.

use crate::engine::audit::observation::Observation;
use crate::engine::audit::posterior::{Audit, full_cost};
use crate::engine::audit::witness::Witness;
use crate::engine::progress::Progress;
use crate::engine::protocol::exchange::setting::Setting;

/// The most work, in rough multiplications, that is done between a key and its screen.
const BUDGET: f64 = 4e6;

pub fn is_quick(setting: &Setting) -> bool {
    full_cost(setting).is_some_and(|cost| cost <= BUDGET)
}

/// An audit, with the first two users who could have sent its view. It holds no real secret.
pub struct QuickAudit {
    pub audit: Audit,
    pub witnesses: Vec<Witness>,
}

impl QuickAudit {
    /// Audits the observation, or returns `None` if that would be slow.
    pub fn of(observation: Observation) -> Option<Self> {
        if !is_quick(observation.setting()) {
            return None;
        }
        let progress = Progress::default();
        let audit = observation.audit(&progress).ok()?;
        let witnesses = audit
            .candidates
            .iter()
            .filter(|candidate| candidate.verdict.is_ok())
            .filter_map(|fitting| {
                audit
                    .observation
                    .witness(&fitting.support, &progress)
                    .ok()?
                    .ok()
            })
            .take(2)
            .collect();
        Some(Self { audit, witnesses })
    }
}
