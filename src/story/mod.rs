//! A run as a list of steps, each naming the cells that it reads and writes, grouped into stops.
//!
//! Any step can be told without visiting the others, so going back or jumping costs nothing.

pub mod audit;
pub mod bounds;
pub mod claims;
pub mod converse;
mod eyes;
pub mod faults;
mod glossary;
pub mod notation;
mod overview;
mod own_audits;
pub mod pictures;
pub mod saving;
pub mod server;
mod standing;
pub mod steps;
pub mod user;
mod walkthrough;

pub use self::audit::comparison::{Comparison, Pairing};
pub use self::eyes::Eyes;
pub use self::glossary::{audit_glossary, capacity_glossary, glossary};
pub use self::walkthrough::Walkthrough;
pub use crate::table::database::labels::Labels;

pub use self::steps::activity::Activity;
pub use self::steps::story::{LaneView, RowValue, Story, SymbolPane};
pub use self::steps::timeline::Timeline;
