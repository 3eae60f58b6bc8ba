//! Finds the title, the header and the body of a table, and says so where that is ambiguous.

use super::cell_parser::CellParser;
use super::header::{Heading, tidy};
use super::records::{Record, Scanner};
use super::row_form::{RowForm, row_form};
use super::sample::{self, SAMPLE_ROWS, SampleRow, is_rule, usual_width};
use super::skipped_lines::{Omission, Omissions};
use super::title::{
    check_first_row, check_title, commented_header, is_dated_title, set_aside, title_rows,
    unnamed_column,
};
use super::{delimiter, footer};
use crate::engine::error::{Result, require};
use crate::engine::protocol::limits::MAX_MESSAGES;
use crate::engine::wording::count;
use crate::table::source::{Delimiter, TableFile, UnnamedColumn};

/// The most columns that a table may have, or with `--by-row` the most rows, text included.
const MAX_SERIES: usize = 10 * MAX_MESSAGES;

/// Where a table's header and body lie, and what its *series* are: its columns, or with `--by-row`
/// its rows. Each series has a cell at every position.
pub struct TableLayout<'a> {
    /// A scanner that stands at the first row of data.
    pub body: Scanner<'a>,
    pub form: RowForm<'a>,
    pub has_header: bool,
    /// Whether the first column holds R's row names, which are not a message.
    pub has_row_names: bool,
    pub headings: Vec<Heading>,
    /// The first rows of the body, or with `--by-row` the start of every row.
    pub sample: Vec<SampleRow<'a>>,
    /// The lines that were skipped above the body.
    pub omissions: Omissions,
    pub notices: Vec<String>,
}

impl<'a> TableLayout<'a> {
    pub fn find(text: &'a str, source: &TableFile, parser: CellParser<'a>) -> Result<Self> {
        let (mut omissions, mut notices) = (Omissions::default(), Vec::new());
        let start = open(text, source, parser, &mut omissions, &mut notices)?;
        let all = first_rows(start, source, parser)?;
        let mut form = row_form(&all, source.by_row, parser, start.delimiter);
        if let Some((end, lines)) = footer::find(start, &form, text.ends_with('\n')) {
            // The footer may have swayed what was learnt so far.
            let mut layout = Self::find(&text[..end], source, parser)?;
            layout.omissions.add(Omission::Footer, lines);
            return Ok(layout);
        }
        let (comments, mut rows): (Vec<SampleRow>, Vec<SampleRow>) =
            all.into_iter().partition(|row| form.is_comment_row(row));
        require!(
            !rows.is_empty(),
            Data,
            "it has no rows; give a table with at least one row of numbers"
        );
        let mut top = title_rows(&rows, &form, source);
        let may_extend = parser.has_later_rules() && !source.by_row && source.header != Some(false);
        let (mut units, mut unnamed) = (Vec::new(), None);
        if may_extend {
            units = set_aside(&mut rows, top, &form);
            unnamed = unnamed_column(&rows[top.saturating_sub(1)..], &form, source)?;
        }
        let header_sample = |top: usize| form.header_sample(&rows[top..]);
        let (is_short, has_row_names) = (unnamed.is_some(), unnamed == Some(UnnamedColumn::First));
        if is_short {
            top = top.max(1);
        } else if may_extend && source.skip.is_none() && is_dated_title(&header_sample(top)) {
            top += 1;
        }
        if rows.len() > top + 1 {
            check_first_row(start, &rows[top], &form)?;
        }
        let header_sample = header_sample(top);
        // A header that is not the table's first row: R's, or one in a comment, as numpy writes it.
        let raised = match is_short {
            true => Some((&rows[top - 1], usize::from(has_row_names), 0)),
            false => commented_header(&comments, &header_sample).filter(|_| may_extend),
        };
        let has_header = raised.is_some()
            || source
                .header
                .map_or_else(|| header_sample.has_header(&mut notices), Ok)?;
        let depth = match has_header && raised.is_none() {
            true if may_extend => header_sample.depth(),
            own => usize::from(own),
        };
        require!(
            header_sample.length > depth,
            Data,
            "it has a header but no numbers; add at least one row"
        );
        if top > 0 && !is_short && (!has_header || source.by_row) {
            check_title(&rows[top - 1..], &form, source)?;
        }
        let mut headings = header_sample.headings(depth);
        if let Some((row, first_column, first_cell)) = raised {
            let names = row.texts().skip(first_cell);
            for (heading, name) in headings[first_column..].iter_mut().zip(names) {
                heading.name = tidy(name);
            }
        }
        if !source.by_row {
            headings.resize(form.width, Heading::default());
        }
        let heads = if source.by_row { 0 } else { depth };
        let header_rows = rows[top..top + heads].iter().chain(&units);
        let header_rows: Vec<&SampleRow> = header_rows.chain(raised.map(|it| it.0)).collect();
        if has_row_names {
            notices.push(format!(
                "line {} is one name short, so the first column was read as row names; if it has a name, pass --unnamed last",
                rows[top - 1].line
            ));
        } else if let [first, .., last] = header_rows[..] {
            notices.push(format!(
                "read lines {} to {} as the header: names with their units or groups",
                first.line, last.last_line
            ));
        } else if !has_header && source.header.is_none() {
            notices.push(
                "found no header, so the messages are X1, X2…; if there is one, pass --header yes"
                    .into(),
            );
        }
        let first = &rows[top + heads];
        if may_extend && has_header && header_sample.has_only_dashes(heads) {
            notices.push(format!(
                "line {} has dashes for numbers, so its result is empty; if they are units, delete that line",
                first.line
            ));
        }
        let has_word = |row: &&SampleRow| may_extend && row.texts().any(|it| parser.is_text(it));
        form.header = Vec::from_iter(header_rows.iter().copied().filter(has_word).cloned());
        let (mut body, mut record) = (start, Record::default());
        while body.at < first.start && body.advance(&mut record) {
            record.check_quotes()?;
            if header_rows.iter().all(|row| row.line != record.line) {
                let reason = form.omission(&record, &body).unwrap_or(Omission::Title);
                omissions.add(reason, record.line..=record.last_line);
            } else if record.holds_rows {
                omissions.add_further_lines(&record);
            }
        }
        Ok(Self {
            body,
            sample: rows[top + heads..].to_vec(),
            form,
            has_header,
            has_row_names,
            headings,
            omissions,
            notices,
        })
    }
}

