//! The maths: the protocol, its schemes, the audit of a view and the judge of designs.
//!
//! It touches no terminal, file or network, and is all that builds without the feature `cli`.

pub mod algebra;
pub mod audit;
pub mod capacity;
pub mod error;
pub mod judge;
pub mod library;
pub mod packed;
pub mod progress;
pub mod protocol;
pub mod runs;
pub mod schemes;
pub mod wording;
