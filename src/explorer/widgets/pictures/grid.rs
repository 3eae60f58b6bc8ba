//! Draws a grid. When room is short, its marked rows and columns are kept first.

use itertools::{Itertools, izip};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::context::{DrawContext, Rendering};
use crate::engine::wording::count;
use crate::explorer::action::Action;
use crate::explorer::keymap::Context;
use crate::explorer::theme::Mark;
use crate::explorer::widgets::formulas::{abreast, gap, padded};
use crate::explorer::widgets::frames::Lines;
use crate::explorer::widgets::window;
use crate::story::notation::formula::Formula;
use crate::story::pictures::grid::{Accent, Grid, GridRow, GridSpot};
use crate::story::steps::cell::Cell;

/// The fewest columns that must fit for the remarks to show, and for the grid to count as whole.
const LEAST_COLUMNS: usize = 5;

struct Painter<'a> {
    context: DrawContext<'a>,
    grid: &'a Grid,
}

impl Painter<'_> {
    fn mark(&self, cell: Option<Cell>) -> Mark {
        cell.map_or(Mark::Plain, self.context.mark)
    }

    fn stands_out(&self, spot: &GridSpot) -> bool {
        self.mark(spot.cell) != Mark::Plain
            || spot
                .parts
                .iter()
                .any(|(_, accent)| *accent == Accent::Fresh)
    }

    /// Makes a line select its cell, if it has one, when it is clicked.
    fn linked(&self, line: Line<'static>, cell: Option<Cell>) -> Line<'static> {
        let hotspots = self.context.hotspots;
        match cell {
            Some(cell) => hotspots.line(line, Context::Steps, Action::Inspect(cell)),
            None => line,
        }
    }

    /// Draws one entry of the grid, with a column on each side for its mark.
    fn spot(&self, spot: &GridSpot) -> Line<'static> {
        let (styles, mark) = (self.context.styles, self.mark(spot.cell));
        let (before, after) = match mark {
            Mark::Plain => (" ", " "),
            Mark::Read => ("*", " "),
            Mark::Written | Mark::Selected => ("[", "]"),
        };
        let style = |accent: Accent| match mark {
            Mark::Plain => self.context.style(accent),
            _ => styles.theme.mark(mark),
        };
        let part = |(part, accent): &(Formula, Accent)| match accent {
            Accent::Leak => Line::from(styles.theme.span(part, style(*accent))),
            _ => styles.line(part, style(*accent)),
        };
        let edge = |text: &'static str| Line::from(Span::styled(text, styles.theme.mark(mark)));
        let parts = abreast(spot.parts.iter().map(part));
        self.linked(abreast([edge(before), parts, edge(after)]), spot.cell)
    }

    fn label(&self, row: &GridRow, width: usize) -> Line<'static> {
        let (styles, mark) = (self.context.styles, self.mark(row.cell));
        let label = styles.fit(&row.label, styles.theme.mark(mark), width);
        let gutter = styles.gutter(mark, row.cell).into();
        self.linked(abreast([gutter, label]), row.cell)
    }

    /// The most important rows that fit in `room` lines, and whether all rows and their rules fit.
    fn rows(&self, room: usize) -> (Vec<&GridRow>, bool) {
        let rows = &self.grid.rows;
        let urgency = |row: &GridRow| match () {
            () if row.spots.iter().any(|spot| self.stands_out(spot))
                || self.mark(row.cell) == Mark::Written =>
            {
                0
            }
            () if row.essential => 1,
            () if self.mark(row.cell) != Mark::Plain => 2,
            () => 3,
        };
        let kept = (0..rows.len())
            .sorted_by_key(|&row| urgency(&rows[row]))
            .take(room)
            .sorted();
        (
            kept.map(|row| &rows[row]).collect(),
            rows.len() + rows.iter().filter(|row| row.ruled_above).count() <= room,
        )
    }
}

