//! The servers and the decoder. Each type can reach only what its role holds.

pub mod conduct;
pub mod decoder;
pub mod losses;
pub mod repair;
pub mod server;
mod tabulation;
pub mod workload;
