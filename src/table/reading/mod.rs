//! From the text of a file to series of exact numbers.

pub mod body;
pub mod cell_parser;
pub mod chunk;
pub mod decimal_marks;
pub mod delimiter;
pub mod fast_numbers;
pub mod footer;
pub mod header;
pub mod layout;
pub mod number;
pub mod records;
pub mod row_form;
pub mod sample;
pub mod series;
pub mod skipped_lines;
pub mod title;
