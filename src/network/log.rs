//! A server's log: a line of JSON when it starts, and one for each query, exactly as it came.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::net::SocketAddr;
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use data_encoding::BASE64;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::limits::MAX_LOG;
use super::served_database::DatabaseInfo;
use crate::engine::error::{Result, Subject, refuse, require};
use crate::engine::packed::header::Header;
use crate::engine::packed::server_query::ServerQuery;
use crate::engine::protocol::problem::database::Names;
use crate::files::read::read_file;
use crate::files::text::decode;
use crate::files::{errors, privacy};

const FORMAT: u32 = 1;
/// The text that every log begins with.
const OPENING: &str = "{\"plt_log\":";

#[derive(Serialize, Deserialize)]
struct Start {
    plt_log: u32,
    field: u64,
    messages: usize,
    length: usize,
    digest: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    names: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct LoggedQuery {
    /// When the query came, in milliseconds since 1970.
    time: u64,
    from: String,
    /// The bytes of a packed query, in base 64.
    #[serde(skip_serializing_if = "Option::is_none")]
    packed: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    plain: Option<Box<RawValue>>,
}

pub struct LogWriter {
    file: File,
    /// The bytes that may still be written, or `None` once a write has failed or the log is full.
    room: Option<u64>,
}

impl LogWriter {
    /// Starts a log, or appends to one. Any other kind of file is refused and left as it is.
    pub fn open(path: &Path, info: &DatabaseInfo) -> Result<Self> {
        Self::with_limit(path, info, MAX_LOG).map_err(|error| errors::about(path, error))
    }

    pub(super) fn with_limit(path: &Path, info: &DatabaseInfo, limit: u64) -> Result<Self> {
        let failed = |error: io::Error| Subject::Data.error(errors::cause(&error));
        require!(
            path.metadata().map_or(true, |found| found.is_file()),
            Data,
            "it is not a regular file; give --log a file's name"
        );
        let Some(mut file) = privacy::append_alone(path).map_err(failed)? else {
            refuse!(
                Data,
                "another server is writing to it; give each server a log of its own"
            );
        };
        let mut first: Vec<u8> = Vec::new();
        let mut beginning = (&file).take(OPENING.len() as u64);
        beginning.read_to_end(&mut first).map_err(failed)?;
        require!(
            first.is_empty() || first == OPENING.as_bytes(),
            Data,
            "it exists and is not a server's log; give --log another name"
        );
        privacy::keep_to_owner(path).map_err(failed)?;
        let size = file.seek(SeekFrom::End(0)).map_err(failed)?;
        if size > 0 {
            // The last server may have been killed in mid-line.
            file.write_all(b"\n").map_err(failed)?;
        }
        let mut log = Self {
            file,
            room: Some(limit.saturating_sub(size + 1)),
        };
        let start = Start {
            plt_log: FORMAT,
            field: info.field.modulus(),
            messages: info.messages,
            length: info.length,
            digest: info.digest.clone(),
            names: info.names().0,
        };
        match log.append(&start) {
            Ok(()) => Ok(log),
            Err(cause) => refuse!(Data, "{cause}; give --log another name"),
        }
    }

    fn append(&mut self, entry: &impl Serialize) -> Result<(), String> {
        let Some(room) = self.room.take() else {
            return Ok(());
        };
        let mut line = serde_json::to_vec(entry).map_err(|error| error.to_string())?;
        line.push(b'\n');
        let left = room.checked_sub(line.len() as u64);
        let left = left.ok_or_else(|| format!("the log is full, at {} MiB", MAX_LOG >> 20))?;
        self.file
            .write_all(&line)
            .map_err(|error| format!("the log cannot be written ({})", errors::cause(&error)))?;
        self.room = Some(left);
        Ok(())
    }

