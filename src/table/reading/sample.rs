//! The first rows of a file, from which its layout is learnt.

use std::borrow::Cow;

use itertools::Itertools;

use super::cell_parser::CellParser;
use super::records::{Record, Scanner};
use super::skipped_lines::Omission;
use crate::table::source::Delimiter;

pub const SAMPLE_ROWS: usize = 200;
/// The most lines starting with `#` that a sample takes on top of its rows.
const MAX_COMMENTS: usize = 5000;

/// One of the first rows of a file, cut into cells. Empty rows are not sampled.
#[derive(Clone, Debug)]
pub struct SampleRow<'a> {
    /// The row's first cells, which may be fewer than `width`.
    pub cells: Vec<Cow<'a, str>>,
    pub width: usize,
    /// The number of cells, without the empty ones at the end.
    pub filled_width: usize,
    pub start: usize,
    pub line: usize,
    pub last_line: usize,
    pub starts_quoted: bool,
    pub starts_with_hash: bool,
}

impl SampleRow<'_> {
    /// The cell in a column, from 0. It is empty past the row's end.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| &**cell)
    }

    pub fn has_number(&self, parser: CellParser) -> bool {
        self.texts().any(|cell| parser.is_number(cell))
    }

    /// Reads the whole row again, with a scanner of the text that it was sampled from.
    pub fn record(&self, mut scanner: Scanner) -> Record {
        let mut record = Record::default();
        (scanner.at, scanner.line) = (self.start, self.line);
        scanner.advance(&mut record);
        record
    }

    pub fn fits(&self, width: usize) -> bool {
        (self.filled_width..=self.width).contains(&width)
    }
}

pub fn starts_with_hash(record: &Record, text: &str) -> bool {
    text.as_bytes()[record.start..]
        .iter()
        .find(|&&byte| byte != b' ')
        == Some(&b'#')
}

/// Whether a line only rules off a header, as in Markdown, or is psql's count of the rows.
#[inline]
pub fn is_rule(line: &str) -> bool {
    let is_ruled = line.bytes().all(|byte| b"-=+|: \t".contains(&byte));
    let count = line
        .strip_prefix('(')
        .and_then(|rest| rest.split_once(" row"));
    (is_ruled && (line.contains("---") || line.contains("===")))
        || count.is_some_and(|(rows, end)| rows.parse::<u64>().is_ok() && matches!(end, ")" | "s)"))
}

/// Why the record that was just read is not a row, or `None` if it is one. A row may have nothing
/// but missing values, and `""` is how a table of one column writes an empty cell.
#[inline]
pub fn omission(record: &Record, scanner: &Scanner) -> Option<Omission> {
    let line = scanner.text[record.start..scanner.at].trim_ascii_end();
    let is_lone_cell = || scanner.delimiter == Delimiter::Absent && record.cells[0].quoted;
    match record.is_empty(scanner.text) {
        true => (!is_lone_cell()).then_some(Omission::Empty),
        false => (scanner.skips_rules && is_rule(line)).then_some(Omission::Rule),
    }
}

/// Samples up to `rows` rows, each with up to `columns` of its cells.
pub fn take<'a>(mut scanner: Scanner<'a>, rows: usize, columns: usize) -> Vec<SampleRow<'a>> {
    let (text, mut record) = (scanner.text, Record::default());
    let (mut sample, mut comments): (Vec<SampleRow>, usize) = (Vec::new(), 0);
    while sample.len() < rows + comments.min(MAX_COMMENTS) && scanner.advance(&mut record) {
        if let Some(reason) = omission(&record, &scanner) {
            // A rule counts as part of the row above, so a header stays next to its rows.
            if let (Omission::Rule, Some(above)) = (reason, sample.last_mut()) {
                above.last_line += 1;
            }
            continue;
        }
        let cells = record.cells.iter().take(columns);
        let row = SampleRow {
            cells: cells.map(|cell| cell.read(text)).collect(),
            width: record.cells.len(),
            filled_width: record.filled_width(text),
            start: record.start,
            line: record.line,
            last_line: record.last_line,
            starts_quoted: record.cells[0].quoted,
            starts_with_hash: starts_with_hash(&record, text),
        };
        comments += usize::from(row.starts_with_hash);
        sample.push(row);
    }
    sample
}

/// The commonest width of the rows, or the largest on a tie. If `is_trimmed`, the lines around
/// several rows of numbers and their header do not count, since they may outnumber them.
pub fn usual_width(rows: &[&SampleRow], parser: CellParser, is_trimmed: bool) -> usize {
    let mut numbered = rows.iter().positions(|row| row.has_number(parser));
    let rows = match (numbered.next(), numbered.next_back()) {
        (Some(first), Some(last)) if is_trimmed => &rows[first.saturating_sub(1)..=last],
        _ => rows,
    };
    let counts = rows.iter().map(|row| row.width).counts().into_iter();
    let commonest = counts.map(|(width, times)| (times, width)).max();
    commonest.map_or(0, |(_, width)| width)
}

/// The rows that do not start with `#`, or all rows if every row of numbers starts with `#`.
pub fn without_comments<'a, 'text>(
    rows: &'a [SampleRow<'text>],
    parser: CellParser,
) -> Vec<&'a SampleRow<'text>> {
    let sure = || rows.iter().filter(|row| !row.starts_with_hash);
    let has_digit = |cell: &str| cell.bytes().any(|byte| byte.is_ascii_digit());
    let has_numbers = sure().skip(1).any(|row| row.texts().any(has_digit))
        || sure().any(|row| row.texts().all(has_digit));
    match has_numbers && parser.has_later_rules() {
        true => sure().collect(),
        false => rows.iter().collect(),
    }
}
