//! The schemes, one module each.

mod compact;
mod modified_grs;
mod multi_message;
mod one_shot;
mod private_computation;
mod single_server;

use super::scheme::Scheme;

/// `auto` breaks ties in this order.
pub(crate) const ALL: &[&dyn Scheme] = &[
    &modified_grs::ModifiedGrs,
    &compact::Compact,
    &single_server::SingleServer,
    &multi_message::MultiMessage,
    &private_computation::PrivateComputation,
    &one_shot::OneShot,
];
