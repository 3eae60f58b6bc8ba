//! The schemes as a table, which is also the chart's legend. A narrow one keeps its first columns.

use std::fmt::Display;

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::state::CapacityScreen;
use crate::engine::capacity::SchemeRating;
use crate::explorer::action::Action;
use crate::explorer::keymap::Context;
use crate::explorer::mouse::Hotspots;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::frames::Lines;
use crate::story::bounds::{HEADINGS, has_baseline};

/// The width before a scheme's name: the selection's sign, the scheme's marker and a space.
const GUTTER: usize = 3;
const REMARK: usize = HEADINGS.len() - 1;
const SHORTEST_BAR: usize = 8;
const LONGEST_BAR: usize = 80;

/// A scheme's marker. Each has a shape of its own, so no colour is needed to follow it.
pub fn marker(place: usize, theme: Theme) -> Span<'static> {
    let shapes = theme.glyph(
        ["●", "◆", "▲", "■", "▼", "○"],
        ["@", "*", "^", "#", "%", "+"],
    );
    Span::styled(shapes[place % shapes.len()], theme.series(place))
}

/// The marker of Remark 6's baseline, which has no colour because it is not a private scheme.
pub fn baseline_marker(theme: Theme) -> Span<'static> {
    theme.span("×", theme.faint())
}

/// The widths of as many columns as fit in `room`, and at least of the name and the rate.
fn widths(screen: &CapacityScreen, room: usize, theme: Theme) -> Vec<usize> {
    let figures = &screen.figures;
    let width = |column: usize| {
        let cells = figures.table.iter().map(|row| row[column].as_str());
        let bound = (column == 1).then_some(figures.bound.as_str());
        let cells = cells.chain(bound).chain([HEADINGS[column]]);
        theme.widest(cells)
    };
    let mut widths: Vec<usize> = (0..HEADINGS.len()).map(width).collect();
    // The upload column is worth its room only when the last column shows too.
    while widths.len() == REMARK || (widths.len() > 2 && total(&widths) > room) {
        widths.pop();
    }
    widths
}

fn gap(widths: &[usize]) -> usize {
    if widths.len() > REMARK { 2 } else { 1 }
}

fn total(widths: &[usize]) -> usize {
    GUTTER + widths.iter().sum::<usize>() + gap(widths) * (widths.len() - 1) + 1
}

/// The width that the legend takes out of `room`, without its bars.
pub fn width(screen: &CapacityScreen, room: usize, theme: Theme) -> usize {
    total(&widths(screen, room, theme))
}

fn cells(row: &[impl Display], widths: &[usize], theme: Theme) -> String {
    let cell = |(column, &width): (usize, &usize)| match column {
        0 | REMARK => theme.pad(&row[column], width),
        _ => format!("{:>width$}", theme.text(&row[column])),
    };
    let cells: Vec<String> = widths.iter().enumerate().map(cell).collect();
    format!(" {} ", cells.join(&" ".repeat(gap(widths))))
}

/// A share of the bound as a whole percentage, rounded down. It is 100 only if `meets` is true.
pub fn percent(share: f64, meets: bool) -> usize {
    match meets {
        true => 100,
        false => ((share * 100.0 + 1e-9) as usize).min(99),
    }
}

/// How near a scheme comes to the bound, as a bar of `length` and a figure.
fn bar(screen: &CapacityScreen, place: usize, length: usize, theme: Theme) -> Vec<Span<'static>> {
    let figures = &screen.figures;
    let Some(rate) = figures.here.rates[place] else {
        return Vec::new();
    };
    let percent = percent(rate / figures.here.bound, figures.meeting[place]);
    let (filled, (full, empty)) = (length * percent / 100, theme.glyph(("■", "·"), ("#", ".")));
    vec![
        Span::raw(format!("{percent:>4}% ")),
        Span::styled(full.repeat(filled), theme.series(place)),
        Span::styled(empty.repeat(length - filled), theme.faint()),
    ]
}

/// The lines below the legend: the chosen scheme's figures that a narrow legend leaves out or,
/// below a full legend, the reason for each scheme that cannot run.
pub fn details(screen: &CapacityScreen, room: usize, theme: Theme) -> Lines {
    let (figures, place) = (&screen.figures, screen.chosen);
    if widths(screen, room, theme).len() > REMARK {
        let refusals = figures.ratings.iter().filter_map(SchemeRating::refusal);
        return refusals
            .flat_map(|why| theme.paragraph(&why, room as u16, theme.faint()))
            .collect();
    }
    let [.., block, upload, hides] = &figures.table[place];
    let mut share = bar(screen, place, room.saturating_sub(20), theme);
    if share.is_empty() {
        return Lines::new();
    }
    share.insert(1, Span::raw("of the bound "));
    let sizes = format!("Block {block}, upload {upload}. Hides {hides}.");
    [
        vec![Line::from(share)],
        theme.paragraph(&sizes, room as u16, Style::new()),
    ]
    .concat()
}

/// The legend's lines: the headings, the bound, each scheme, and then the baseline, set apart.
pub fn lines(screen: &CapacityScreen, room: usize, theme: Theme, hotspots: &Hotspots) -> Lines {
    let (figures, widths) = (&screen.figures, widths(screen, room, theme));
    let length = room.saturating_sub(total(&widths) + 7).min(LONGEST_BAR);
    let has_bars = widths.len() > REMARK && total(&widths) + 7 <= room;
    let length = if length < SHORTEST_BAR { 0 } else { length };
    let row = |place: usize| cells(&figures.table[place], &widths, theme);
    let bars = match (has_bars, length) {
        (false, _) => "",
        (true, 0) => "share",
        (true, ..18) => " share",
        (true, _) => " share of the bound",
    };
    let headings = format!("  {}{bars}", cells(&HEADINGS, &widths, theme));
    let bound = cells(&["the bound", &figures.bound, "", "", ""], &widths, theme);
    let mut lines = vec![
        Line::styled(headings, theme.faint()),
        Line::styled(format!(" {}{bound}", theme.glyph("━", "=")), theme.strong()),
    ];
    for (place, rating) in figures.ratings.iter().enumerate() {
        let mark = Mark::selected_if(place == screen.chosen);
        let style = match (&rating.figures, mark) {
            (None, Mark::Plain) => theme.faint(),
            _ => theme.mark(mark),
        };
        let mut line = Line::from(vec![
            Span::styled(mark.sign(), theme.strong()),
            marker(place, theme),
            Span::styled(row(place), style),
        ]);
        if has_bars {
            line.extend(bar(screen, place, length, theme));
        }
        lines.push(hotspots.line(line, Context::Capacity, Action::Pick(place)));
    }
    if has_baseline(screen.shape) {
        // Above its row, so that a short pane never shows the row without it.
        lines.push(Line::styled(
            " Not private in a small field:",
            theme.faint(),
        ));
        let baseline = Span::styled(row(figures.ratings.len()), Style::new());
        lines.push(Line::from(vec![
            Span::raw(" "),
            baseline_marker(theme),
            baseline,
        ]));
    }
    lines
}
