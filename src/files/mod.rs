//! Files: the only room that reads or writes them.

pub mod blame;
pub mod document;
pub mod draft;
pub mod read;
pub mod signals;
mod stray;
pub mod text;
pub mod write;
