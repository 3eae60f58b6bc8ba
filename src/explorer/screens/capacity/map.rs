//! D against L: how close the best private scheme comes to the bound, for each pair.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::legend::{marker, percent};
use super::sizes::{COMBINATIONS, SUPPORT, resized, samples_with, sizes};
use super::state::CapacityScreen;
use crate::engine::capacity;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::wording::count;
use crate::explorer::action::Action;
use crate::explorer::keymap::Context;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::frames::{Area, Lines};

/// The most cells along either side of the map. Each cell computes a rate for every scheme.
const MOST_CELLS_ACROSS: usize = 20;
/// The least width of a cell: two digits and the cursor's brackets.
const NARROWEST_CELL: usize = 4;
const LARGEST_CELL: (usize, usize) = (10, 3);
/// From this width on a cell has room for `[100%]` and a gap.
const WIDE_CELL: usize = 7;

/// The map's bands: the least percentage, label, colour, and shade in Unicode and ASCII of each.
const BANDS: [(usize, &str, usize, [&str; 2]); 4] = [
    (100, "meets the bound", 0, [" ", " "]),
    (98, "98% of it or more", 2, ["░", "."]),
    (95, "95% to 98%", 1, ["▒", ":"]),
    (0, "under 95%", 3, ["▓", "#"]),
];

/// The best scheme's rate as a percentage of the bound. A float cannot tell "meets" from "very
/// near", so the theorems decide 100%. Remark 6's baseline can leak, and does not count.
pub fn closeness(shape: Shape) -> usize {
    if capacity::tightness(shape).is_met() {
        return 100;
    }
    let estimates = capacity::estimates(shape);
    let best = estimates.rates.into_iter().flatten().fold(0.0, f64::max);
    percent(best / estimates.bound, false)
}

/// The shape of the map's cell at D = `support` and L = `combinations`.
fn at_pair(shape: Shape, support: usize, combinations: usize) -> Shape {
    resized(resized(shape, SUPPORT, support), COMBINATIONS, combinations)
}

/// A label centred on the colour of `percent`'s band, or on its shade if colour is off.
fn patch(percent: usize, label: &str, width: usize, theme: Theme) -> Span<'static> {
    let band = BANDS.iter().find(|band| percent >= band.0);
    let &(.., colour, [shade, letter]) = band.unwrap_or(&BANDS[BANDS.len() - 1]);
    let (fill, style) = match theme.colour {
        true => (" ", theme.series(colour).reversed().bold()),
        false => (theme.glyph(shade, letter), Style::new()),
    };
    Span::styled(format!("{label:^width$}").replace(' ', fill), style)
}

fn label(percent: usize, is_current: bool, is_wide: bool) -> String {
    let figure = match (percent, is_wide) {
        (_, true) => format!("{percent}%"),
        (100, false) => "==".into(),
        _ => percent.to_string(),
    };
    if is_current {
        format!("[{figure}]")
    } else {
        figure
    }
}

fn axis_label(text: String, is_current: bool, theme: Theme) -> Span<'static> {
    match is_current {
        true => Span::styled(text, theme.accent()),
        false => Span::raw(text),
    }
}

