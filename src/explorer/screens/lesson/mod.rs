//! A lesson's page, below whichever screen it shows.

mod course;
pub mod pictures;

pub use self::course::ActiveLesson;
