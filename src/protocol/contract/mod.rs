//! What a scheme must provide, and what it is given.

pub mod choices;
pub mod inference;
pub mod scheme;
