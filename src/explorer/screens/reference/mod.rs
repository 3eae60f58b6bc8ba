//! Help and the glossary: lists of terms with their meanings.

mod state;
mod view;

pub use self::state::Reference;
pub use self::view::draw;
