//! The user's side: `link` makes one request, `group` meets the servers, and `dispatch` asks them.

pub mod address_list;
mod link;
mod link_error;
pub mod sender;
pub mod server_group;
