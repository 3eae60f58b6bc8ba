//! A table's text, cut into cells.

use itertools::Itertools;

use super::{DecimalMark, TableFile};
use crate::error::{Result, Subject, require};
use crate::files::read::line_ends;
use crate::progress::Progress;
use crate::protocol::limits::MAX_DATABASE;
use crate::wording::count;

/// A tie goes to the first, since commas may be decimal marks.
const DELIMITERS: [u8; 4] = *b"\t;|,";
const SAMPLE_ROWS: usize = 200;

/// Every cell of the rows that are not empty, trimmed, in one buffer.
pub struct Grid {
    pub delimiter: u8,
    text: String,
    /// Cell i is `text[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<u32>,
    /// Row r has the cells from `first_cells[r]` to `first_cells[r + 1]`.
    first_cells: Vec<u32>,
    lines: Vec<u32>,
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes())
}

/// The commonest count, or the largest of several, and how often it occurs.
pub fn commonest(counts: impl Iterator<Item = usize>) -> (usize, usize) {
    counts
        .counts()
        .into_iter()
        .max_by_key(|&(count, times)| (times, count))
        .unwrap_or((0, 0))
}

/// The delimiter that cuts the most rows into equally many cells.
fn detect_delimiter(text: &str, decimal: Option<DecimalMark>) -> u8 {
    let sample = &text[..(0..=text.len().min(1 << 22))
        .rfind(|&end| text.is_char_boundary(end))
        .unwrap_or(0)];
    let score = |delimiter: u8| {
        if delimiter == b',' && decimal == Some(DecimalMark::Comma) && !sample.contains('"') {
            return 0;
        }
        let rows = reader(sample, delimiter).into_records().flatten();
        let rows = rows
            .filter(|row| row.iter().any(|cell| !cell.trim().is_empty()))
            .take(SAMPLE_ROWS);
        let (width, times) = commonest(rows.map(|row| row.len()));
        if width > 1 { times } else { 0 }
    };
    let scores = DELIMITERS.map(|delimiter| (score(delimiter), delimiter));
    // With one column, cut at a byte that the text cannot hold.
    scores
        .into_iter()
        .rev()
        .filter(|(score, _)| *score > 0)
        .max_by_key(|(score, _)| *score)
        .map_or(0, |best| best.1)
}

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
    // After a space, the reader takes quotes as part of the cell.
    bare.strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .map_or(bare, str::trim)
}

impl Grid {
    /// Takes the text so as to free it before the numbers are read.
    pub fn read(whole: String, source: &TableFile, progress: &Progress) -> Result<Self> {
        let mut line = source.skip.unwrap_or(0);
        let mut text = &whole[whole
            .split_inclusive('\n')
            .take(line)
            .map(str::len)
            .sum::<usize>()..];
        // Excel's way to state the delimiter.
        let delimiter = match text.as_bytes() {
            [b's', b'e', b'p', b'=', delimiter, b'\n', ..] => {
                (text, line) = (&text[6..], line + 1);
                *delimiter
            }
            _ => detect_delimiter(text, source.decimal),
        };
        let mut grid = Self {
            delimiter,
            text: String::with_capacity(text.len()),
            bounds: vec![0],
            first_cells: vec![0],
            lines: Vec::new(),
        };
        let (mut reader, mut record, mut start) =
            (reader(text, delimiter), csv::StringRecord::new(), 0);
        while reader
            .read_record(&mut record)
            .map_err(|error| Subject::Data.error(error.to_string()))?
        {
            let end = reader.position().byte() as usize;
            let raw = &text.as_bytes()[start..end];
            let (blank_lines, spanned) = (
                raw.iter().take_while(|&&byte| byte == b'\n').count(),
                line_ends(raw),
            );
            let first_line = line + blank_lines + 1;
            require!(
                spanned <= blank_lines + 1
                    || raw.iter().filter(|&&byte| byte == b'"').count() % 2 == 0,
                Data,
                "line {first_line} opens a quote that is never closed; close or remove it"
            );
            require!(
                grid.bounds.len() + record.len() <= MAX_DATABASE + 1,
                Data,
                "it has more than {} cells, which is the limit; split it",
                count(MAX_DATABASE)
            );
            grid.push(&record, first_line);
            (start, line) = (end, line + spanned);
            if grid.rows().is_multiple_of(1024) {
                progress.report("Reading the table", end, text.len())?;
            }
        }
        require!(
            grid.rows() > 0,
            Data,
            "it has no rows; give a table with at least one row of numbers"
        );
        Ok(grid)
    }

    fn push(&mut self, record: &csv::StringRecord, line: usize) {
        let (length, cells) = (self.text.len(), self.bounds.len());
        for cell in record {
            self.text.push_str(trimmed(cell));
            self.bounds.push(self.text.len() as u32);
        }
        if self.text.len() == length {
            return self.bounds.truncate(cells);
        }
        self.first_cells.push(self.bounds.len() as u32 - 1);
        self.lines.push(line as u32);
    }

    pub fn rows(&self) -> usize {
        self.lines.len()
    }

    /// The row's line in the file, from 1.
    pub fn line(&self, row: usize) -> usize {
        self.lines[row] as usize
    }

    pub fn width(&self, row: usize) -> usize {
        (self.first_cells[row + 1] - self.first_cells[row]) as usize
    }

    /// The row's width without the empty cells at its end.
    pub fn filled_width(&self, row: usize) -> usize {
        (0..self.width(row))
            .rfind(|&column| !self.cell(row, column).is_empty())
            .map_or(0, |last| last + 1)
    }

    /// Empty past the row's end.
    #[inline]
    pub fn cell(&self, row: usize, column: usize) -> &str {
        if column >= self.width(row) {
            return "";
        }
        let cell = self.first_cells[row] as usize + column;
        &self.text[self.bounds[cell] as usize..self.bounds[cell + 1] as usize]
    }
}
