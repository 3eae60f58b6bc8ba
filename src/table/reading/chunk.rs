//! Cuts a table's text into chunks of whole records, and walks the rows of one.
//!
//! The cuts follow from the text alone, so nothing depends on the number of threads.

use memchr::{memchr, memrchr};
use rayon::prelude::*;

use super::records::{Record, Scanner};
use super::row_form::RowForm;
use super::skipped_lines::{Omission, Omissions};
use crate::engine::error::Result;
use crate::files::text::line_ends;
use crate::table::source::Delimiter;

/// The least size of a chunk. It is tiny in tests, so that small tables make many chunks.
const STRETCH_BYTES: usize = if cfg!(test) { 1 } else { 1 << 20 };
/// The least size of a chunk for each column, so that its summaries stay small beside its text.
const STRETCH_BYTES_PER_COLUMN: usize = if cfg!(test) { 8 } else { 4096 };

/// A run of whole records, from `start` up to the byte offset `end`.
pub struct Chunk<'a> {
    pub start: Scanner<'a>,
    pub end: usize,
    /// The most rows that the chunk can hold.
    pub room: usize,
}

/// Calls `take` on each row of a chunk, and counts the chunk's other lines.
pub fn each_row(chunk: &Chunk, form: &RowForm, mut take: impl FnMut(&Record)) -> Result<Omissions> {
    let (mut scanner, text) = (chunk.start, chunk.start.text);
    let (mut record, mut omissions) = (Record::default(), Omissions::default());
    let fits = |record: &Record| form.fits(record, text);
    while scanner.at < chunk.end && scanner.advance(&mut record) {
        record.check_quotes()?;
        let lines = record.line..=record.last_line;
        if let Some(reason) = form.omission(&record, &scanner) {
            omissions.add(reason, lines);
            continue;
        }
        if form.has_remark(record.cells.len(), |at| record.cells[at].read(text)) {
            omissions.add(Omission::Remark, lines);
            record.cells.truncate(form.width);
        }
        // In a tab-separated line, ditto marks in two cells are not a pair of quotes.
        if !fits(&record) && scanner.delimiter == Delimiter::TAB && record.line == record.last_line
        {
            record.cells.clear();
            scanner.split(
                record.start..scanner.line_end(record.start),
                &mut record.cells,
            );
        }
        if !fits(&record) {
            return Err(form.ragged(record.line, record.cells.len()));
        }
        omissions.add_further_lines(&record);
        take(&record);
    }
    Ok(omissions)
}

/// The first record boundary at or after `end`, a line's end. Only a line with a quote can run on.
pub fn record_boundary(mut scanner: Scanner, end: usize) -> usize {
    let (bytes, mut record) = (scanner.text.as_bytes(), Record::default());
    while scanner.at < end {
        let Some(quote) = memchr(b'"', &bytes[scanner.at..end]) else {
            return end;
        };
        scanner.at += memrchr(b'\n', &bytes[scanner.at..][..quote]).map_or(0, |at| at + 1);
        scanner.advance(&mut record);
    }
    scanner.at
}

pub fn chunks<'a>(mut start: Scanner<'a>, form: &RowForm) -> Vec<Chunk<'a>> {
    let size = STRETCH_BYTES.max(STRETCH_BYTES_PER_COLUMN * form.width);
    let (bytes, mut ends): (&[u8], Vec<usize>) = (start.text.as_bytes(), vec![start.at]);
    let has_quotes = bytes[start.at..]
        .par_chunks(size)
        .any(|part| memchr(b'"', part).is_some());
    while let Some(&at) = ends.last().filter(|&&end| end < bytes.len()) {
        let end = bytes
            .len()
            .min(start.line_end(bytes.len().min(at + size)) + 1);
        ends.push(if has_quotes {
            record_boundary(Scanner { at, ..start }, end)
        } else {
            end
        });
    }
    let lines = ends
        .par_windows(2)
        .map(|pair| line_ends(&bytes[pair[0]..pair[1]]));
    let lines: Vec<usize> = lines.collect();
    let chunk = |(&end, lines): (&usize, usize)| {
        let unended = usize::from(end == bytes.len());
        let room = (lines + unended).min((end - start.at) / form.least + 1);
        let chunk = Chunk { start, end, room };
        (start.at, start.line) = (end, start.line + lines);
        chunk
    };
    ends[1..].iter().zip(lines).map(chunk).collect()
}
