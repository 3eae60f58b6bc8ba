//! The steps of a run. This screen needs only a story, and has no way to the run behind it.

mod bands;
mod panes;
mod playback;
mod question;
mod spotlight;
mod state;
mod view;
mod viewpoint;

pub use self::question::Asking;
pub use self::state::StepsScreen;
pub use self::view::draw;
