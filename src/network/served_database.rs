//! A server's database, the public description of that database, and the packing of answers.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use data_encoding::HEXLOWER;
use ring::digest::{Context, SHA256};
use serde::{Deserialize, Serialize};

use super::client::link_error::LinkError;
use crate::engine::algebra::Field;
use crate::engine::error::{Result, require};
use crate::engine::protocol::exchange::digits::Radix;
use crate::engine::protocol::exchange::query::Answer;
use crate::engine::protocol::problem::database::{Database, Names, check_size};
use crate::engine::protocol::roles::conduct::Conduct;
use crate::engine::wording::counted;
use crate::table::Catalogue;
use crate::table::database::labels::KeptColumn;

/// The media type of a packed query, of its answer, and of a packed description.
pub const PACKED: &str = "application/vnd.plt.packed";
/// The first bytes of a packed answer: a magic word and the format's version.
const ANSWER_START: &[u8] = b"PLTA\x01";
const DIGEST_DIGITS: usize = 64;
/// The digits of a digest that are shown to people.
const SHORT_DIGITS: usize = 8;

/// The public description of a server's database, which is the reply to `GET /KEY/v1/info`. Every
/// user fetches all of it, so fetching it reveals nothing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DatabaseInfo {
    #[serde(with = "modulus")]
    pub field: Field,
    pub messages: usize,
    pub length: usize,
    /// The SHA-256 of the other fields and of every symbol of the database, in hexadecimal.
    pub digest: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub table: Option<Catalogue>,
    /// The columns that the server's `--keep` publishes, such as the rows' names.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub published: Vec<KeptColumn>,
}

mod modulus {
    use serde::{Deserialize, Deserializer, Serializer, de};

    use crate::engine::algebra::Field;

    pub fn serialize<S: Serializer>(field: &Field, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u64(field.modulus())
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(source: D) -> Result<Field, D::Error> {
        Field::new(u64::deserialize(source)?).map_err(de::Error::custom)
    }
}

impl DatabaseInfo {
    /// Checks that a description received from a server is consistent and within the size limits.
    pub fn check(&self) -> Result<()> {
        check_size(self.messages, self.length)?;
        self.table.iter().try_for_each(Catalogue::check)?;
        let fits = |table: &Catalogue| {
            table.columns.len() == self.messages
                && table.rows.checked_mul(table.limbs) == Some(self.length)
        };
        let rows = self.table.as_ref().map(|table| table.rows);
        let is_whole = |column: &KeptColumn| Some(column.cells.iter().len()) == rows;
        require!(
            self.digest.len() == DIGEST_DIGITS
                && self.digest.bytes().all(|digit| digit.is_ascii_hexdigit())
                && self.table.as_ref().is_none_or(fits)
                && self.published.iter().all(is_whole),
            Data,
            "the database's description contradicts itself"
        );
        Ok(())
    }

    pub fn names(&self) -> Names {
        self.table
            .as_ref()
            .map(Catalogue::names)
            .unwrap_or_default()
    }

    /// Enough of the digest to tell two databases apart by eye.
    pub fn short_digest(&self) -> &str {
        &self.digest[..SHORT_DIGITS]
    }

    /// A phrase such as `4 messages of 16 symbols mod 5` or `a table of 3 columns and 10 rows`.
    pub fn summary(&self) -> String {
        match &self.table {
            Some(table) => format!(
                "a table of {} and {}",
                counted(self.messages, "column"),
                counted(table.rows, "row")
            ),
            None => format!(
                "{} of {} mod {}",
                counted(self.messages, "message"),
                counted(self.length, "symbol"),
                self.field.modulus()
            ),
        }
    }

    fn symbols(&self) -> Radix {
        Radix::new(self.field.modulus())
    }

    /// The size in bytes of a packed answer that holds `symbols` symbols.
    pub fn answer_bytes(&self, symbols: usize) -> usize {
        ANSWER_START.len() + DIGEST_DIGITS + self.symbols().bytes(symbols)
    }

    pub fn pack_answer(&self, answer: &Answer) -> Vec<u8> {
        let mut bytes = [ANSWER_START, self.digest.as_bytes()].concat();
        self.symbols().write(answer.symbols(), &mut bytes);
        bytes
    }

    /// Unpacks an answer of `rows` × `blocks` symbols. The client knows that size, so the packed
    /// answer does not state it.
    pub fn unpack_answer(
        &self,
        bytes: &[u8],
        rows: usize,
        blocks: usize,
    ) -> Result<Answer, LinkError> {
        let rest = bytes
            .strip_prefix(ANSWER_START)
            .ok_or(LinkError::Nonsense)?;
        let (digest, mut rest) = rest
            .split_at_checked(DIGEST_DIGITS)
            .ok_or(LinkError::Nonsense)?;
        if digest != self.digest.as_bytes() {
            let digits = digest.iter().all(u8::is_ascii_hexdigit);
            let short = digits.then(|| String::from_utf8_lossy(&digest[..SHORT_DIGITS]).into());
            return Err(short.map_or(LinkError::Nonsense, LinkError::OtherDatabase));
        }
        let symbols = self.symbols().read(&mut rest, rows * blocks);
        let symbols = symbols
            .filter(|_| rest.is_empty())
            .ok_or(LinkError::Nonsense)?;
        Ok(Answer { rows, symbols })
    }
}

/// All that a server holds: the database and its description, but no seed and no demand.
pub struct ServedDatabase {
    pub database: Arc<Database>,
    pub info: DatabaseInfo,
    /// Whether the server answers wrongly, which can change while it runs. `info` stays true.
    lies: AtomicBool,
}

impl ServedDatabase {
    pub fn conduct(&self) -> Conduct {
        if self.lies.load(Relaxed) {
            Conduct::Lying
        } else {
            Conduct::Honest
        }
    }

    pub fn set_lying(&self, lies: bool) {
        self.lies.store(lies, Relaxed);
    }

    pub fn new(
        database: Arc<Database>,
        table: Option<Catalogue>,
        published: Vec<KeptColumn>,
    ) -> Self {
        let mut info = DatabaseInfo {
            field: database.field(),
            messages: database.messages(),
            length: database.length(),
            digest: String::new(),
            table,
            published,
        };
        let mut hash = Context::new(&SHA256);
        hash.update(&serde_json::to_vec(&info).expect("it has only numbers, texts and lists"));
        let mut bytes: Vec<u8> = Vec::new();
        for message in 0..info.messages {
            bytes.clear();
            info.symbols().write(&database.message(message), &mut bytes);
            hash.update(&bytes);
        }
        info.digest = HEXLOWER.encode(hash.finish().as_ref());
        Self {
            database,
            info,
            lies: AtomicBool::new(false),
        }
    }
}
