//! The two promises: what was written or stored against a release still works.
//!
//! The files in `format-1`, `format-2` and `format-3` were made by releases 0.1.0, 0.2.0 and 0.3.0.
//! Nothing rewrites them. The key in `format-3/network/identity.toml` guards nothing.

mod library;
mod library_0_3;
#[cfg(feature = "cli")]
mod stored;
