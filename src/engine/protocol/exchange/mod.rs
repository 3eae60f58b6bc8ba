//! All that is public: the setting, the queries and the answers.

pub mod cost;
pub mod digits;
pub mod layout;
pub mod query;
pub mod safeguard;
pub mod setting;
mod wire;
