//! The bounds, and every scheme's rate, at sizes of one's own choosing.

mod chart;
mod state;
mod view;

pub use self::state::CapacityScreen;
pub use self::view::draw;
