//! The server: `listener` takes connections, `routes` reads requests, and `clerk` answers queries.

pub mod listener;
mod query_handler;
mod refusal;
pub mod request_record;
mod routes;
