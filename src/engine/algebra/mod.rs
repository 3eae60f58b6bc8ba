//! Arithmetic that knows nothing of the protocol.

pub mod field;
pub mod fraction;
pub mod inner_product;
pub mod interpolation;
pub mod matrix;
pub mod matrix_product;
pub mod polynomial;
pub mod subsets;
mod wide_pass;

pub use field::{Field, Symbol};
pub use fraction::Fraction;
pub use matrix::Matrix;
