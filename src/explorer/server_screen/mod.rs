//! The screen of `plt serve`. It has a database and the bytes that arrived, and no session.

mod home;
mod inbox;
mod model;
mod state;

mod view;

pub use self::inbox::SharedInbox;
pub use self::state::ServerScreen;
