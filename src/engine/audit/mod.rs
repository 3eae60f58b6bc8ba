//! What servers can infer about W, computed from their view alone.

#[cfg(all(test, feature = "cli"))]
mod exhaustive_tests;
pub mod observation;
#[cfg(feature = "cli")]
pub mod overlap;
pub mod posterior;
#[cfg(feature = "cli")]
pub mod received;
pub mod small;
#[cfg(feature = "cli")]
pub mod witness;

pub use self::observation::Observation;
pub use self::posterior::Audit;
#[cfg(feature = "cli")]
pub use self::witness::Witness;
