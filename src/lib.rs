pub mod algebra;
pub mod capacity;
pub mod error;
pub mod notation;
pub mod privacy;
pub mod progress;
pub mod protocol;
pub use error::Subject;
