//! Designs and puzzles as files, and the judge's verdicts in words.

pub mod evidence;
pub mod file;
pub mod puzzle;
pub mod row_text;
pub mod task;
#[cfg(test)]
mod tests;
pub mod words;
