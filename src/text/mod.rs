//! Text that every part of the program treats in the same way: safe characters, bars and typing.

pub mod bar;
pub mod charset;
pub mod typed;
