//! A run as the user sees it, with the secrets.

pub mod decoding_notes;
pub mod narration;
pub mod notes;
pub mod pictures;
mod repair_notes;
pub mod result_notes;
mod stops;
pub mod story;
mod table_notes;
pub mod working;
