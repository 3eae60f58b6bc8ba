//! Draws a table of words and formulas. The widest columns wrap, and the last rows may be left out.

use itertools::Itertools;
use ratatui::text::{Line, Span};

use super::context::{DrawContext, Rendering};
use crate::engine::wording::counted;
use crate::explorer::widgets::formulas::{abreast, indented, padded};
use crate::explorer::widgets::frames::Lines;
use crate::story::notation::formula::Formula;
use crate::story::pictures::grid::Accent;
use crate::story::pictures::text_table::{TextRow, TextTable};

/// The width of the rule between two columns, with its spaces.
const PARTING: usize = 3;
/// The most lines that one entry wraps into.
const ENTRY_LINES: usize = 3;

/// Narrows the widest columns until all of them together fit in `room`.
fn narrowed(natural: Vec<usize>, room: usize) -> Vec<usize> {
    let fits = |cap: &usize| natural.iter().map(|width| width.min(cap)).sum::<usize>() <= room;
    let cap = (1..=room).rev().find(fits).unwrap_or(1);
    natural.iter().map(|&width| width.min(cap)).collect()
}

/// The lines of one row, with each entry wrapped to its column's width.
fn row_lines(context: DrawContext, entries: &[Line<'static>], widths: &[usize]) -> Lines {
    let theme = context.styles.theme;
    let wrap = |(entry, &width): (&Line<'static>, &usize)| match entry.width() <= width {
        true => vec![entry.clone()],
        false => context.styles.wrap(entry, width, ENTRY_LINES),
    };
    let wrapped: Vec<Lines> = entries.iter().zip(widths).map(wrap).collect();
    let parting = Line::from(Span::styled(theme.glyph(" │ ", " | "), theme.faint()));
    let line = |place: usize| {
        let parts = wrapped
            .iter()
            .zip(widths)
            .map(|(lines, &width)| padded(lines.get(place).cloned().unwrap_or_default(), width));
        abreast(Itertools::intersperse(parts, parting.clone()))
    };
    let height = wrapped.iter().map(Vec::len).max().unwrap_or(0);
    (0..height).map(line).collect()
}

pub fn draw(context: DrawContext, table: &TextTable, (width, height): (usize, usize)) -> Rendering {
    let styles = context.styles;
    let theme = styles.theme;
    let entry = |(text, accent): &(Formula, Accent)| styles.line(text, context.style(*accent));
    let heading = |text: &Formula| styles.line(text, theme.strong());
    let headings: Lines = table.headings.iter().map(heading).collect();
    let entries = |row: &TextRow| match row {
        TextRow::Entries(entries) => entries.iter().map(entry).collect(),
        TextRow::Heading(_) | TextRow::Space => Lines::new(),
    };
    let rows: Vec<Lines> = table.rows.iter().map(entries).collect();

    let columns = rows.iter().map(Vec::len).fold(1, usize::max);
    let natural = |column: usize| {
        let entries = rows
            .iter()
            .chain([&headings])
            .filter_map(|row| row.get(column));
        entries.map(Line::width).max().unwrap_or(0)
    };
    let room = width.saturating_sub(2 + PARTING * (columns - 1));
    let widths = narrowed((0..columns).map(natural).collect(), room);

    let mut lines = row_lines(context, &headings, &widths);
    if !headings.is_empty() {
        let mut dashes = widths.iter().map(|&width| "─".repeat(width));
        let rule = dashes.join(theme.glyph("─┼─", "-+-"));
        lines.push(Line::from(theme.span(&rule, theme.faint())));
    }
    for (row, entries) in table.rows.iter().zip(&rows) {
        match row {
            TextRow::Entries(_) => lines.extend(row_lines(context, entries, &widths)),
            TextRow::Heading(text) => lines.push(theme.span(text, theme.accent()).into()),
            TextRow::Space => lines.push(Line::default()),
        }
    }
    let has_parts = table
        .rows
        .iter()
        .any(|row| matches!(row, TextRow::Heading(_)));
    if !has_parts && lines.len() <= height {
        // The rules between the columns run on through the empty lines.
        let ruled = row_lines(context, &vec![Line::raw(""); columns], &widths);
        for line in lines.iter_mut().filter(|line| line.spans.is_empty()) {
            *line = ruled[0].clone();
        }
    }
    let mut drawing = Rendering::new(&table.title, indented(lines), height);
    drawing.caption = match drawing.lines.len().saturating_sub(height) {
        0 => table.caption.clone(),
        cut => format!("no room for {}", counted(cut, "more line")),
    };
    drawing
}
