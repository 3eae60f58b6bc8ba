//! The capacity screen: the bounds and every scheme's rate, at sizes that the user chooses.

mod axes;
mod chart;
mod legend;
mod map;
mod scale;
mod sizes;
mod state;
#[cfg(test)]
mod tests;
mod view;

pub use self::state::{CapacityScreen, CapacityTab};
pub use self::view::draw;
