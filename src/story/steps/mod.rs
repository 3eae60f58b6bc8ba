//! What every party's story is made of: the steps, their cells and their notes.

pub mod activity;
pub mod cell;
pub mod framing;
pub mod note;
pub mod story;
pub mod timeline;
pub mod topic;
