//! Reading and writing files: size limits, encodings, versioned TOML, and all-or-nothing writes.

#[cfg(windows)]
mod access_list;
pub mod blocking;
pub mod built_in;
pub mod document;
pub mod errors;
pub mod file_set;
mod made_up_genes;
pub mod pasted;
pub mod privacy;
pub mod read;
pub mod signals;
pub mod temporary;
pub mod text;
pub mod write;
