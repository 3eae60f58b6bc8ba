//! Draws the story's pictures, each in whatever room it is given.

mod bars;
mod easel;
mod gallery;
mod grid;
mod parties;

pub use self::easel::Easel;
pub use self::gallery::{hang, natural_height};