pub fn draw(context: DrawContext, grid: &Grid, (width, height): (usize, usize)) -> Rendering {
    let painter = Painter { context, grid };
    let (styles, theme) = (context.styles, context.styles.theme);
    let headings: Lines = grid
        .columns
        .iter()
        .map(|(_, heading)| styles.line(heading, Style::new()))
        .collect();
    let has_headings = headings.iter().any(|heading| heading.width() > 0);
    let (rows, ruled) = painter.rows(height.saturating_sub(has_headings.into()));
    let labels: Lines = rows
        .iter()
        .map(|row| painter.label(row, width / 3))
        .collect();
    let spots: Vec<Lines> = rows
        .iter()
        .map(|row| row.spots.iter().map(|spot| painter.spot(spot)).collect())
        .collect();
    let remark = |row: &&GridRow| {
        row.remark
            .as_ref()
            .map(|(remark, accent)| styles.line(remark, context.style(*accent)))
            .unwrap_or_default()
    };
    let mut remarks: Lines = rows.iter().map(remark).collect();
    let widest = |lines: &Lines| lines.iter().map(Line::width).max().unwrap_or(0);
    let label_width = widest(&labels) + 1;
    let snug = |column: usize| {
        spots
            .iter()
            .map(|row| row[column].width())
            .fold(headings[column].width() + 1, usize::max)
    };
    let snug: Vec<usize> = (0..headings.len()).map(snug).collect();
    let mut room = width.saturating_sub(label_width + usize::from(grid.bar.is_some()));
    match room
        .checked_sub(widest(&remarks) + 1)
        .filter(|&left| left >= snug.iter().take(LEAST_COLUMNS).sum())
    {
        Some(left) if widest(&remarks) > 0 => room = left,
        _ => remarks.fill(Line::default()),
    }
    let spare = (room.saturating_sub(snug.iter().sum()) / snug.len().max(1)).min(2);
    let needed = (0..snug.len()).filter(|&column| {
        rows.iter()
            .any(|row| painter.stands_out(&row.spots[column]))
    });
    // The picture compares the two sides of the bar, so the first column past it is needed too.
    let needed: Vec<usize> = needed
        .chain(grid.bar.filter(|&bar| bar < snug.len()))
        .collect();
    let follows_gap =
        |column: usize| column > 0 && grid.columns[column - 1].0 + 1 < grid.columns[column].0;
    let columns = window::gather(room, &needed, 0..snug.len(), |column| {
        (snug[column] + spare + usize::from(follows_gap(column)), ())
    });
    let across = |label: Line<'static>, cell: &dyn Fn(usize) -> Line<'static>, rule: bool| {
        let (mut parts, mut previous) = (vec![padded(label, label_width)], None);
        for &column in columns.keys() {
            let crosses_bar =
                |before: usize| (grid.bar).is_some_and(|bar| before < bar && bar <= column);
            let between = match previous.replace(column) {
                Some(before) if crosses_bar(before) && rule => theme.glyph("┼", "+"),
                Some(before) if crosses_bar(before) => theme.glyph("│", "|"),
                Some(before) if grid.columns[before].0 + 1 < grid.columns[column].0 => {
                    theme.glyph("┊", ":")
                }
                _ => "",
            };
            let (cell, room) = (cell(column), snug[column] + spare);
            let is_sum = rows.iter().any(|row| row.spots[column].parts.len() > 1);
            let indent = if is_sum {
                0
            } else {
                room.saturating_sub(cell.width())
            };
            parts.push(Span::styled(between, theme.faint()).into());
            parts.push(padded(abreast([gap(indent).into(), cell]), room));
        }
        abreast(parts)
    };
    let dashes = |count: usize| Line::from(theme.span(&"─".repeat(count), theme.faint()));
    let heading = |column: usize| {
        abreast([
            gap(usize::from(headings[column].width() + 1 < snug[column])).into(),
            headings[column].clone(),
            gap(1).into(),
        ])
    };
    let mut lines = Lines::new();
    lines.extend(has_headings.then(|| across(Line::default(), &heading, false)));
    for (row, label, spots, remark) in izip!(&rows, labels, spots, remarks) {
        if ruled && row.ruled_above {
            let rule = |column: usize| dashes(snug[column] + spare);
            lines.push(across(dashes(label_width), &rule, true));
        }
        let mut line = across(label, &|column| spots[column].clone(), false);
        if remark.width() > 0 {
            line = abreast([line, gap(1).into(), remark]);
        }
        lines.push(line);
    }
    let part = |shown: usize, all: usize, what: &str| {
        (shown < all).then(|| format!("{shown} of {} {what}", count(all)))
    };
    let parts = part(rows.len(), grid.whole.0, "rows")
        .into_iter()
        .chain(part(columns.len(), grid.whole.1, "columns"))
        .join(", ");
    let captions = [
        [grid.caption.as_str(), &parts]
            .iter()
            .filter(|it| !it.is_empty())
            .join("; "),
        parts,
    ];
    Rendering {
        title: grid.title.clone(),
        caption: captions
            .into_iter()
            .find(|caption| theme.width(caption) + 2 <= width)
            .unwrap_or_default(),
        whole: ruled && columns.len() >= snug.len().min(LEAST_COLUMNS),
        lines,
    }
}
