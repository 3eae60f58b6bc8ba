//! The schemes, one module each, and how one is chosen for a request.

pub mod catalogue;
pub mod compact;
pub mod modified_grs;
pub mod multi_message;
pub mod one_shot;
pub mod parameters;
pub mod partition;
pub mod parts;
pub mod private_computation;
pub mod scheme;
pub mod scheme_plan;
pub mod selection;
pub mod single_server;
