//! Reads every row of a table, on all cores.
//!
//! The text is cut into stretches by its size alone, so nothing depends on the number of threads.

use memchr::{memchr, memrchr};
use rayon::prelude::*;

use super::omissions::{Omission, Omissions};
use super::outline::Outline;
use super::records::{Extent, Record, Scanner};
use super::row_form::RowForm;
use super::sample::{is_row, starts_with_hash};
use super::series::{Gatherer, Series, Spot, Survey};
use super::source::{DecimalMark, Delimiter};
use crate::error::{Result, require};
use crate::files::text::line_ends;
use crate::progress::Progress;
use crate::protocol::limits::MAX_DATABASE;
use crate::story::labels::Texts;
use crate::wording::count;

pub const TASK: &str = "Reading the table";
/// Tests cut small tables into many stretches.
const STRETCH_BYTES: usize = if cfg!(test) { 1 } else { 1 << 20 };
/// A stretch keeps a survey for each column, which must stay small beside its text.
const STRETCH_BYTES_PER_COLUMN: usize = if cfg!(test) { 8 } else { 4096 };
/// Rows are cut first, then read column by column, which suits the cache and the branch predictor.
const ROWS_AT_ONCE: usize = if cfg!(test) { 2 } else { 64 };

pub struct Body {
    pub series: Vec<Series>,
    pub length: usize,
    /// The cells of the series that were to be kept.
    pub kept: Vec<Texts>,
    pub omissions: Omissions,
}

/// Whole records of the text, up to `end`.
struct Stretch<'a> {
    start: Scanner<'a>,
    end: usize,
    /// The most rows that it can hold.
    room: usize,
}

/// What a stretch held, besides its numbers.
struct Yield {
    rows: usize,
    surveys: Vec<Survey>,
    kept: Vec<Texts>,
    omissions: Omissions,
}

/// Reads each series with its decimal mark.
pub fn read(
    outline: &Outline,
    marks: &[DecimalMark],
    keep: &[usize],
    progress: &Progress,
) -> Result<Body> {
    match outline.by_row {
        true => read_by_row(outline, marks, keep, progress),
        false => read_by_column(outline, marks, keep, progress),
    }
}

fn check_cells(rows: usize, width: usize) -> Result<()> {
    require!(
        rows.saturating_mul(width) <= MAX_DATABASE,
        Data,
        "it has more than {} cells, which is the limit; split it",
        count(MAX_DATABASE)
    );
    Ok(())
}

