//! A query in packed form: the public setting, and then only what the setting leaves open.
//! `docs/network.md` lists the bytes.

mod body;
pub mod delivery;
mod genuine;
pub mod header;
#[cfg(test)]
mod tests;
