//! The protocol: the problem, what the roles exchange, what a scheme must provide, and the roles.
//!
//! Indices start at 0 in the code, and at 1 in everything that a person reads or types.

pub mod contract;
pub mod exchange;
pub mod limits;
pub mod problem;
pub mod random;
pub mod roles;
