//! The workbench: tables to edit, and three verdicts that follow every key.

mod cursor;
mod desk;
pub mod dialogs;
mod entry;
mod paint;
mod panes;
mod rehearsal;
mod state;
mod view;

pub use self::state::WorkbenchScreen;
pub use self::view::{draw, status};
