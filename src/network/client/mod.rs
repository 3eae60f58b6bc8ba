//! The user's side: `link` makes requests, `server_group` learns what the servers hold, and
//! `sender` sends them their queries.

pub mod address_list;
mod link;
mod link_error;
pub mod sender;
pub mod server_group;
