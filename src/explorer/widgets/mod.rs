//! Drawing that several screens share. Each piece is made from immutable state.

pub mod choices;
pub mod footer;
pub mod formulas;
pub mod frames;
pub mod pictures;
pub mod scrubber;
pub mod status;
pub mod text_box;
pub mod window;