    /// Logs a query. Only the first failure is reported, and later queries are dropped in silence.
    fn query(
        &mut self,
        from: SocketAddr,
        packed: Option<String>,
        plain: Option<Box<RawValue>>,
    ) -> Result<(), String> {
        let time = SystemTime::now().duration_since(UNIX_EPOCH);
        let entry = LoggedQuery {
            time: time.unwrap_or_default().as_millis() as u64,
            from: from.to_string(),
            packed,
            plain,
        };
        self.append(&entry).map_err(|cause| {
            format!(
                "{cause}, so queries are answered but no longer kept; restart with another --log"
            )
        })
    }

    pub fn packed(&mut self, from: SocketAddr, body: &[u8]) -> Result<(), String> {
        self.query(from, Some(BASE64.encode(body)), None)
    }

    /// Logs a plain query on one line. `json` must be valid, so its line breaks are mere spacing.
    pub fn plain(&mut self, from: SocketAddr, json: &str) -> Result<(), String> {
        let line = RawValue::from_string(json.replace(['\n', '\r'], " "));
        self.query(from, None, line.ok())
    }
}

/// A valid query in a log. It is kept packed, which takes far less room.
pub struct LogEntry {
    pub time: u64,
    pub line: usize,
    /// The start of the server that this query followed, counted from 0.
    pub start: usize,
    pub header: Header,
    pub bytes: Vec<u8>,
}

#[derive(Default)]
pub struct ServerLog {
    pub entries: Vec<LogEntry>,
    /// What the messages were called, at each start of the server.
    pub names: Vec<Names>,
    pub plain_queries: usize,
    /// The numbers of the lines that could not be read, as when a server was killed in mid-line.
    pub damaged_lines: Vec<usize>,
}

#[derive(Deserialize)]
struct LogFormat {
    plt_log: u32,
}

impl ServerLog {
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = read_file(path, MAX_LOG)?;
        // A crash can leave any bytes in a line, and the other lines are still good.
        let text = match bytes.starts_with(OPENING.as_bytes()) {
            true => Ok(String::from_utf8_lossy(&bytes)
                .replace("\r\n", "\n")
                .replace('\r', "\n")),
            false => decode(bytes).map(|text| text.content),
        };
        text.and_then(|text| Self::parse(&text))
            .map_err(|error| errors::about(path, error))
    }

    fn parse(text: &str) -> Result<Self> {
        let mut log = Self::default();
        let lines = (1..).zip(text.lines());
        for (number, line) in lines.filter(|(_, line)| !line.trim().is_empty()) {
            if let Ok(LogFormat { plt_log: format }) = serde_json::from_str(line) {
                require!(
                    format == FORMAT,
                    Data,
                    "it is a log of format {format}, and this plt reads format {FORMAT}; use a newer plt"
                );
            }
            if log.add(number, line).is_none() {
                log.damaged_lines.push(number);
            }
        }
        require!(
            !log.names.is_empty(),
            Data,
            "it is not a server's log; make one with plt serve --log FILE"
        );
        Ok(log)
    }

    /// Takes in one line of the log, or returns `None` if it is damaged.
    fn add(&mut self, number: usize, line: &str) -> Option<()> {
        if let Ok(start) = serde_json::from_str::<Start>(line) {
            self.names.push(Names(start.names));
            return Some(());
        }
        let entry: LoggedQuery = serde_json::from_str(line).ok()?;
        if self.names.is_empty() {
            // Only the messages' names are lost with the first line.
            self.names.push(Names::default());
        }
        let Some(packed) = entry.packed else {
            return entry.plain.map(|_| self.plain_queries += 1);
        };
        let bytes = BASE64.decode(packed.as_bytes()).ok()?;
        ServerQuery::unpack(&bytes).ok()?;
        self.entries.push(LogEntry {
            time: entry.time,
            line: number,
            start: self.names.len() - 1,
            header: Header::read(&mut &bytes[..]).ok()?,
            bytes,
        });
        Some(())
    }
}
