//! A query in packed form: the public setting, and then only what the setting leaves open.
//! `docs/network.md` lists the bytes.

mod body;
pub mod header;
pub mod server_query;
#[cfg(test)]
mod tests;
mod validation;
