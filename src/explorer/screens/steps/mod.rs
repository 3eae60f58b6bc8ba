//! The steps of a run. This screen needs only a story, and has no way to the run behind it.

mod context;
mod heights;
mod panes;
mod playback;
mod question;
mod state;
mod view;
mod viewpoint;

pub use self::question::OpenQuestion;
pub use self::state::StepsScreen;
pub use self::view::draw;
