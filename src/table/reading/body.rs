//! Reads every row of a table, on all cores.

use rayon::prelude::*;

use super::chunk::{Chunk, chunks, each_row};
use super::fast_numbers::CELLS_AT_ONCE;
use super::layout::TableLayout;
use super::records::{Extent, Record};
use super::row_form::RowForm;
use super::series::{CellPosition, CellSummary, Series, SeriesBuilder};
use super::skipped_lines::Omissions;
use crate::engine::error::{Result, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::limits::MAX_DATABASE;
use crate::engine::wording::count;
use crate::table::database::labels::Texts;
use crate::table::source::DecimalMark;

pub const TASK: &str = "Reading the table";

pub struct Body {
    pub series: Vec<Series>,
    pub length: usize,
    /// The cells of each series that `--keep` names.
    pub kept: Vec<Texts>,
    pub omissions: Omissions,
}

/// What a chunk held, besides its numbers.
struct ChunkSummary {
    rows: usize,
    summaries: Vec<CellSummary>,
    kept: Vec<Texts>,
    omissions: Omissions,
}

/// Reads each series with its decimal mark, and copies the text of the series in `keep`.
pub fn read(
    layout: &TableLayout,
    marks: &[DecimalMark],
    keep: &[usize],
    progress: &Progress,
) -> Result<Body> {
    match layout.form.by_row {
        true => read_by_row(layout, marks, keep, progress),
        false => read_by_column(layout, marks, keep, progress),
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

/// Reads each column as a series. Each chunk writes straight into its part of every column.
fn read_by_column(
    layout: &TableLayout,
    marks: &[DecimalMark],
    keep: &[usize],
    progress: &Progress,
) -> Result<Body> {
    let (form, text) = (&layout.form, layout.body.text);
    let mut chunks = chunks(layout.body, form);
    let room = |chunks: &[Chunk]| chunks.iter().map(|it| it.room).sum::<usize>();
    if check_cells(room(&chunks), form.width).is_err() {
        for chunk in &mut chunks {
            let mut rows = 0;
            progress.report(TASK, chunk.end, text.len())?;
            each_row(chunk, form, |_| rows += 1)?;
            chunk.room = rows;
        }
        check_cells(room(&chunks), form.width)?;
    }
    let mut series: Vec<Series> = marks
        .iter()
        .map(|_| Series::zeroed(room(&chunks)))
        .collect();
    let mut builders: Vec<Vec<SeriesBuilder>> = chunks.iter().map(|_| Vec::new()).collect();
    for (series, &mark) in series.iter_mut().zip(marks) {
        let (mut digits, mut places) = (&mut series.digits[..], &mut series.places[..]);
        for (chunk, builders) in chunks.iter().zip(&mut builders) {
            builders.push(SeriesBuilder {
                digits: digits.split_off_mut(..chunk.room).unwrap_or_default(),
                places: places.split_off_mut(..chunk.room).unwrap_or_default(),
                mark,
                summary: CellSummary::default(),
            });
        }
    }
    let counter = progress.counter(TASK, chunks.len());
    let read = |(chunk, builders): (&Chunk, Vec<SeriesBuilder>)| {
        counter.add(1)?;
        read_chunk(chunk, builders, form, keep)
    };
    let yields: Vec<Result<ChunkSummary>> = chunks.par_iter().zip(builders).map(read).collect();
    let mut body = Body {
        series,
        length: 0,
        kept: vec![Texts::default(); keep.len()],
        omissions: Omissions::default(),
    };
    let mut written_at = 0;
    for (chunk, part) in chunks.iter().zip(yields) {
        body.append(part?, written_at);
        written_at += chunk.room;
    }
    for series in &mut body.series {
        series.digits.truncate(body.length);
        series.places.truncate(body.length);
    }
    Ok(body)
}

fn read_chunk(
    chunk: &Chunk,
    mut builders: Vec<SeriesBuilder>,
    form: &RowForm,
    keep: &[usize],
) -> Result<ChunkSummary> {
    let (text, mut rows) = (chunk.start.text, 0);
    let mut kept = vec![Texts::default(); keep.len()];
    // A batch of rows is cut into cells first, and then read column by column.
    let mut columns = vec![[Extent::default(); CELLS_AT_ONCE]; builders.len()];
    let mut lines: Vec<usize> = Vec::new();
    let mut flush = |columns: &[[Extent; CELLS_AT_ONCE]], lines: &mut Vec<usize>| {
        for (column, (builder, cells)) in builders.iter_mut().zip(columns).enumerate() {
            let cell_position = |index: usize| CellPosition {
                line: lines.get(index).copied().unwrap_or(0),
                column,
                position: rows + index,
            };
            builder.extend(text, &cells[..lines.len()], cell_position, form.parser);
        }
        rows += lines.len();
        lines.clear();
    };
    let omissions = each_row(chunk, form, |record: &Record| {
        let cell = |column: usize| record.cells.get(column).copied().unwrap_or_default();
        for (column, cells) in columns.iter_mut().enumerate() {
            cells[lines.len()] = cell(column);
        }
        for (texts, &column) in kept.iter_mut().zip(keep) {
            texts.push(&cell(column).verbatim(text));
        }
        lines.push(record.line);
        if lines.len() == CELLS_AT_ONCE {
            flush(&columns, &mut lines);
        }
    })?;
    flush(&columns, &mut lines);
    Ok(ChunkSummary {
        rows,
        summaries: builders.into_iter().map(|it| it.summary).collect(),
        kept,
        omissions,
    })
}

impl Body {
    /// Appends a chunk whose numbers start at `written_at`, closing the gap left by skipped lines.
    fn append(&mut self, part: ChunkSummary, written_at: usize) {
        for (series, summary) in self.series.iter_mut().zip(part.summaries) {
            let values = |summary: &CellSummary| summary.numbers + summary.booleans;
            if written_at > self.length && values(&summary) + values(&series.summary) > 0 {
                let written = written_at..written_at + part.rows;
                series.digits.copy_within(written.clone(), self.length);
                series.places.copy_within(written, self.length);
            }
            series.summary.append(summary, self.length);
        }
        for (texts, more) in self.kept.iter_mut().zip(&part.kept) {
            more.iter().for_each(|text| texts.push(text));
        }
        self.omissions.append(part.omissions);
        self.length += part.rows;
    }
}

/// Reads each row as a series. The layout's sample already holds the start of every row.
fn read_by_row(
    layout: &TableLayout,
    marks: &[DecimalMark],
    keep: &[usize],
    progress: &Progress,
) -> Result<Body> {
    let (form, text) = (&layout.form, layout.body.text);
    check_cells(marks.len(), form.width)?;
    let columns = usize::from(layout.has_header)..form.width;
    let whole = Chunk {
        start: layout.body,
        end: text.len(),
        room: marks.len(),
    };
    let omissions = each_row(&whole, form, |_| ())?;
    let record = |series: usize| layout.sample[series].record(layout.body);
    let counter = progress.counter(TASK, marks.len());
    let read = |(row, &mark): (usize, &DecimalMark)| {
        counter.add(1)?;
        let (record, mut series) = (record(row), Series::zeroed(columns.len()));
        let mut builder = SeriesBuilder {
            digits: &mut series.digits,
            places: &mut series.places,
            mark,
            summary: CellSummary::default(),
        };
        let parts = record.cells[columns.clone()].chunks(CELLS_AT_ONCE);
        for (cells, first) in parts.zip((0..).step_by(CELLS_AT_ONCE)) {
            let cell_position = |index: usize| CellPosition {
                line: record.line,
                column: columns.start + first + index,
                position: first + index,
            };
            builder.extend(text, cells, cell_position, form.parser);
        }
        series.summary = builder.summary;
        Ok(series)
    };
    let cells = |&row: &usize| {
        let mut texts = Texts::default();
        for cell in &record(row).cells[columns.clone()] {
            texts.push(&cell.verbatim(text));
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
