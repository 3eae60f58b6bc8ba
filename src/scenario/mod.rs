//! A scenario: everything that decides a run. Options, the editor and lessons change it alike.

mod connected;
mod defaults;
mod definition;
mod example;
mod faults;
mod file;
mod known_table;
mod observing;
mod published;
mod remote;
mod secrets;
mod serving;
mod session;

pub use self::defaults::FormatDefaults;
pub use self::definition::{Changes, DemandSpec, Scenario};
pub use self::file::{ScenarioKeys, load, to_toml};
pub use self::observing::Observers;
pub use self::remote::{Connection, ResultOptions};
pub use self::session::{Prepared, Session};

#[cfg(test)]
mod secrets_tests;
#[cfg(test)]
mod tests;
