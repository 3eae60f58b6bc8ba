//! A bar in text: full for a share of something, and light for the rest.

use std::fmt;

#[derive(Clone, Copy, Debug)]
pub struct Bar {
    pub full: usize,
    pub length: usize,
}

impl Bar {
    /// A bar of `length` cells for a share from 0 to 1. It rounds up, so a small share still shows.
    pub fn of(share: f64, length: usize) -> Self {
        let full = (share * length as f64 - 0.01).ceil() as usize;
        Self {
            full: full.min(length),
            length,
        }
    }

    pub fn parts(self) -> [String; 2] {
        [
            "█".repeat(self.full),
            "░".repeat(self.length.saturating_sub(self.full)),
        ]
    }
}

impl fmt::Display for Bar {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.parts().concat())
    }
}
