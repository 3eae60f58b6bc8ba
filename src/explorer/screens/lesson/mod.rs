//! A lesson's page, below whichever screen it shows.

mod course;
pub mod stage;

pub use self::course::Course;
