//! The user's side: `link` makes one request, `fleet` meets the servers, and `dispatch` asks them.

pub mod dispatch;
pub mod fleet;
pub mod ledger;
mod link;
mod mishap;
