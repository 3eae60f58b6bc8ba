//! A user's table as a database: each numeric column is a message, in fixed point.
//!
//! `outline` learns the layout from the first rows, `body` reads every cell on all cores, and
//! `scale` turns the numbers into symbols. A demand needs only the `catalogue`.

mod body;
mod catalogue;
mod column;
mod delimiter;
mod demand;
mod header;
mod lookup;
mod marks;
mod number;
mod omissions;
mod outline;
mod plain;
mod reader;
mod records;
mod row_form;
mod sample;
mod scale;
mod series;
mod source;
mod stretch;
#[cfg(test)]
mod tests;
mod title;
mod vocabulary;

pub use self::catalogue::Catalogue;
pub use self::reader::Table;
pub use self::source::{Conventions, DecimalMark, Delimiter, TableFile};