/// A scanner with the file's delimiter, past the lines to skip and without trailing blank lines.
fn open<'a>(
    text: &'a str,
    source: &TableFile,
    parser: CellParser,
    omissions: &mut Omissions,
    notices: &mut Vec<String>,
) -> Result<Scanner<'a>> {
    let mut start = Scanner {
        text,
        delimiter: Delimiter::Absent,
        at: 0,
        line: 1,
        skips_rules: parser.has_later_rules() && !source.missing.iter().any(|mark| is_rule(mark)),
    };
    start.text = &text[..start.line_end(text.trim_end().len())];
    let lines = start.text.split_inclusive('\n');
    for line in lines.take(source.skip.unwrap_or(0)) {
        (start.at, start.line) = (start.at + line.len(), start.line + 1);
    }
    let mut stated = source.delimiter;
    // Excel's way to state the delimiter.
    if let [b's', b'e', b'p', b'=', byte, b'\n', ..] = start.text.as_bytes()[start.at..] {
        (start.at, start.line) = (start.at + 6, start.line + 1);
        stated = stated.or(Some(Delimiter::Byte(byte)));
    }
    omissions.add(Omission::Skipped, 1..start.line);
    let (delimiter, notice) = match stated {
        Some(delimiter) => (delimiter, None),
        None => delimiter::detect(start, source.decimal, parser)?,
    };
    notices.extend(notice);
    Ok(Scanner { delimiter, ..start })
}

fn first_rows<'a>(
    start: Scanner<'a>,
    source: &TableFile,
    parser: CellParser,
) -> Result<Vec<SampleRow<'a>>> {
    let rows = match source.by_row {
        true => sample::take(start, MAX_SERIES + 1, SAMPLE_ROWS),
        false => sample::take(start, SAMPLE_ROWS, MAX_SERIES),
    };
    let series = match source.by_row {
        true => rows.len(),
        false => usual_width(&Vec::from_iter(&rows), parser, false),
    };
    require!(
        series <= MAX_SERIES,
        Data,
        "it has more than {} {}s; keep fewer, or change --by-row",
        count(MAX_SERIES),
        source.noun()
    );
    Ok(rows)
}
