//! Careful reading and writing: limits, encodings, versioned TOML, and files that are whole or absent.

pub mod blame;
pub mod document;
pub mod draft;
pub mod read;
pub mod signals;
mod stray;
pub mod text;
pub mod write;
