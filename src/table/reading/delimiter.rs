//! Finds what stands between a file's cells.

use super::cell_parser::CellParser;
use super::records::Scanner;
use super::sample::{self, SAMPLE_ROWS, SampleRow, usual_width, without_comments};
use crate::engine::error::{Result, require};
use crate::table::source::{DecimalMark, Delimiter};
use crate::text::charset::quoted;

/// The delimiters to try. A tie goes to the earlier one, since commas may be decimal marks.
const CANDIDATES: [Delimiter; 4] = [
    Delimiter::TAB,
    Delimiter::SEMICOLON,
    Delimiter::BAR,
    Delimiter::COMMA,
];
const SAMPLE_BYTES: usize = 1 << 22;

/// The first rows, as one delimiter cuts them.
struct DelimiterTrial<'a> {
    delimiter: Delimiter,
    rows: Vec<SampleRow<'a>>,
    width: usize,
    /// How many rows have the usual `width`.
    regular: usize,
}

impl<'a> DelimiterTrial<'a> {
    fn new(start: Scanner<'a>, delimiter: Delimiter, parser: CellParser, is_trimmed: bool) -> Self {
        let sample = sample::take(Scanner { delimiter, ..start }, SAMPLE_ROWS, SAMPLE_ROWS);
        let rows = without_comments(&sample, parser);
        let width = usual_width(&rows, parser, is_trimmed);
        Self {
            delimiter,
            width,
            regular: rows.iter().filter(|row| row.width == width).count(),
            rows: rows.into_iter().cloned().collect(),
        }
    }

    /// The cells of the rows of the usual width, except for a first row that may be a header.
    fn cells(&self) -> impl Iterator<Item = &str> {
        let rows = self.rows.iter().skip(usize::from(self.rows.len() > 1));
        rows.filter(|row| row.width == self.width)
            .flat_map(SampleRow::texts)
    }
}

/// The delimiter that cuts the most rows into equally many cells, and a notice if it is in doubt.
pub fn detect(
    start: Scanner,
    decimal: Option<DecimalMark>,
    parser: CellParser,
) -> Result<(Delimiter, Option<String>)> {
    let end =
        (start.at + SAMPLE_BYTES..start.text.len()).find(|&at| start.text.is_char_boundary(at));
    let start = Scanner {
        text: &start.text[..end.unwrap_or(start.text.len())],
        ..start
    };
    let commas_are_marks =
        decimal == Some(DecimalMark::Comma) && !start.text[start.at..].contains('"');
    let spaces = DelimiterTrial::new(start, Delimiter::Spaces, parser, false);
    let has_numbers = |trial: &DelimiterTrial| trial.cells().any(|cell| parser.is_number(cell));
    // Trim only if spaces find no numbers, or titles such as "Sales, 2024" would pass for the table.
    let is_trimmed = parser.has_later_rules() && !has_numbers(&spaces);
    let best = CANDIDATES
        .into_iter()
        .rev()
        .filter(|&delimiter| !(commas_are_marks && delimiter == Delimiter::COMMA))
        .map(|delimiter| DelimiterTrial::new(start, delimiter, parser, is_trimmed))
        .filter(|trial| trial.width > 1)
        .max_by_key(|trial| trial.regular);
    let has_text = |trial: &DelimiterTrial| trial.cells().any(|cell| parser.is_text(cell));
    let is_wordy = |trial: &DelimiterTrial| {
        let has_word = |row: &&SampleRow| row.texts().any(|cell| parser.is_text(cell));
        trial.rows.iter().rev().take(1).any(|row| has_word(&row))
            && 2 * trial.rows.iter().filter(has_word).count() > trial.rows.len()
    };
    let may_be_spaces = spaces.width > 1 && has_numbers(&spaces);
    let Some(best) = best else {
        return match may_be_spaces {
            true => spaces_or_one_column(&spaces, start, parser),
            false => Ok((Delimiter::Absent, None)),
        };
    };
    let is_loose =
        |cell: &str| cell.starts_with([',', ';', '|']) || cell.ends_with([',', ';', '|']);
    let spaces_win = may_be_spaces
        && parser.has_later_rules()
        && spaces.regular >= best.regular
        && !spaces.cells().any(is_loose)
        && (!has_numbers(&best) || (is_wordy(&best) && !has_text(&spaces)));
    Ok((if spaces_win { spaces } else { best }.delimiter, None))
}

/// Decides whether spaces are the delimiter: `34 172` may be two cells or one number.
fn spaces_or_one_column(
    spaces: &DelimiterTrial,
    start: Scanner,
    parser: CellParser,
) -> Result<(Delimiter, Option<String>)> {
    let numbers = |row: &SampleRow| row.texts().filter(|it| parser.is_number(it)).count();
    let whole = |row: &SampleRow| start.text[row.start..start.line_end(row.start)].trim();
    let first = spaces.rows.iter().position(|row| numbers(row) > 0);
    let (above, body) = spaces.rows.split_at(first.unwrap_or(0));
    // A title such as "Sales 2024" may come first.
    let mut spaced = body.iter().filter(|row| row.width > 1);
    let is_one_number = |row: &SampleRow| parser.is_number(whole(row));
    let lone = usize::from(above.is_empty() && spaced.clone().count() > 1);
    if !spaced.clone().skip(lone).all(is_one_number) {
        let found = match parser.has_later_rules() {
            true => Delimiter::Spaces,
            false => Delimiter::Absent,
        };
        return Ok((found, None));
    }
    let header = above.last();
    let is_regular = body
        .iter()
        .chain(header)
        .all(|row| row.width == spaces.width);
    let Some(row) = spaced.rfind(|row| is_regular && numbers(row) > 1) else {
        return Ok((Delimiter::Absent, None));
    };
    let (example, width) = (quoted(whole(row)), spaces.width);
    if !parser.has_later_rules() {
        let notice =
            format!("read {example} as one number; if it is {width} cells, pass --delimiter space");
        return Ok((Delimiter::Absent, Some(notice)));
    }
    if !is_one_number(&body[0]) {
        return Ok((Delimiter::Spaces, None));
    }
    require!(
        header.is_some(),
        Data,
        "line {} has {example}, which may be {width} cells or one number; pass --delimiter space or --delimiter none",
        row.line
    );
    let notice =
        format!("read {example} as {width} cells; if it is one number, pass --delimiter none");
    Ok((Delimiter::Spaces, Some(notice)))
}
