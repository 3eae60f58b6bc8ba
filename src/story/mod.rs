//! A run as a list of steps, each naming the cells that it reads and writes.
//!
//! Any step can be told without visiting the others, so going back or jumping costs nothing.

mod answers;
mod audit;
pub mod bounds;
pub mod cell;
pub mod charset;
pub mod claims;
mod comparison;
pub mod cost;
mod earlier_runs;
mod evidence;
pub mod exposure;
mod eyes;
pub mod formula;
mod framing;
mod glossary;
pub mod labels;
pub mod link;
pub mod narration;
pub mod notation;
pub mod note;
pub mod pictures;
pub mod reception;
mod recipes;
mod result_notes;
mod sent;
mod server_notes;
mod server_story;
mod sheet;
mod telling;
mod timeline;
pub mod topic;
mod user_notes;
mod user_pictures;
mod user_story;
mod walkthrough;

pub use self::comparison::{Comparison, Pairing};
pub use self::eyes::Eyes;
pub use self::glossary::{audit_glossary, capacity_glossary, glossary};
pub use self::labels::Labels;
pub use self::walkthrough::Walkthrough;

pub use self::telling::{LaneView, RowValue, RowView, Shelf, Story};
pub use self::timeline::{Activity, Timeline};
