//! All that is public: the setting, the queries and the answers.

pub mod cost;
pub mod digits;
pub mod folding;
pub mod layout;
pub mod promise;
pub mod query;
pub mod safeguard;
pub mod setting;
mod wire;
