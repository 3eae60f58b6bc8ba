//! The panes. Each builds only the rows that show.

pub mod explanation;
pub mod lanes;
pub mod parameters;
pub mod table;
