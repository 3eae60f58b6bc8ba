//! The audit: what some servers can infer, and the witness for a candidate.

mod bars;
mod members;
mod state;
mod switches;
mod view;
mod witness;

pub use self::state::AuditScreen;
pub use self::view::{AuditContext, draw};
pub use self::witness::verdict_style;
