//! What a row of the table looks like, and so which lines are not rows.

use super::cell_parser::CellParser;
use super::header::HeaderSample;
use super::records::{Record, Scanner};
use super::sample::{
    self, SAMPLE_ROWS, SampleRow, starts_with_hash, usual_width, without_comments,
};
use super::skipped_lines::Omission;
use crate::engine::error::{Error, Subject};
use crate::engine::wording::counted;
use crate::table::source::Delimiter;

pub struct RowForm<'a> {
    pub parser: CellParser<'a>,
    pub delimiter: Delimiter,
    pub by_row: bool,
    /// The fewest cells that a row may have. Any cell past the first `width` must be empty.
    pub least: usize,
    pub width: usize,
    /// The columns that hold numbers in the sample.
    pub numeric: Vec<usize>,
    /// The header's rows that have words, which a long table may repeat.
    pub header: Vec<SampleRow<'a>>,
}

impl RowForm<'_> {
    /// Whether a line that starts with `#` is a comment, and not a row that starts `#1` or `#N/A`.
    fn is_comment<T: AsRef<str>>(&self, fits: bool, cell: impl Fn(usize) -> T) -> bool {
        let is_out_of_place = |&column: &usize| {
            let cell = cell(column);
            let is_sheet_error =
                cell.as_ref().ends_with(['!', '?']) && !cell.as_ref().contains(' ');
            self.parser.is_text(cell.as_ref()) && !is_sheet_error
        };
        self.parser.has_later_rules() && (!fits || self.numeric.iter().any(is_out_of_place))
    }

    /// Whether a sampled row has the table's columns, with or without a remark after them.
    pub fn has_columns(&self, row: &SampleRow) -> bool {
        let fits = row.width >= self.least && row.filled_width <= self.width;
        fits || self.has_remark(row.width, |at| row.cell(at))
    }

    pub fn is_comment_row(&self, row: &SampleRow) -> bool {
        row.starts_with_hash && self.is_comment(row.fits(self.least), |at| row.cell(at))
    }

    #[inline]
    pub fn fits(&self, record: &Record, text: &str) -> bool {
        let cells = record.cells.len();
        cells >= self.least && (cells <= self.width || record.filled_width(text) <= self.width)
    }

    /// Why the record that was just read gives no row, or `None` if it should give one.
    #[inline]
    pub fn omission(&self, record: &Record, scanner: &Scanner) -> Option<Omission> {
        let text = scanner.text;
        let cell = |column: usize| record.cells[column].read(text);
        let repeats = |row: &SampleRow| {
            row.cell(0) == cell(0) && (0..record.cells.len()).map(cell).eq(row.texts())
        };
        sample::omission(record, scanner).or_else(|| {
            if starts_with_hash(record, text) && self.is_comment(self.fits(record, text), cell) {
                return Some(Omission::Comment);
            }
            self.header.iter().any(repeats).then_some(Omission::Repeat)
        })
    }

    pub fn header_sample<'a>(&'a self, rows: &'a [SampleRow]) -> HeaderSample<'a> {
        HeaderSample {
            rows,
            series: if self.by_row { rows.len() } else { self.least },
            length: if self.by_row { self.least } else { rows.len() },
            by_row: self.by_row,
            parser: self.parser,
        }
    }

    pub fn is_spaced(&self) -> bool {
        self.delimiter == Delimiter::Spaces
    }

    /// Whether a line of `cells` cells is a row with words after it, such as `Provisional`. Only a
    /// table laid out with spaces has those, and a label with a space in it must not pass for one.
    #[inline]
    pub fn has_remark<T: AsRef<str>>(&self, cells: usize, cell: impl Fn(usize) -> T) -> bool {
        let mut values = self.numeric.iter().copied().chain([self.least - 1]);
        self.is_spaced()
            && cells > self.width
            && (self.width..cells).all(|at| self.parser.is_text(cell(at).as_ref()))
            && !values.any(|at| self.parser.is_word(cell(at).as_ref()))
    }

    pub fn ragged(&self, line: usize, cells: usize) -> Error {
        let cure = match cells < self.least {
            true => "write NA for each cell that it lacks",
            false => "put quotes around a cell that was cut in two",
        };
        Subject::Data.error(format!(
            "line {line} has {} where the others have {}; {cure}, or start it with # if it is not a row",
            counted(cells, "cell"),
            self.least
        ))
    }
}

pub fn row_form<'a>(
    sample: &[SampleRow],
    by_row: bool,
    parser: CellParser<'a>,
    delimiter: Delimiter,
) -> RowForm<'a> {
    let rows = without_comments(sample, parser);
    let first_rows = &rows[..rows.len().min(SAMPLE_ROWS)];
    let mut usual = usual_width(first_rows, parser, parser.has_later_rules());
    let of_width = |width: usize| rows.iter().filter(move |row| row.width == width);
    // Most rows may have a remark after them, which no header names and some rows lack.
    if delimiter == Delimiter::Spaces
        && of_width(usual).all(|row| row.has_number(parser))
        && let Some(row) = of_width(usual).next_back()
        && let Some(last) = row.cells.iter().rposition(|cell| !parser.is_word(cell))
        && of_width(last + 1).count() > 1
        && of_width(last + 1).any(|row| row.has_number(parser))
    {
        usual = last + 1;
    }
    // A header that starts with # may name columns that are empty.
    let widths = sample.iter().filter(|row| row.width == usual);
    let least = widths.map(|row| row.filled_width).max().unwrap_or(0);
    let least = least.max(1);
    // A column that is empty in the sample may fill further down, unless some row ends before it.
    let is_open = !by_row && rows.iter().all(|row| !(least..usual).contains(&row.width));
    let mut form = RowForm {
        parser,
        delimiter,
        by_row,
        least,
        width: if is_open { usual } else { least },
        numeric: Vec::new(),
        header: Vec::new(),
    };
    if !by_row {
        let data = of_width(usual).skip_while(|row| !row.has_number(parser));
        let data: Vec<SampleRow> = data.copied().cloned().collect();
        form.numeric = form.header_sample(&data).numeric(0);
    }
    form
}
