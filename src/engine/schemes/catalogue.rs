//! Every scheme that can be named.

use super::scheme::Scheme;
use super::{
    compact, modified_grs, multi_message, one_shot, partition, private_computation, single_server,
};

/// Every scheme, in the order in which `auto` breaks ties.
pub const ALL: &[&dyn Scheme] = &[
    &modified_grs::ModifiedGrs,
    &compact::Compact,
    &single_server::SingleServer,
    &multi_message::MultiMessage,
    &private_computation::PrivateComputation,
    &one_shot::OneShot,
    &partition::Partition,
];

/// The schemes with joint privacy. Only they compete in `auto`, and against the paper's bound.
pub fn hiding_support() -> impl Iterator<Item = &'static dyn Scheme> {
    let all = ALL.iter().copied();
    all.filter(|scheme| scheme.about().promise.hides_support())
}
