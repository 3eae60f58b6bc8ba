//! What every party's story is made of: the steps, their cells, their notes and the stops.

pub mod activity;
pub mod cell;
pub mod framing;
pub mod idea;
pub mod note;
pub mod stop;
pub mod stop_content;
mod stop_order;
pub mod story;
pub mod timeline;
pub mod topic;
