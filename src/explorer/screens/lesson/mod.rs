//! Lessons: the menu, the map of the paper, and the page below whichever screen it shows.

mod course;
mod menu;
mod paper_map;
pub mod stage;

pub use self::course::Course;
pub use self::menu::Menu;
pub use self::paper_map::PaperMap;
