//! The server: `listener` takes connections, `routes` reads requests, and `clerk` answers queries.

mod clerk;
pub mod listener;
mod refusal;
mod routes;
pub mod visit;
