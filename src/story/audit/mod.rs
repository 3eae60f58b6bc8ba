//! What some servers can infer, in words and pictures.

pub mod comparison;
pub mod earlier_runs;
pub mod evidence;
pub mod findings;
pub mod pooled_pictures;
pub mod safeguard_pictures;
