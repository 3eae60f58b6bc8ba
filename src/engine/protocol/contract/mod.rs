//! What a scheme must provide, and what it is given.

pub mod choices;
pub mod evidence;
pub mod inference;
pub mod likelihood;
pub mod plan;
pub mod size;
