//! The lines above a table's first full row: a title, or a header of another width.

use itertools::Itertools;

use super::header::{HeaderSample, MAX_DEPTH};
use super::records::Scanner;
use super::row_form::RowForm;
use super::sample::SampleRow;
use crate::engine::error::{Result, refuse, require};
use crate::engine::wording::counted;
use crate::table::source::{Delimiter, TableFile, UnnamedColumn};

/// How many of the first rows are a title.
pub fn title_rows(rows: &[SampleRow], form: &RowForm, source: &TableFile) -> usize {
    if source.skip.is_some() {
        return 0;
    }
    let (parser, width) = (form.parser, form.least);
    let is_title = |(row, next): &(&SampleRow, &SampleRow)| {
        let alone = row.filled_width == 1 && (width > 1 || next.line > row.last_line + 1);
        parser.is_text(row.cell(0)) && (alone || row.width < width)
    };
    let plain = rows.iter().tuple_windows().take_while(is_title).count();
    // Above the last row of names, any line that does not fit is a title too.
    let words = |row: &SampleRow| {
        let cells = form.numeric.iter().map(|&column| row.cell(column));
        cells.filter(|cell| parser.is_text(cell)).count()
    };
    let is_data =
        |row: &SampleRow| form.has_columns(row) && 2 * words(row) < form.numeric.len().max(1);
    let is_names = |row: &SampleRow| row.fits(width) && words(row) == form.numeric.len();
    let above_data = &rows[..rows.iter().position(is_data).unwrap_or(rows.len())];
    let names = above_data.iter().rposition(is_names).unwrap_or(0);
    let misfit = rows[..names].iter().rposition(|row| !row.fits(width));
    match misfit {
        Some(last) if parser.has_later_rules() => plain.max(last + 1),
        _ => plain,
    }
}

/// Takes out of the sample what would spoil it below a header at `top`: the header's later copies,
/// and lines of units that are too short to tell their columns. Returns the lines of units.
pub fn set_aside<'a>(
    rows: &mut Vec<SampleRow<'a>>,
    top: usize,
    form: &RowForm,
) -> Vec<SampleRow<'a>> {
    let parser = form.parser;
    let header = rows[top..].iter().take_while(|row| !row.has_number(parser));
    let header: Vec<SampleRow> = header.take(MAX_DEPTH).cloned().collect();
    let is_units = |row: &&SampleRow| {
        let is_above_numbers = form.numeric.iter().any(|&at| parser.is_text(row.cell(at)));
        row.width < form.least && (is_above_numbers || form.is_spaced())
    };
    let units: Vec<SampleRow> = header.iter().skip(1).filter(is_units).cloned().collect();
    // How many of the header's rows have just been repeated.
    let mut repeated = 0;
    rows.retain(|row| {
        let repeats = |at: &usize| {
            (header.get(*at)).is_some_and(|it| it.line < row.line && it.cells == row.cells)
        };
        repeated = [0, repeated]
            .into_iter()
            .find(repeats)
            .map_or(0, |at| at + 1);
        repeated == 0 && units.iter().all(|it| it.line != row.line)
    });
    units
}

/// Whether the first row is a title such as `Sales,2024`, with the header below it.
pub fn is_dated_title(header_sample: &HeaderSample) -> bool {
    let (first, parser) = (&header_sample.rows[0], header_sample.parser);
    let numbers = first.texts().filter(|cell| parser.is_number(cell));
    let is_name = |cell: &str| parser.is_text(cell);
    parser.is_text(first.cell(0))
        && numbers.count() == 1
        && header_sample.is_labels(1)
        && header_sample.rows[1]
            .texts()
            .take(header_sample.series)
            .all(is_name)
}

