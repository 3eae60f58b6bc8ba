//! The workbench's panes, drawn only from the editor and the row that is being typed.

pub mod goal;
mod leaks;
mod rate;
mod recipes;
pub mod tables;
pub mod verdict;
