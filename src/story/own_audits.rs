//! Audits of a run's own queries, for its stops.

use super::audit::quick::QuickAudit;
use super::audit::safeguard_pictures;
use super::pictures::grid::Grid;
use super::walkthrough::Walkthrough;
use crate::engine::audit::observation::Observation;
use crate::engine::protocol::exchange::safeguard::Safeguard;

impl Walkthrough {
    fn observation(&self, servers: &[usize]) -> Option<Observation> {
        let user = self.run.user();
        let largest = self.provenance.field_hint.largest(user.demand());
        Some(
            Observation::new(user, servers, false)
                .ok()?
                .knowing_largest(largest),
        )
    }

    /// The audit of the first T servers together, or `None` if it would be slow.
    pub(super) fn users_audit(&self) -> Option<&QuickAudit> {
        let setting = self.setting();
        let audit = || {
            let servers = Vec::from_iter(0..setting.shape.colluders().min(setting.asked_servers()));
            // An echelon form leaks as it is, and to weigh every small V that it spans is slow.
            let guesses =
                self.provenance.invites_guessing(setting) && !setting.sends_echelon_form();
            QuickAudit::of(self.observation(&servers)?.expecting_small(guesses))
        };
        self.audits.for_user.get_or_init(audit).as_ref()
    }

    /// A server's audit of its own query, or `None` if it would be slow.
    pub(super) fn servers_audit(&self, server: usize) -> Option<&QuickAudit> {
        let audit = || QuickAudit::of(self.observation(&[server])?);
        self.audits.for_servers[server].get_or_init(audit).as_ref()
    }

    /// A picture of the leak that a safeguard stops. A large run's is drawn at a small size.
    pub(super) fn leak_picture(&self, safeguard: Safeguard) -> Option<&Grid> {
        let draw = || {
            let audit = self.users_audit().map(|quick| &quick.audit);
            safeguard_pictures::safeguards(self.setting(), audit, &self.labels.names)
        };
        let mut pictures = self.audits.leaks.get_or_init(draw).iter();
        pictures.find_map(|(stopped_by, grid)| (*stopped_by == safeguard).then_some(grid))
    }
}
