//! The workbench: tables to edit, and three verdicts that follow every key.

mod cursor;
mod design_run;
pub mod dialogs;
mod editor;
mod entry;
mod paint;
mod panes;
mod state;
mod view;

pub use self::state::WorkbenchScreen;
pub use self::view::{draw, status};
