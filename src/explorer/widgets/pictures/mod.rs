//! Draws the story's pictures, each in whatever room it is given.

mod arrange;
mod bars;
mod context;
mod grid;
mod parties;

pub use self::arrange::{hang, natural_height};
pub use self::context::Easel;
