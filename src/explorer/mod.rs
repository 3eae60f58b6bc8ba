//! The explorer. It computes nothing of the protocol and knows no scheme by name: it draws the
//! walkthrough. The terminal gives an input, the keymap makes it an action, a screen handles that
//! and returns an effect, and the [`App`] carries the effect out.

mod action;
mod app;
mod effect;
mod examples;
mod faults;
mod focus;
mod history;
mod input;
mod job;
mod keymap;
mod message;
mod mouse;
mod screens;
mod sending;
mod server_screen;
mod shell;
mod task;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod undo;
mod widgets;

pub use self::app::App;
pub use self::screens::loss_on_projector;
pub use self::server_screen::{ServerScreen, SharedInbox};
pub use self::terminal::run;
