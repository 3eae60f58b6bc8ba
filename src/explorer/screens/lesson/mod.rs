//! Lessons: the menu, and the page below whichever screen it shows.

mod course;
mod menu;

pub use self::course::Course;
pub use self::menu::Menu;
