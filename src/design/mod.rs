//! Designs and puzzles as files, and the workbench's verdicts in words.

#![allow(dead_code, reason = "plt check and the screen use the rest")]

pub mod assignment;
pub mod evidence;
pub mod file;
pub mod puzzle;
pub mod row_text;
#[cfg(test)]
mod tests;
pub mod words;
