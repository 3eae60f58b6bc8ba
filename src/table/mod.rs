//! A user's table as a database: each numeric column is a message, in fixed point.
//!
//! `layout` learns the layout from the first rows, `body` reads every cell on all cores, and
//! `scale` turns the numbers into symbols. A demand needs only the `catalogue`.

pub mod database;
pub mod reading;
mod source;
#[cfg(test)]
mod tests;

pub use self::database::build::Table;
pub use self::database::catalogue::Catalogue;
pub use self::database::rows::DecimalRows;
pub use self::database::weights::WeightsSource;
pub use self::source::{Conventions, DecimalMark, Delimiter, TableFile, UnnamedColumn};