/// Hands over each row of a stretch, and counts its other lines.
fn each_row(stretch: &Stretch, form: &RowForm, mut take: impl FnMut(&Record)) -> Result<Omissions> {
    let (mut scanner, text) = (stretch.start, stretch.start.text);
    let (mut record, mut omissions) = (Record::default(), Omissions::default());
    let fits = |record: &Record| {
        let cells = record.cells.len();
        cells >= form.least && (cells <= form.width || record.filled_width(text) <= form.width)
    };
    while scanner.at < stretch.end && scanner.advance(&mut record) {
        record.check_quotes()?;
        let lines = record.line..=record.last_line;
        let cell = |column: usize| record.cells[column].read(text);
        if !is_row(&record, &scanner) {
            omissions.add(Omission::Empty, lines);
            continue;
        }
        if starts_with_hash(&record, text) && form.is_comment(fits(&record), cell) {
            omissions.add(Omission::Comment, lines);
            continue;
        }
        // Between tabs, ditto marks in two cells are no pair of quotes.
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

/// The end of the first record that reaches the end of a line. Only a line with a quote can run on.
fn record_boundary(mut scanner: Scanner, end: usize) -> usize {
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

fn stretches<'a>(mut start: Scanner<'a>, form: &RowForm) -> Vec<Stretch<'a>> {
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
    let stretch = |(&end, lines): (&usize, usize)| {
        let unended = usize::from(end == bytes.len());
        let room = (lines + unended).min((end - start.at) / form.least + 1);
        let stretch = Stretch { start, end, room };
        (start.at, start.line) = (end, start.line + lines);
        stretch
    };
    ends[1..].iter().zip(lines).map(stretch).collect()
}

/// Each stretch writes straight into its part of every column.
fn read_by_column(
    outline: &Outline,
    marks: &[DecimalMark],
    keep: &[usize],
    progress: &Progress,
) -> Result<Body> {
    let (form, text) = (&outline.form, outline.body.text);
    let mut stretches = stretches(outline.body, form);
    let room = |stretches: &[Stretch]| stretches.iter().map(|it| it.room).sum::<usize>();
    if check_cells(room(&stretches), form.width).is_err() {
        for stretch in &mut stretches {
            let mut rows = 0;
            progress.report(TASK, stretch.end, text.len())?;
            each_row(stretch, form, |_| rows += 1)?;
            stretch.room = rows;
        }
        check_cells(room(&stretches), form.width)?;
    }
    let mut series: Vec<Series> = marks
        .iter()
        .map(|_| Series::zeroed(room(&stretches)))
        .collect();
    let mut gatherers: Vec<Vec<Gatherer>> = stretches.iter().map(|_| Vec::new()).collect();
    for (series, &mark) in series.iter_mut().zip(marks) {
        let (mut digits, mut places) = (&mut series.digits[..], &mut series.places[..]);
        for (stretch, gatherers) in stretches.iter().zip(&mut gatherers) {
            gatherers.push(Gatherer {
                digits: digits.split_off_mut(..stretch.room).unwrap_or_default(),
                places: places.split_off_mut(..stretch.room).unwrap_or_default(),
                mark,
                survey: Survey::default(),
            });
        }
    }
    let counter = progress.counter(TASK, stretches.len());
    let read = |(stretch, gatherers): (&Stretch, Vec<Gatherer>)| {
        counter.add(1)?;
        read_stretch(stretch, gatherers, form, keep)
    };
    let yields: Vec<Result<Yield>> = stretches.par_iter().zip(gatherers).map(read).collect();
    let mut body = Body {
        series,
        length: 0,
        kept: vec![Texts::default(); keep.len()],
        omissions: Omissions::default(),
    };
    let mut written_at = 0;
    for (stretch, part) in stretches.iter().zip(yields) {
        body.append(part?, written_at);
        written_at += stretch.room;
    }
    for series in &mut body.series {
        series.digits.truncate(body.length);
        series.places.truncate(body.length);
    }
    Ok(body)
}

fn read_stretch(
    stretch: &Stretch,
    mut gatherers: Vec<Gatherer>,
    form: &RowForm,
    keep: &[usize],
) -> Result<Yield> {
    let (text, width, mut rows) = (stretch.start.text, gatherers.len(), 0);
    let mut kept = vec![Texts::default(); keep.len()];
    let (mut cells, mut lines): (Vec<Extent>, Vec<usize>) = Default::default();
    let mut flush = |cells: &mut Vec<Extent>, lines: &mut Vec<usize>| {
        for (column, gatherer) in gatherers.iter_mut().enumerate() {
            let placed = cells.chunks_exact(width).zip(&*lines).zip(rows..);
            let spotted = placed.map(|((row, &line), position)| {
                (
                    row[column],
                    Spot {
                        line,
                        column,
                        position,
                    },
                )
            });
            gatherer.extend(text, spotted, form.vocabulary);
        }
        rows += lines.len();
        cells.clear();
        lines.clear();
    };
    let omissions = each_row(stretch, form, |record: &Record| {
        let first = cells.len();
        cells.extend_from_slice(&record.cells);
        cells.resize(first + width, Extent::default());
        lines.push(record.line);
        for (texts, &column) in kept.iter_mut().zip(keep) {
            texts.push(&cells[first + column].read(text));
        }
        if lines.len() == ROWS_AT_ONCE {
            flush(&mut cells, &mut lines);
        }
    })?;
    flush(&mut cells, &mut lines);
    Ok(Yield {
        rows,
        surveys: gatherers.into_iter().map(|it| it.survey).collect(),
        kept,
        omissions,
    })
}

impl Body {
    /// Takes in a stretch, and closes the gap that lines without a row left before it.
    fn append(&mut self, part: Yield, written_at: usize) {
        for (series, survey) in self.series.iter_mut().zip(part.surveys) {
            if written_at > self.length && survey.numbers + series.survey.numbers > 0 {
                let written = written_at..written_at + part.rows;
                series.digits.copy_within(written.clone(), self.length);
                series.places.copy_within(written, self.length);
            }
            series.survey.append(survey, self.length);
        }
        for (texts, more) in self.kept.iter_mut().zip(&part.kept) {
            more.iter().for_each(|text| texts.push(text));
        }
        self.omissions.append(part.omissions);
        self.length += part.rows;
    }
}

/// The outline has found every row, and each is a series of its own.
fn read_by_row(
    outline: &Outline,
    marks: &[DecimalMark],
    keep: &[usize],
    progress: &Progress,
) -> Result<Body> {
    let (form, text) = (&outline.form, outline.body.text);
    check_cells(marks.len(), form.width)?;
    let columns = usize::from(outline.has_header)..form.width;
    let whole = Stretch {
        start: outline.body,
        end: text.len(),
        room: marks.len(),
    };
    let omissions = each_row(&whole, form, |_| ())?;
    let record = |series: usize| {
        let (mut scanner, mut record) = (outline.body, Record::default());
        (scanner.at, scanner.line) = (outline.sample[series].start, outline.sample[series].line);
        scanner.advance(&mut record);
        record
    };
    let counter = progress.counter(TASK, marks.len());
    let read = |(row, &mark): (usize, &DecimalMark)| {
        counter.add(1)?;
        let (record, mut series) = (record(row), Series::zeroed(columns.len()));
        let mut gatherer = Gatherer {
            digits: &mut series.digits,
            places: &mut series.places,
            mark,
            survey: Survey::default(),
        };
        let line = record.line;
        let placed = columns.clone().enumerate();
        let spotted = placed.map(|(position, column)| {
            (
                record.cells[column],
                Spot {
                    line,
                    column,
                    position,
                },
            )
        });
        gatherer.extend(text, spotted, form.vocabulary);
        series.survey = gatherer.survey;
        Ok(series)
    };
    let cells = |&row: &usize| {
        let mut texts = Texts::default();
        for cell in &record(row).cells[columns.clone()] {
            texts.push(&cell.read(text));
        }
        texts
    };
    Ok(Body {
        series: marks
            .par_iter()
            .enumerate()
            .map(read)
            .collect::<Result<_>>()?,
        length: columns.len(),
        kept: keep.iter().map(cells).collect(),
        omissions,
    })
}
