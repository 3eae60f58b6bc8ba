//! Servers in processes of their own, over HTTPS. `docs/network.md` has the routes and the formats.

pub mod address;
pub mod client;
pub mod holding;
pub mod identity;
pub mod limits;
pub mod local;
pub mod log;
mod meter;
pub mod pool;
pub mod server;
#[cfg(test)]
mod tests;
mod tls;
