//! The user's side: `link` makes one request, `fleet` meets the servers, and `dispatch` asks them.

pub mod address_list;
pub mod dispatch;
pub mod fleet;
mod link;
mod mishap;
