//! What some servers can infer, in words and pictures.

pub mod chances;
pub mod comparison;
pub mod earlier_runs;
pub mod evidence;
pub mod findings;
pub mod kept;
pub mod members;
pub mod pooled_pictures;
pub mod quick;
pub mod safeguard_pictures;
pub mod twins;
