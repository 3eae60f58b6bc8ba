//! The screens, and which of them are open. Each has a folder with its state and its view. Its
//! state handles an action and returns an `Effect`.

pub mod audit;
mod capacity;
mod forms;
mod go_to;
mod lesson;
mod menu;
mod menus;
mod overlay;
pub mod reference;
mod routing;
mod stack;
pub mod steps;
mod targets;
mod teaching;
mod view;
mod workbench;

pub use self::lesson::loss_on_projector;
#[cfg(test)]
pub use self::stack::Screen;
pub use self::stack::Screens;
