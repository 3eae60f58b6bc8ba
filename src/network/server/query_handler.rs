//! Turns a query's body into its reply. The work and the memory are bounded before any is spent.

use std::net::SocketAddr;
use std::sync::{Arc, Mutex, PoisonError};

use super::refusal::{BudgetedBytes, MemoryBudget, Refusal};
use super::request_record::{AnsweredQuery, ReceivedQuery, RequestOutcome, RequestRecord};
use crate::engine::packed::header::Header;
use crate::engine::packed::server_query::ServerQuery;
use crate::engine::progress::Progress;
use crate::engine::protocol::exchange::query::{Answer, Query};
use crate::engine::protocol::roles::server::Server;
use crate::engine::protocol::roles::workload::Workload;
use crate::engine::wording::magnitude;
use crate::files::text::decode;
use crate::network::limits::{MAX_STEPS, MEMORY, PLAIN_GROWTH};
use crate::network::log::LogWriter;
use crate::network::served_database::ServedDatabase;

/// The bytes of memory that each symbol or row of a packed query takes while it is unpacked.
const UNPACKED_BYTES: f64 = 24.0;

/// Roughly how many symbols of an answer are kept for the server's screen.
const SHOWN_SYMBOLS: usize = 1024;

pub struct QueryHandler {
    pub served: Arc<ServedDatabase>,
    pub memory: MemoryBudget,
    pub log: Option<Mutex<LogWriter>>,
    /// The callback that gets each request's record. It must not block.
    pub report: Box<dyn Fn(RequestRecord) + Send + Sync>,
}

fn check_memory(bytes: usize) -> Result<usize, Refusal> {
    match bytes <= MEMORY {
        true => Ok(bytes),
        false => Err(Refusal::too_large(format!(
            "needs {} MiB (the limit is {})",
            magnitude((bytes >> 20) as f64),
            magnitude((MEMORY >> 20) as f64)
        ))),
    }
}

impl QueryHandler {
    pub fn answer(
        &self,
        from: SocketAddr,
        body: &[u8],
        is_packed: bool,
        progress: &Progress,
    ) -> Result<(AnsweredQuery, BudgetedBytes), Refusal> {
        let held = match is_packed {
            true => self.unpacked_size(body)?,
            false => PLAIN_GROWTH * body.len(),
        };
        let _query_share = self.memory.take(check_memory(held)?)?;
        let asked = match is_packed {
            true => ReceivedQuery::Packed(ServerQuery::unpack(body)?),
            false => ReceivedQuery::Plain(Arc::new(self.read_plain(from, body)?)),
        };
        if is_packed {
            self.keep(from, |log| log.packed(from, body));
        }
        let (query, ServedDatabase { database, info, .. }) = (asked.query(), &*self.served);
        let work = Workload::new(query, database)?;
        let (effort, symbols) = (work.effort(), query.row_count() * work.blocks);
        if effort.steps > MAX_STEPS {
            return Err(Refusal::too_large(format!(
                "needs {} multiplications (the limit is {})",
                magnitude(effort.steps as f64),
                magnitude(MAX_STEPS as f64)
            )));
        }
        let reply_size = match is_packed {
            true => info.answer_bytes(symbols),
            false => 64 + symbols * (info.field.modulus().ilog10() as usize + 2),
        };
        let working = usize::try_from(effort.bytes).unwrap_or(usize::MAX);
        check_memory(working.saturating_add(held + body.len() + reply_size))?;
        let (_work_share, share) = (self.memory.take(working)?, self.memory.take(reply_size)?);
        let answer = Server::new(database).answer_watched(query, progress)?;
        let conduct = self.served.conduct();
        let server = asked.server_query().map_or(0, |it| it.server);
        let answer = conduct.apply(server, query, answer);
        let bytes = match is_packed {
            true => info.pack_answer(&answer),
            false => plain_reply(&answer, reply_size),
        };
        let shown = symbols.min(answer.rows * (SHOWN_SYMBOLS / answer.rows.max(1)).max(1));
        let opening = Answer {
            rows: answer.rows,
            symbols: answer.symbols[..shown].to_vec(),
        };
        let served = AnsweredQuery {
            asked,
            conduct,
            opening,
            symbols,
        };
        Ok((served, BudgetedBytes { bytes, share }))
    }

    /// Estimates from its header the bytes that a packed query takes once unpacked. Refuses a query
    /// whose K or q is not the database's.
    fn unpacked_size(&self, mut body: &[u8]) -> Result<usize, Refusal> {
        let parameters = Header::read(&mut body)?.parameters;
        let (scheme, field, shape) = (parameters.scheme, parameters.field, parameters.shape);
        let info = &self.served.info;
        if (field, shape.messages()) != (info.field, info.messages) {
            return Err(Refusal::bad_request(format!(
                "the query is for {} messages mod {}, but the database has {} mod {}",
                shape.messages(),
                field.modulus(),
                info.messages,
                info.field.modulus()
            )));
        }
        let size = parameters.size()?;
        let asked = scheme.asked_servers(shape) as f64;
        Ok((UNPACKED_BYTES * (size.upload + size.rows) / asked) as usize)
    }

    fn read_plain(&self, from: SocketAddr, body: &[u8]) -> Result<Query, Refusal> {
        let text = decode(body.to_vec())?.content;
        let query = serde_json::from_str(&text).map_err(|error| {
            let cure = "post JSON with field, block_length, functions and rows";
            let cause: String = error.to_string().chars().take(200).collect();
            Refusal::bad_request(format!("{cause}; {cure}"))
        })?;
        self.keep(from, |log| log.plain(from, &text));
        Ok(query)
    }

    /// Writes a query to the log, if there is one, and reports a failure. This comes before the
    /// answer, so whoever has the answer can find the query in the log.
    fn keep(&self, from: SocketAddr, write: impl FnOnce(&mut LogWriter) -> Result<(), String>) {
        let Some(log) = &self.log else { return };
        if let Err(trouble) = write(&mut log.lock().unwrap_or_else(PoisonError::into_inner)) {
            (self.report)(RequestRecord::bare(from, RequestOutcome::Trouble(trouble)));
        }
    }
}

fn plain_reply(answer: &Answer, size: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(size);
    serde_json::to_writer(&mut bytes, answer).expect("an answer is only numbers");
    bytes.push(b'\n');
    bytes
}
