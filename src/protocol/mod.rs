//! The protocol: its roles, what they exchange, and the schemes that say how.
//!
//! Indices start at 0 in the code, and at 1 in everything that a person reads or types.

pub mod choices;
pub mod database;
pub mod decoder;
pub mod demand;
pub mod demand_text;
pub mod grs;
pub mod inference;
pub mod layout;
pub mod limits;
pub mod query;
pub mod random;
pub mod run;
pub mod safeguard;
pub mod scheme;
pub mod schemes;
pub mod selection;
pub mod server;
pub mod setting;
pub mod shape;
pub mod side_information;
pub mod stages;
pub mod story;
pub mod user;
pub mod vector_slots;
mod wire;
