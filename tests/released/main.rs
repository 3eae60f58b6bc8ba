//! The two promises: what was written or stored against a release still works.
//!
//! The files in `format-1` to `format-4` were made by releases 0.1.0 to 0.4.0.
//! Nothing rewrites them. The key in `format-3/network/identity.toml` guards nothing.

mod library;
mod library_0_3;
#[cfg(feature = "cli")]
mod stored;
