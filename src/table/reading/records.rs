//! Cuts text into records and cells, without copying it.
//!
//! The `csv` crate is not used, since a stray quote has to be told from one that opens a cell.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memchr_iter, memchr2};

use super::fast_numbers::ONES;
use crate::engine::error::{Result, require};
use crate::files::text::line_ends;
use crate::table::source::Delimiter;

/// Where a cell lies in the text, with its quotes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extent {
    start: u32,
    end: u32,
    pub quoted: bool,
}

impl Extent {
    #[inline]
    fn new(start: usize, end: usize, quoted: bool) -> Self {
        let (start, end) = (start as u32, end as u32);
        Self { start, end, quoted }
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The cell without its quotes and the spaces around it.
    #[inline(always)]
    pub fn read(self, text: &str) -> Cow<'_, str> {
        let raw = &text[self.range()];
        if !self.quoted {
            return trimmed(raw).into();
        }
        match raw[1..].strip_suffix('"') {
            Some(inside) if !inside.contains('"') => trimmed(inside).into(),
            _ => String::from(trimmed(&self.verbatim(text))).into(),
        }
    }

    /// The cell without its quotes. Unlike [`Self::read`], it keeps the spaces inside them.
    pub fn verbatim(self, text: &str) -> Cow<'_, str> {
        let raw = &text[self.range()];
        if !self.quoted {
            return trimmed(raw).into();
        }
        let end = closing_quote(raw.as_bytes(), 0).unwrap_or(raw.len());
        let after = raw.get(end + 1..).unwrap_or("");
        (raw[1..end].replace("\"\"", "\"") + after.trim_end()).into()
    }
}

#[inline]
fn trimmed(cell: &str) -> &str {
    if let [first, .., last] | [first @ last] = cell.as_bytes()
        && first.is_ascii_graphic()
        && last.is_ascii_graphic()
    {
        return cell;
    }
    let bare = cell.trim_matches(|next: char| {
        next.is_whitespace() || ['\u{200b}', '\u{feff}'].contains(&next)
    });
    bare.strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .map_or(bare, str::trim)
}

/// The quote that ends the cell which opens at `opening`. Two quotes together stand for one.
fn closing_quote(text: &[u8], opening: usize) -> Option<usize> {
    let mut from = opening + 1;
    loop {
        let quote = from + memchr(b'"', &text[from..])?;
        if text.get(quote + 1) != Some(&b'"') {
            return Some(quote);
        }
        from = quote + 2;
    }
}

/// One row: a line, or several where a quoted cell holds line breaks.
#[derive(Debug, Default)]
pub struct Record {
    pub cells: Vec<Extent>,
    pub start: usize,
    /// The record's first line in the file, from 1.
    pub line: usize,
    pub last_line: usize,
    /// Whether one of its cells holds lines that look like rows.
    pub holds_rows: bool,
    unclosed: bool,
}

impl Record {
    #[inline]
    pub fn is_empty(&self, text: &str) -> bool {
        self.cells.iter().all(|cell| cell.read(text).is_empty())
    }

    /// The number of cells, without the empty ones at the end.
    pub fn filled_width(&self, text: &str) -> usize {
        let is_filled = |cell: &Extent| !cell.read(text).is_empty();
        self.cells
            .iter()
            .rposition(is_filled)
            .map_or(0, |at| at + 1)
    }

    pub fn check_quotes(&self) -> Result<()> {
        require!(
            !self.unclosed,
            Data,
            "line {} opens a quote that is never closed; close or remove it",
            self.line
        );
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    pub text: &'a str,
    pub delimiter: Delimiter,
    /// The byte offset at which the next record starts. `line` is that record's line, from 1.
    pub at: usize,
    pub line: usize,
    /// Whether a ruled line such as `-----` is skipped.
    pub skips_rules: bool,
}

impl Scanner<'_> {
    /// Reads the next record into `record`. Returns false at the end of the text.
    pub fn advance(&mut self, record: &mut Record) -> bool {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        if start >= bytes.len() {
            return false;
        }
        record.cells.clear();
        (record.start, record.line) = (start, self.line);
        (record.holds_rows, record.unclosed) = (false, false);
        let stop = memchr2(b'\n', b'"', &bytes[start..]).map_or(bytes.len(), |at| start + at);
        let end = if self.delimiter == Delimiter::Spaces {
            self.split_at_spaces(start, &mut record.cells)
        } else if bytes.get(stop) != Some(&b'"') {
            self.split(start..stop, &mut record.cells);
            stop
        } else {
            self.split_quoted(record)
        };
        record.last_line = self.line;
        (self.at, self.line) = (bytes.len().min(end + 1), self.line + 1);
        true
    }

    pub fn line_end(&self, from: usize) -> usize {
        memchr(b'\n', &self.text.as_bytes()[from..]).map_or(self.text.len(), |at| from + at)
    }

    fn separator(&self) -> u8 {
        match self.delimiter {
            Delimiter::Byte(byte) => byte,
            _ => b'\n',
        }
    }

