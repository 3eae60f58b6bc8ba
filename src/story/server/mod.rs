//! A run as one server sees it. Nothing here has a path to the user.

pub mod answers;
pub mod notes;
pub mod received;
pub mod story;
