//! Files: the only room that reads or writes them.

pub mod blame;
pub mod document;
pub mod read;
mod stray;
pub mod write;
