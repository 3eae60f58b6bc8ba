//! Finds the remarks below a table's last row of numbers.

use std::ops::Range;

use itertools::Itertools;

use super::chunk::record_boundary;
use super::records::Scanner;
use super::row_form::RowForm;
use super::sample::{self, SampleRow};
use crate::files::text::line_ends;

/// How much of a file's end is searched, and how many cells of each line.
const FOOTER_BYTES: usize = 1 << 16;
const FOOTER_CELLS: usize = 1000;

/// The byte offset at which the footer starts and its lines, or `None` if the table has none.
pub fn find(start: Scanner, form: &RowForm, has_line_end: bool) -> Option<(usize, Range<usize>)> {
    let bytes = start.text.as_bytes();
    let line_start = |at: usize| memchr::memrchr(b'\n', &bytes[..at]).map_or(0, |end| end + 1);
    let rows_from = |at: usize, line: usize| {
        let mut rows = sample::take(Scanner { at, line, ..start }, FOOTER_BYTES, FOOTER_CELLS);
        rows.retain(|row| !form.is_comment_row(row));
        rows
    };
    // Most files end in a row, and are spared the search for a record's start.
    let last_line = || rows_from(line_start(bytes.len()), 0);
    if !form.parser.has_later_rules() || last_line().iter().any(|row| is_data(row, form)) {
        return None;
    }
    let at = record_boundary(start, line_start(bytes.len().saturating_sub(FOOTER_BYTES)));
    let rows = rows_from(at, start.line + line_ends(&bytes[start.at..at]));
    let last_data = rows.iter().rposition(|row| is_data(row, form))?;
    let (last, rest) = (rows.last()?, &rows[last_data..]);
    let is_prose = |row: &SampleRow| row.cell(0).split_whitespace().count() > 2;
    let has_prose = rest[1..].iter().any(is_prose);
    // A file that was cut off ends in a line's first word, or without a line end.
    let is_whole = has_line_end && start.text[last.start..].trim().contains(' ');
    // A line that may be a row does not open the footer: one with a label and no values, one with
    // a stray delimiter, or one that was cut off.
    let (_, first) = rest.iter().tuple_windows().find(|(above, row)| {
        let (parser, label, has_gap) = (form.parser, row.cell(0), row.line > above.last_line + 1);
        let is_misplaced = form.least > 1 && form.numeric.contains(&0) && parser.is_text(label);
        let is_unlike_a_row = match row.fits(form.least) {
            true if form.is_spaced() => is_misplaced || has_gap,
            true => row.filled_width == 1 && (is_misplaced || (has_gap && has_prose)),
            false if is_misplaced || has_gap => true,
            false => (is_whole || row.line < last.line) && !row.has_number(parser),
        };
        let mut words = row.texts().flat_map(str::split_whitespace);
        words.any(|word| parser.is_text(word) && !word.contains(char::is_numeric))
            && !label.starts_with('"')
            && (is_unlike_a_row || label.ends_with(':') || label.contains(": "))
    })?;
    Some((first.start, first.line..last.last_line + 1))
}

/// Whether a line holds a table's values. A sentence may have a number in it, but has more words.
fn is_data(row: &SampleRow, form: &RowForm) -> bool {
    let cells: Vec<&str> = match form.has_columns(row) && !form.numeric.is_empty() {
        true => form.numeric.iter().map(|&at| row.cell(at)).collect(),
        false => row.texts().flat_map(str::split_whitespace).collect(),
    };
    let words = cells.iter().filter(|it| form.parser.is_text(it)).count();
    let values = cells.iter().filter(|it| !it.is_empty()).count() - words;
    values > 0 && (values >= words || (form.has_columns(row) && !form.is_spaced()))
}