/// The column that lacks a name, if the first row is a header that is one name short.
///
/// It is the first where that holds row names, as R's `write.table` leaves it. Dates or other
/// numbers may as well be data, so the user must say.
pub fn unnamed_column(
    rows: &[SampleRow],
    form: &RowForm,
    source: &TableFile,
) -> Result<Option<UnnamedColumn>> {
    let [header, body @ ..] = rows else {
        return Ok(None);
    };
    let (parser, names) = (form.parser, || body.iter().map(|row| row.cell(0)));
    let counts_from = |first: usize| {
        let mut numbered = names().zip(first..);
        body.len() > 1 && numbered.all(|(name, at)| name.parse() == Ok(at))
    };
    let counts = counts_from(0) || counts_from(1);
    let are_labels = body.iter().all(|row| row.starts_quoted)
        || names().all(|name| parser.is_text(name))
        || counts;
    let are_labels = are_labels && names().all_unique();
    let is_data = |row: &SampleRow| row.texts().skip(1).any(|cell| !parser.is_text(cell));
    let below = form.header_sample(body);
    let is_headless = || source.header.is_none() && below.has_header(&mut Vec::new()) == Ok(false);
    let is_short = header.width + 1 == form.least
        && header.texts().all(|name| parser.is_text(name))
        && (body.first()).is_some_and(|row| row.line == header.last_line + 1 && is_data(row))
        && match header.width {
            1 => header.starts_quoted && are_labels,
            _ => are_labels || is_headless(),
        };
    let is_from_r =
        matches!(form.delimiter, Delimiter::TAB | Delimiter::Spaces) || header.starts_quoted;
    let are_dates = names().all(|name| name.starts_with(|first: char| first.is_ascii_digit()));
    let are_row_names = are_labels && (is_from_r || counts || !are_dates);
    require!(
        !is_short || are_row_names || source.unnamed.is_some(),
        Data,
        "line {} is one name short; pass --unnamed first if the first column has no name, --unnamed last if the last has none, or --skip {0} if it is a title",
        header.line
    );
    Ok(is_short.then(|| source.unnamed.unwrap_or(UnnamedColumn::First)))
}

/// Finds a comment just above the first row of numbers that names every column. Returns it with
/// the first column that it names and the first of its cells that is a name, both from 0.
pub fn commented_header<'a, 'text>(
    comments: &'a [SampleRow<'text>],
    header_sample: &HeaderSample,
) -> Option<(&'a SampleRow<'text>, usize, usize)> {
    let (first, parser) = (&header_sample.rows[0], header_sample.parser);
    let comment = comments.iter().rfind(|row| row.line < first.line)?;
    let hash = usize::from(comment.cell(0) == "#" && comment.filled_width > header_sample.series);
    let names_all = comment.filled_width == header_sample.series + hash
        && (header_sample.series == 1 || comment.texts().skip(1).any(|it| parser.is_text(it)));
    let is_data = header_sample.has_header(&mut Vec::new()) == Ok(false);
    (names_all && is_data).then_some((comment, 0, hash))
}

/// Refuses a first row that does not fit the table. A stray quote explains that better than a title.
pub fn check_first_row(start: Scanner, row: &SampleRow, form: &RowForm) -> Result<()> {
    if form.has_columns(row) {
        return Ok(());
    }
    row.record(start).check_quotes()?;
    refuse!(
        Data,
        "line {} has {} where the others have {}; fix that line, or pass --skip {0} if it is a title",
        row.line,
        counted(row.width, "cell"),
        form.least
    )
}

/// Refuses a title that could also be a header or a row of data, when no header row follows it.
pub fn check_title(rows: &[SampleRow], form: &RowForm, source: &TableFile) -> Result<()> {
    let (title, first, width) = (&rows[0], &rows[1], form.least);
    let line = title.line;
    if first.line > line + 1 {
        return Ok(());
    }
    require!(
        !(form.delimiter == Delimiter::COMMA
            && (width, title.width) == (2, 1)
            && source.decimal.is_none()),
        Data,
        "line {line} may head one column with decimal commas, or be a title above two; pass --decimal comma or --skip {line}"
    );
    require!(
        title.filled_width == 1 && (title.width < width || !form.parser.is_text(first.cell(0))),
        Data,
        "line {line} does not fill the table's {width} columns; fill it in, or pass --skip {line} if it is a title"
    );
    Ok(())
}
