//! Servers in processes of their own, over HTTPS. `docs/network.md` has the routes and the formats.

pub mod address;
mod byte_counter;
pub mod client;
pub mod identity;
pub mod limits;
pub mod link_state;
pub mod local;
pub mod log;
pub mod merged_logs;
mod packed_description;
pub mod served_database;
pub mod server;
#[cfg(test)]
mod tests;
mod tls;
