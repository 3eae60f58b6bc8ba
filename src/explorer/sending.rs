//! The wait for real servers: no step from the sending on is shown until they have answered.

use std::time::Instant;

use super::screens::steps::StepsScreen;
use crate::story::Eyes;
use crate::story::steps::stop::Position;

/// The position, viewpoint and playback state to return to once the real servers have answered.
pub struct PendingSend {
    position: Position,
    eyes: Eyes,
    was_playing: bool,
}

impl PendingSend {
    /// If the steps have gone past `horizon`, pauses them there, on the overview that shows each
    /// server's state, and returns where they were going.
    pub fn hold(steps: &mut StepsScreen, horizon: usize) -> Option<Self> {
        let pending_send = Self {
            position: steps.viewpoint.position(),
            eyes: steps.viewpoint.eyes,
            was_playing: steps.playback.due.is_some(),
        };
        if pending_send.position.at() <= horizon {
            return None;
        }
        steps.go_to(Position::Step(horizon));
        steps.playback.pause();
        steps.viewpoint.look_through(Eyes::User);
        steps.viewpoint.overview = true;
        Some(pending_send)
    }

    pub fn resume(self, steps: &mut StepsScreen) {
        steps.go_to(self.position);
        steps.viewpoint.look_through(self.eyes);
        steps.viewpoint.overview = false;
        if self.was_playing {
            steps.playback.wait_from(Instant::now());
        }
    }
}
