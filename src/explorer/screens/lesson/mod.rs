//! A lesson's page, below whichever screen it shows.

mod course;
mod page_body;
pub mod pictures;

pub use self::course::ActiveLesson;
pub use self::page_body::loss_on_projector;
