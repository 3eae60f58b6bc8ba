//! The panes. Each builds only the rows that show.

pub mod explanation;
pub mod lanes;
pub mod parameters;
mod table;
pub mod tables;
