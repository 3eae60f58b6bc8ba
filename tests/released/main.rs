//! The two promises: what was written or stored against a release still works.
//!
//! The files in `format-1` were made by the first release, and those in `format-2` by the second.
//! Nothing rewrites them.

mod library;
#[cfg(feature = "cli")]
mod stored;
