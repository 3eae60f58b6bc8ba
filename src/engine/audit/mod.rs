//! What servers can infer about W, computed from their view alone.

#[cfg(test)]
mod exhaustive_tests;
pub mod members;
pub mod observation;
pub mod overlap;
pub mod posterior;
pub mod received;
pub mod small;
pub mod witness;

pub use self::observation::Observation;
pub use self::posterior::Audit;
