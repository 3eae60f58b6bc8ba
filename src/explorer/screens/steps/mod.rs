//! The steps screen, which walks through a run. It has only a story, not the run behind it.

mod context;
mod heights;
mod movement;
mod panes;
mod playback;
mod question;
mod state;
mod view;
mod viewpoint;

pub use self::question::OpenQuestion;
pub use self::state::StepsScreen;
pub use self::view::draw;
