//! Private Linear Transformation: a user gets L linear combinations of D of the K messages that N
//! servers hold, and no server learns which D. That holds if the servers do not collude and, for
//! the schemes built on the GRS step, if the coefficients are random and secret.
//!
//! This crate is the engine of the `plt` explorer. It is made for study, not for guarding real
//! secrets: its arithmetic is not constant-time. It touches no terminal and no file.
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
//! [`Run`] does the whole exchange in one call. The items documented here are the stable API.

mod algebra;
mod capacity;
mod error;
mod notation;
mod privacy;
mod progress;
mod protocol;
mod walkthrough;

pub use algebra::{Field, Fraction, Symbol};
pub use capacity::bound as rate_bound;
pub use error::{Error, Subject};
pub use protocol::database::Database;
pub use protocol::decoder::Decoder;
pub use protocol::demand::Demand;
pub use protocol::query::{Answer, Query};
pub use protocol::random::Seed;
pub use protocol::run::Run;
pub use protocol::safeguard::Safeguard;
pub use protocol::server::Server;
pub use protocol::shape::Shape;
pub use protocol::user::{Request, User};

/// What the `plt` binary and its tests share with the engine. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::algebra::field::{MAX_MODULUS, prime_from};
    pub use crate::error::Result;
    pub use crate::privacy::{Audit, Observation, Witness};
    pub use crate::progress::Progress;
    pub use crate::protocol::choices::Pins;
    pub use crate::protocol::demand::{Row, from_rows, whole_row};
    pub use crate::protocol::demand_text::{Decimal, Reference, parse as parse_terms};
    pub use crate::protocol::limits::{MAX_DATABASE, MAX_MESSAGES, MAX_SERVERS};
    pub use crate::protocol::safeguard::Safeguards;
    pub use crate::protocol::scheme::Hides;
    pub use crate::protocol::selection::{AUTO, names as scheme_names};
    pub use crate::protocol::setting::Setting;
    pub use crate::protocol::side_information::SideInformation;
    pub use crate::protocol::story::{Cell, DEMAND, Lane, Note, Phase};
    pub use crate::walkthrough::*;

    pub mod capacity {
        pub use crate::capacity::*;
    }

    pub mod notation {
        pub use crate::notation::*;
    }
}
