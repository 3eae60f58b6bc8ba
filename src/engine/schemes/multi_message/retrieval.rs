//! What the two regimes of `multi-message`, with two rounds and with many, have in common.

/// What fills a slot: a message, and an index in the user's secret numbering of it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pick {
    pub message: u32,
    pub index: u32,
}

/// For each server, what fills each of its slots.
pub type Picks = Vec<Vec<Pick>>;
