//! Each scheme, told to the user.

pub mod catalogue;
mod columns;
mod compact;
mod design;
pub mod grs;
mod grs_stops;
mod modified_grs;
mod modified_grs_stops;
mod multi_message;
pub mod narrator;
mod one_shot;
mod partition;
mod private_computation;
mod single_server;
mod table_rule;
mod vector_slots;
