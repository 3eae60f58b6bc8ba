//! What a row of the table looks like, and so which lines are not rows.

use super::cell_parser::CellParser;
use super::header::HeaderSample;
use super::sample::{SAMPLE_ROWS, SampleRow, usual_width, without_comments};
use crate::engine::error::{Error, Subject};
use crate::engine::wording::counted;
use crate::table::source::Delimiter;

pub struct RowForm<'a> {
    pub parser: CellParser<'a>,
    pub delimiter: Delimiter,
    /// The fewest cells that a row may have. Any cell past the first `width` must be empty.
    pub least: usize,
    pub width: usize,
    /// The columns that hold numbers in the sample.
    pub numeric: Vec<usize>,
}

impl RowForm<'_> {
    /// Whether a line that starts with `#` is a comment, and not a row that starts `#1` or `#N/A`.
    pub fn is_comment<T: AsRef<str>>(&self, fits: bool, cell: impl Fn(usize) -> T) -> bool {
        let is_out_of_place = |&column: &usize| {
            let cell = cell(column);
            let is_sheet_error =
                cell.as_ref().ends_with(['!', '?']) && !cell.as_ref().contains(' ');
            self.parser.is_text(cell.as_ref()) && !is_sheet_error
        };
        self.parser.is_current() && (!fits || self.numeric.iter().any(is_out_of_place))
    }

    pub fn ragged(&self, line: usize, cells: usize) -> Error {
        Subject::Data.error(format!(
            "line {line} has {} where the others have {}; fix that line, or start it with # to leave it out",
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
    let rows: Vec<&SampleRow> = match parser.is_current() {
        true => without_comments(sample),
        false => sample.iter().collect(),
    };
    let (usual, _) = usual_width(rows.iter().copied().take(SAMPLE_ROWS));
    let regular = || rows.iter().copied().filter(|row| row.width == usual);
    // A header that starts with # may name columns that are empty.
    let widths = sample.iter().filter(|row| row.width == usual);
    let least = widths.map(|row| row.filled_width).max().unwrap_or(0);
    let least = least.max(1);
    let has_no_number = |row: &&SampleRow| !row.texts().any(|cell| parser.is_number(cell));
    let data: Vec<SampleRow> = match by_row {
        true => Vec::new(),
        false => regular().skip_while(has_no_number).cloned().collect(),
    };
    let header_sample = HeaderSample {
        rows: &data,
        width: if by_row { 0 } else { least },
        by_row: false,
        parser,
    };
    // A column that is empty in the sample may fill further down, unless some row ends before it.
    let is_open = !by_row && rows.iter().all(|row| !(least..usual).contains(&row.width));
    RowForm {
        parser,
        delimiter,
        least,
        width: if is_open { usual } else { least },
        numeric: header_sample.numeric(0),
    }
}
