//! Every scheme that can be named.

use super::scheme::Scheme;
use super::{compact, modified_grs, multi_message, one_shot, private_computation, single_server};

/// Every scheme, in the order in which `auto` breaks ties.
pub const ALL: &[&dyn Scheme] = &[
    &modified_grs::ModifiedGrs,
    &compact::Compact,
    &single_server::SingleServer,
    &multi_message::MultiMessage,
    &private_computation::PrivateComputation,
    &one_shot::OneShot,
];