    /// Cuts a line at every delimiter, eight bytes at a time, and takes quotes as text.
    pub fn split(&self, line: Range<usize>, cells: &mut Vec<Extent>) {
        const LOW_BITS: u64 = ONES * 0x7f;
        let (separator, mut start) = (self.separator(), line.start);
        let mut cut = |end: usize| {
            cells.push(Extent::new(start, end, false));
            start = end + 1;
        };
        let (words, rest) = self.text.as_bytes()[line.clone()].as_chunks::<8>();
        // One mask covers 64 bytes, so that the loop over its bits is seldom left and restarted.
        for (group, words) in words.chunks(8).enumerate() {
            let mut found = 0;
            for (index, &word) in words.iter().enumerate() {
                let word = u64::from_le_bytes(word) ^ (ONES * u64::from(separator));
                let zeros = !(((word & LOW_BITS) + LOW_BITS) | word | LOW_BITS);
                found |= ((zeros >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56) << (8 * index);
            }
            while found != 0 {
                cut(line.start + 64 * group + found.trailing_zeros() as usize);
                found &= found - 1;
            }
        }
        for (at, &byte) in (line.end - rest.len()..).zip(rest) {
            if byte == separator {
                cut(at);
            }
        }
        cut(line.end);
    }

    fn split_at_spaces(&self, mut start: usize, cells: &mut Vec<Extent>) -> usize {
        let line = &self.text.as_bytes()[..self.line_end(start)];
        let is_gap = |byte: &u8| matches!(byte, b' ' | b'\t');
        while let Some(gap) = line[start..].iter().position(|byte| !is_gap(byte)) {
            start += gap;
            let closing = (line[start] == b'"')
                .then(|| closing_quote(line, start))
                .flatten()
                .filter(|&quote| line.get(quote + 1).is_none_or(is_gap));
            let from = closing.unwrap_or(start);
            let end = line[from..].iter().position(is_gap);
            let end = end.map_or(line.len(), |length| from + length);
            cells.push(Extent::new(start, end, closing.is_some()));
            start = end;
        }
        line.len()
    }

    /// Cuts a record that has quotes, and returns its end.
    fn split_quoted(&mut self, record: &mut Record) -> usize {
        let (bytes, separator) = (self.text.as_bytes(), self.separator());
        let cell_end = |from: usize| {
            let is_end = |&byte: &u8| byte == separator || byte == b'\n';
            let length = bytes[from..].iter().position(is_end);
            length.map_or(bytes.len(), |length| from + length)
        };
        let (mut start, mut line_end) = (record.start, self.line_end(record.start));
        loop {
            let indent = bytes[start..].iter().take_while(|&&byte| byte == b' ');
            let opening = start + indent.count();
            let mut cell = None;
            if bytes.get(opening) == Some(&b'"') {
                let within = if opening == start {
                    bytes
                } else {
                    &bytes[..line_end]
                };
                cell = match closing_quote(within, opening) {
                    Some(closing) if closing < line_end => Some(cell_end(closing)),
                    _ if opening > start => None,
                    closing => self.span_lines(record, opening, closing).map(cell_end),
                }
                .map(|end| Extent::new(opening, end, true));
            }
            let cell = cell.unwrap_or_else(|| Extent::new(start, cell_end(start), false));
            record.cells.push(cell);
            let end = cell.range().end;
            if end > line_end {
                self.line += line_ends(&bytes[line_end..end]);
                line_end = self.line_end(end);
            }
            if end == line_end {
                return end;
            }
            start = end + 1;
        }
    }

    /// Where a quote that is still open at the end of its line closes, or `None` if it is stray.
    fn span_lines(
        &self,
        record: &mut Record,
        opening: usize,
        closing: Option<usize>,
    ) -> Option<usize> {
        let (bytes, separator) = (self.text.as_bytes(), self.separator());
        // Most programs that write tabs or bars never quote, and a comment is free text.
        let may_be_text = matches!(self.delimiter, Delimiter::TAB | Delimiter::BAR)
            || bytes[record.start] == b'#';
        let Some(closing) = closing else {
            record.unclosed |= !may_be_text;
            return None;
        };
        let end = self.line_end(closing);
        let cuts = |part: &[u8]| memchr_iter(separator, part).count();
        let row_cuts = record.cells.len() + cuts(&bytes[closing..end]);
        let mut lines = bytes[opening..end].split(|&byte| byte == b'\n');
        let own_cuts = record.cells.len() + lines.next().map_or(0, cuts);
        let holds_rows = own_cuts >= row_cuts && lines.any(|line| cuts(line) >= own_cuts);
        let after = self.text[closing + 1..end].trim_start_matches(' ');
        let ends_cell = after.bytes().next().is_none_or(|byte| byte == separator);
        let is_odd = || memchr_iter(b'"', &bytes[opening..end]).count() % 2 == 1;
        if (holds_rows && may_be_text) || (!ends_cell && (holds_rows || is_odd())) {
            record.unclosed |= !may_be_text;
            return None;
        }
        record.holds_rows |= holds_rows;
        Some(closing)
    }
}
