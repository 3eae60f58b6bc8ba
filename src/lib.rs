//! Private Linear Transformation: a user gets L linear combinations of D of the K messages that N
//! servers hold, and no server learns which D. That holds if the servers do not collude and, for
//! the schemes built on the GRS step, if the coefficients are random, secret, in GRS form and used
//! for one run. [`Request::hide_coefficients`] lifts those conditions.
//!
//! This crate is the engine of the `plt` explorer. It is made for study, not for guarding real
//! secrets: its arithmetic is not constant-time. It touches no terminal and no file. The
//! default feature `cli` adds the program itself; leave it out to build only the engine.
//!
//! ```
//! use plt_explorer::{Database, Demand, Field, Request, Seed, Server, Shape, User, rate_bound};
//!
//! let field = Field::new(5)?;
//! let demand = Demand::parse(field, 4, &["2X1 + X2 + X3"])?;
//! let user = User::new(&Request::new(2, demand))?;
//! let database = Database::random(field, 4, user.block_length(), Seed::fresh())?;
//!
//! // A server gets only its own query. Queries and answers are serialisable.
//! let answers = user.queries().map(|query| Server::new(&database).answer(query));
//! let answers = answers.collect::<Result<Vec<_>, _>>()?;
//!
//! // The decoder gets only the answers.
//! let result = user.decoder().decode(&answers, database.length())?;
//! let x = |message| database.symbol(message, 0);
//! assert_eq!(result[0][0], (2 * x(0) + x(1) + x(2)) % 5);
//!
//! // 16 symbols for 24 downloaded, which is the capacity.
//! assert_eq!(answers.iter().map(|answer| answer.symbols().len()).sum::<usize>(), 24);
//! assert_eq!(rate_bound(Shape::new(2, 4, 3, 1)?).to_string(), "2/3");
//! # Ok::<(), plt_explorer::Error>(())
//! ```
//!
//! [`Run`] does the whole exchange in one call. [`User::view`] leads to the audit of what some
//! servers can infer, [`Design`] to the judge of hand-made query tables, and [`scheme_figures`]
//! gives each scheme's rate and size. The programs in `examples` use the audit and the judge. The
//! items documented here are the stable API.

#![warn(missing_docs)]

// Parts of the engine serve only the program. The default build still finds any dead code.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
mod engine;

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod design;
#[cfg(feature = "cli")]
mod explorer;
#[cfg(feature = "cli")]
mod export;
#[cfg(feature = "cli")]
mod files;
#[cfg(feature = "cli")]
mod lesson;
#[cfg(feature = "cli")]
mod network;
#[cfg(feature = "cli")]
mod scenario;
#[cfg(feature = "cli")]
mod story;
#[cfg(feature = "cli")]
mod table;
#[cfg(all(test, feature = "cli"))]
mod tests;
#[cfg(feature = "cli")]
mod text;

pub use engine::algebra::{Field, Fraction, Symbol};
pub use engine::capacity::rate_bound;
pub use engine::error::{Error, Subject};
pub use engine::judge::setup::Shuffling;
pub use engine::library::audit::{Posterior, View};
pub use engine::library::design::{Design, Verdicts};
pub use engine::library::figures::{SchemeFigures, scheme_figures};
pub use engine::protocol::exchange::query::{Answer, Query};
pub use engine::protocol::exchange::safeguard::Safeguard;
pub use engine::protocol::problem::database::Database;
pub use engine::protocol::problem::demand::Demand;
pub use engine::protocol::problem::shape::Shape;
pub use engine::protocol::random::Seed;
pub use engine::protocol::roles::decoder::Decoder;
pub use engine::protocol::roles::server::Server;
pub use engine::runs::request::Request;
pub use engine::runs::run::Run;
pub use engine::runs::user::User;

#[cfg(feature = "cli")]
pub use cli::main;
