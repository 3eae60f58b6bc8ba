//! The workbench's panes. Each is drawn from the editor alone.

pub mod goal;
mod leaks;
mod rate;
mod recipes;
pub mod tables;
pub mod verdict;
