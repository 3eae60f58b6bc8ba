//! The schemes, one module each.

pub mod compact;
pub mod modified_grs;
pub mod multi_message;
pub mod one_shot;
pub mod parts;
pub mod private_computation;
pub mod selection;
pub mod single_server;

use crate::protocol::contract::scheme::Scheme;

/// `auto` breaks ties in this order.
pub(crate) const ALL: &[&dyn Scheme] = &[
    &modified_grs::ModifiedGrs,
    &compact::Compact,
    &single_server::SingleServer,
    &multi_message::MultiMessage,
    &private_computation::PrivateComputation,
    &one_shot::OneShot,
];
