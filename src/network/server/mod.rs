//! The server: `listener` takes connections, `routes` reads requests, and `handler` answers queries.

pub mod listener;
mod query_handler;
mod refusal;
pub mod request_record;
mod routes;
