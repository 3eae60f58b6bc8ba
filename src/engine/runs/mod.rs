//! Runs of a scheme or a design: the user that a request leads to, and its exchange with the servers.

pub mod as_design;
pub mod design_run;
pub mod request;
pub mod run;
pub mod transcript;
pub mod user;
