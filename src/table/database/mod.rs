//! From a table's series to messages over the field, and from a result back to decimals.

pub mod build;
pub mod catalogue;
pub mod column;
pub mod demand;
pub mod labels;
pub mod lookup;
mod pieces;
pub mod readout;
mod rounding;
pub mod rows;
pub mod scale;
mod scaled_terms;
pub mod weight_check;
pub mod weights;
