//! How many servers may collude, fall silent or lie.

use std::fmt;

use serde::Serialize;

/// What a run is built to survive. It is public, like the sizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Tolerance {
    /// T: the most servers that may pool their queries and still learn no more than one does.
    pub colluding: usize,
    /// U: the most servers that may give no answer.
    pub silent: usize,
    /// B: the most servers that may answer wrongly, besides the silent ones.
    pub lying: usize,
}

impl Default for Tolerance {
    fn default() -> Self {
        Self::NONE
    }
}

impl Tolerance {
    /// The paper's assumption: every server keeps to itself, answers, and tells the truth.
    pub const NONE: Self = Self {
        colluding: 1,
        silent: 0,
        lying: 0,
    };

    /// U + 2B: the number of spare servers, whose answers serve only to repair the others'.
    pub fn spare(self) -> usize {
        self.silent.saturating_add(self.lying.saturating_mul(2))
    }

    /// T + U + 2B + 1: the fewest servers for any of this crate's schemes that have spares. Fewer
    /// would do for a scheme that gave up on gaining from several servers.
    pub fn servers_needed(self) -> usize {
        self.spare()
            .saturating_add(self.colluding)
            .saturating_add(1)
    }

    /// The letter and value of each of T, U and B that differs from the paper's T = 1, U = B = 0.
    pub fn raised(self) -> impl Iterator<Item = (char, usize)> {
        let all = [
            ('T', self.colluding, 1),
            ('U', self.silent, 0),
            ('B', self.lying, 0),
        ];
        all.into_iter()
            .filter(|(_, value, usual)| value != usual)
            .map(|(letter, value, _)| (letter, value))
    }
}

/// Writes the values that differ from the paper's, such as ` T=2 B=1`, to follow the sizes.
impl fmt::Display for Tolerance {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.raised()
            .try_for_each(|(letter, value)| write!(formatter, " {letter}={value}"))
    }
}
