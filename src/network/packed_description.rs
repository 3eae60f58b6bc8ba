//! The packed form of a database's description, in which an empty cell costs at most a bit.
//!
//! After [`START`], the rest is one DEFLATE stream. It holds the description's JSON without its lists
//! of empty cells, then a line break, then a bit for each cell of the table, column by column.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;

use super::limits::MAX_INFO;
use super::served_database::DatabaseInfo;

/// The first bytes of a packed description: a magic word and the format's version.
const START: &[u8] = b"PLTD\x01";

/// The most empty cells, which is as many as the largest description in JSON could list.
const MAX_EMPTY_CELLS: usize = MAX_INFO / 2;

impl DatabaseInfo {
    pub fn pack(&self) -> io::Result<Vec<u8>> {
        let mut rest = self.clone();
        let mut marks: Vec<u8> = Vec::new();
        if let Some(table) = &mut rest.table {
            let width = table.rows.div_ceil(8);
            marks.resize(width * table.columns.len(), 0);
            for (column, marks) in table.columns.iter_mut().zip(marks.chunks_mut(width)) {
                for row in std::mem::take(&mut column.missing) {
                    marks[row as usize / 8] |= 1 << (row % 8);
                }
            }
        }
        let mut stream = DeflateEncoder::new(START.to_vec(), Compression::default());
        stream.write_all(&serde_json::to_vec(&rest)?)?;
        stream.write_all(b"\n")?;
        stream.write_all(&marks)?;
        stream.finish()
    }

    /// Reads a description that is packed, or plain JSON as older servers send it. Returns `None`
    /// if it is damaged, contradicts itself or is past the size limits.
    pub fn unpack(bytes: &[u8]) -> Option<Self> {
        let Some(stream) = bytes.strip_prefix(START) else {
            return Self::from_json(bytes);
        };
        let mut plain: Vec<u8> = Vec::new();
        DeflateDecoder::new(stream)
            .take(MAX_INFO as u64)
            .read_to_end(&mut plain)
            .ok()?;
        let line_break = memchr::memchr(b'\n', &plain)?;
        let mut info = Self::from_json(&plain[..line_break])?;
        let mut marks = &plain[line_break + 1..];
        let empty_cells: usize = marks.iter().map(|byte| byte.count_ones() as usize).sum();
        if empty_cells > MAX_EMPTY_CELLS {
            return None;
        }
        if let Some(table) = &mut info.table {
            for column in &mut table.columns {
                column.missing = marked_rows(marks.split_off(..table.rows.div_ceil(8))?);
            }
        }
        (marks.is_empty() && info.check().is_ok()).then_some(info)
    }

    fn from_json(bytes: &[u8]) -> Option<Self> {
        serde_json::from_slice::<Self>(bytes)
            .ok()
            .filter(|info| info.check().is_ok())
    }
}

/// The places of the bits that are set, the lowest bit of the first byte being 0.
fn marked_rows(marks: &[u8]) -> Vec<u32> {
    let bytes = marks.iter().zip(0..).filter(|&(&byte, _)| byte != 0);
    let rows_of = |(&byte, place): (&u8, u32)| {
        (0..8)
            .filter(move |bit| byte >> bit & 1 == 1)
            .map(move |bit| 8 * place + bit)
    };
    bytes.flat_map(rows_of).collect()
}
