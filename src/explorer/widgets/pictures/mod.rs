//! Draws the story's pictures, each in whatever room it is given.

mod arrange;
mod bars;
mod context;
mod curve;
mod grid;
mod parties;
mod plot;
mod text_table;

pub use self::arrange::{natural_height, place_pictures};
pub use self::context::DrawContext;
