//! Text that every part of the program shows in the same way: safe characters, and bars.

pub mod bar;
pub mod charset;
