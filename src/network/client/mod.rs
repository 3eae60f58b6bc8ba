//! The user's side: `link` makes requests, `server_group` learns what the servers hold, `sender`
//! sends them their queries, and `outcome` judges how they fared.

pub mod address_list;
mod link;
pub(super) mod link_error;
pub mod outcome;
pub mod sender;
pub mod server_group;