/// Draws the map. Returns a remark for its frame, empty unless only some of the pairs fit.
pub fn draw(area: Area, screen: &CapacityScreen) -> &'static str {
    let (theme, hotspots) = (area.theme, area.hotspots);
    let (shape, axis) = (screen.shape, screen.axis);
    let [_, messages, support, combinations, _] = sizes(shape);
    let digits = messages.to_string().len();
    let (margin, narrowest) = (digits + 4, NARROWEST_CELL.max(digits + 1));
    let width = usize::from(area.width).saturating_sub(margin);
    let height = usize::from(area.height).saturating_sub(1);
    if width < 2 * narrowest || height < 2 {
        return "";
    }
    let most_columns = (width / narrowest).min(MOST_CELLS_ACROSS);
    let columns = samples_with(messages, most_columns, support);
    let mut rows = samples_with(messages, height.min(MOST_CELLS_ACROSS), combinations);
    rows.reverse();
    let across = (width / columns.len()).min(LARGEST_CELL.0);
    let down = (height / rows.len()).min(LARGEST_CELL.1);
    let is_wide = across >= WIDE_CELL;
    let gap = usize::from(is_wide && down > 1);
    let mut lines = Lines::new();
    for (place, &row) in rows.iter().enumerate() {
        let cell = |&column: &usize| {
            let shape = at_pair(shape, column, row);
            (row <= column).then(|| (closeness(shape), (column, row) == (support, combinations)))
        };
        let cells: Vec<Option<(usize, bool)>> = columns.iter().map(cell).collect();
        for part in 0..down {
            let is_middle = part == (down - 1) / 2;
            let letter = if place == 0 && part == 0 { "L" } else { "" };
            let number = if is_middle { &row.to_string() } else { "" };
            let number = axis_label(format!("{number:>digits$} "), row == combinations, theme);
            let letter = Span::styled(format!(" {letter:1} "), theme.strong());
            let mut line = Line::from(vec![letter, number]);
            for &cell in &cells {
                let Some((percent, is_current)) = cell else {
                    line.push_span(" ".repeat(across));
                    continue;
                };
                let text = is_middle.then(|| label(percent, is_current, is_wide));
                let (text, width) = (text.unwrap_or_default(), across - gap);
                let mut span = match is_current {
                    true => Span::styled(format!("{text:^width$}"), theme.mark(Mark::Selected)),
                    false => patch(percent, &text, width, theme),
                };
                // A half block separates tall cells, as the gap separates wide ones.
                if gap > 0 && part + 1 == down && (theme.colour || is_current) {
                    let edge = theme.glyph("▀", " ").repeat(width);
                    span = Span::styled(edge, span.style.not_reversed());
                }
                line.extend([span, Span::raw(" ".repeat(gap))]);
            }
            lines.push(line);
        }
    }
    let mut foot = Line::from(Span::styled(format!("{:>margin$}", "D "), theme.strong()));
    foot.extend(columns.iter().map(|&column| {
        let text = format!("{column:^0$}{1}", across - gap, " ".repeat(gap));
        axis_label(text, column == support, theme)
    }));
    lines.push(foot);
    let spare = (width - across * columns.len(), height - down * rows.len());
    let x = area.x + spare.0 as u16 / 2;
    let y = area.y + spare.1.div_ceil(2) as u16;
    let area = area.part(Rect { x, y, ..*area });
    area.put(lines);
    let is_whole = columns.len().min(rows.len()) == messages;
    hotspots.drag(*area, Context::Capacity, move |x, y| {
        let column = (usize::from(x).saturating_sub(margin) / across).min(columns.len() - 1);
        let row = rows[(usize::from(y) / down).min(rows.len() - 1)];
        let column = columns[column];
        Action::Reshape(at_pair(shape, column, row.min(column)), axis)
    });
    if is_whole {
        ""
    } else {
        "a sample of the pairs"
    }
}

/// The key to the bands on one line, for a map that has no pane beside it.
pub fn short_key(theme: Theme) -> Line<'static> {
    let band = |&(least, ..): &(usize, &str, usize, [&str; 2])| {
        let words = match least {
            100 => " 100% ".into(),
            0 => " less ".into(),
            _ => theme.text(&format!(" ≥{least}% ")),
        };
        [Span::raw(" "), patch(least, "", 2, theme), Span::raw(words)]
    };
    Line::from_iter(BANDS.iter().flat_map(band))
}

/// The pane beside the map: the figures for the cursor's cell, and what the colours mean.
pub fn key(screen: &CapacityScreen, width: u16, theme: Theme) -> Lines {
    let (figures, [_, messages, support, combinations, _]) = (&screen.figures, sizes(screen.shape));
    let (best, room) = (figures.best(), usize::from(width).saturating_sub(4));
    let row = |sign: Span<'static>, name: &str, rate: &str| {
        let name = theme.pad(name, room.saturating_sub(theme.width(rate)));
        Line::from(vec![
            Span::raw(" "),
            sign,
            Span::raw(format!(" {name}{}", theme.text(rate))),
        ])
    };
    let place = format!(" At D = {}, L = {}", count(support), count(combinations));
    let [name, rate, ..] = &figures.table[best];
    let bound = Span::styled(theme.glyph("━", "="), theme.strong());
    let mut lines = vec![
        Line::styled(place, theme.strong()),
        row(bound, "the bound", &figures.bound),
        row(marker(best, theme), name, rate),
        Line::default(),
    ];
    lines.extend(BANDS.iter().map(|&(least, words, ..)| {
        let sign = if least == 100 { "==" } else { "" };
        let swatch = patch(least, sign, NARROWEST_CELL, theme);
        Line::from(vec![Span::raw(" "), swatch, Span::raw(format!(" {words}"))])
    }));
    lines.push(Line::default());
    // D = L = 2 is the first pair to fall short.
    let has_gap = (2..=messages.min(3)).any(|pair| closeness(at_pair(screen.shape, pair, 2)) < 100);
    let advice = match (has_gap, screen.shape.servers()) {
        (true, _) => "For V in GRS form, with a block of any size.",
        (false, 1) => "One server leaves no gap.",
        (false, _) => "Raise K with + to see the pairs that no scheme here reaches.",
    };
    lines.extend(theme.paragraph(advice, width, theme.faint()));
    lines
}
