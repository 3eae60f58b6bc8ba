//! Playing the stops at a chosen speed.

use std::time::{Duration, Instant};

use crate::explorer::action::Direction;

/// The playback speeds, in stops a second.
const SPEEDS: [f64; 9] = [0.125, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0];

pub struct Playback {
    /// When the next stop is due, while playing.
    pub due: Option<Instant>,
    speed_index: usize,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            due: None,
            speed_index: 1,
        }
    }
}

impl Playback {
    pub fn speed(&self) -> f64 {
        SPEEDS[self.speed_index]
    }

    pub fn change_speed(&mut self, direction: Direction) {
        self.speed_index = match direction {
            Direction::Back => self.speed_index.saturating_sub(1),
            Direction::Forward => (self.speed_index + 1).min(SPEEDS.len() - 1),
        };
    }

    pub fn pause(&mut self) {
        self.due = None;
    }

    pub fn wait_from(&mut self, now: Instant) {
        self.due = Some(now + Duration::from_secs_f64(1.0 / self.speed()));
    }
}
