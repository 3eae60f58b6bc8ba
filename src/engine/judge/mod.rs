//! Judges query tables that a person wrote: do they decode, what do they leak, and at what rate?

#[cfg(feature = "cli")]
pub mod contrast;
pub mod decoding;
pub mod design;
#[cfg(feature = "cli")]
pub mod design_run;
pub mod disguise;
mod equivalence;
#[cfg(feature = "cli")]
pub mod from_run;
#[cfg(feature = "cli")]
pub mod goal;
pub mod judgement;
pub mod leak;
pub mod row;
pub mod setup;
#[cfg(feature = "cli")]
pub mod swap;
#[cfg(all(test, feature = "cli"))]
mod tests;
