//! A run as one server sees it. Nothing here can reach the user's secrets.

pub mod answers;
pub mod notes;
pub mod received;
pub mod stops;
pub mod story;
