//! Careful reading and writing: limits, encodings, versioned TOML, and files that are whole or absent.

pub mod document;
pub mod errors;
pub mod pasted;
pub mod privacy;
pub mod read;
pub mod signals;
pub mod temporary;
pub mod text;
pub mod write;
