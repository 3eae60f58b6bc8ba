//! The server: `listener` accepts connections, `routes` reads requests, `query_handler` answers.

pub mod listener;
mod query_handler;
mod refusal;
pub mod request_record;
mod routes;
