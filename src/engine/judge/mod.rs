//! Judges query tables that a person wrote: do they decode, what do they leak, and at what rate?

pub mod contrast;
pub mod decoding;
pub mod design;
pub mod design_plan;
pub mod disguise;
mod equivalence;
pub mod goal;
pub mod judgement;
pub mod leak;
pub mod row;
pub mod setup;
pub mod swap;
#[cfg(test)]
mod tests;
