//! A table's result: a scatter plot of two outputs, or a histogram of one.

use ratatui::text::{Line, Span};

use super::context::{DrawContext, Rendering};
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::Lines;
use crate::story::pictures::plot::{MOST_GROUPS, Plot};
use crate::text::charset::quoted;

/// Each group's mark, in Unicode and in ASCII.
const MARKS: [&str; 2] = ["●+▲○■×◆△□#", "o+#x@*%=&v"];
/// The marks of a cell with one point, a few and many, where there are no groups.
const DENSITIES: [&str; 2] = ["•●■", "o@#"];
/// The least height at which a plot shows a shape.
const LEAST_HEIGHT: usize = 7;
const MOST_BARS: usize = 24;

/// How many points of each group fall in one place.
type Tally = [usize; MOST_GROUPS];

/// Which of `places` equal parts of the range holds a value. A range of one value is the middle.
fn place(value: f64, (least, most): (f64, f64), places: usize) -> usize {
    let share = if most > least {
        (value - least) / (most - least)
    } else {
        0.5
    };
    ((share * places as f64) as usize).min(places - 1)
}

/// The ends of a range, with the decimal places that give its width three figures.
fn ends((least, most): (f64, f64)) -> [String; 2] {
    let places = (2.0 - (most - least).log10().floor()).clamp(0.0, 6.0) as usize;
    [least, most].map(|end| match least.abs().max(most.abs()) {
        _ if least > most => String::new(),
        0.0 | 1e-4..1e9 => format!("{end:.places$}"),
        _ => format!("{end:.2e}"),
    })
}

fn mark(theme: Theme, [unicode, ascii]: [&str; 2], index: usize, colour: usize) -> Span<'static> {
    let mark = theme.glyph(unicode, ascii).chars().nth(index);
    Span::styled(String::from_iter(mark), theme.series(colour))
}

/// The cells of a scatter plot, the lowest row first. A cell shows its commonest group.
fn scatter(theme: Theme, plot: &Plot, (across, down): (usize, usize)) -> Vec<Vec<Span<'static>>> {
    let mut tallies = vec![vec![Tally::default(); across]; down];
    for point in &plot.points {
        let row = place(point.values[1], plot.ranges[1], down);
        tallies[row][place(point.values[0], plot.ranges[0], across)][point.group] += 1;
    }
    let fullest = tallies.iter().flatten().map(|it| it[0]).max().unwrap_or(0);
    let cell = |tally: &Tally| match (0..MOST_GROUPS).max_by_key(|&it| tally[it]) {
        Some(group) if tally[group] > 0 && plot.groups.is_some() => {
            mark(theme, MARKS, group, group)
        }
        _ if tally[0] > 0 => mark(theme, DENSITIES, (3 * tally[0] - 1) / fullest, 0),
        _ => Span::raw(" "),
    };
    tallies
        .iter()
        .map(|row| row.iter().map(cell).collect())
        .collect()
}

/// The cells of a histogram, the lowest row first, with each bar's groups stacked. Also returns
/// the count of the tallest bar.
fn histogram(
    theme: Theme,
    plot: &Plot,
    (across, down): (usize, usize),
) -> (Vec<Vec<Span<'static>>>, usize) {
    let each = across.div_ceil(MOST_BARS);
    let mut tallies = vec![Tally::default(); across / each];
    for point in &plot.points {
        tallies[place(point.values[0], plot.ranges[0], across / each)][point.group] += 1;
    }
    let tallest = tallies.iter().map(|it| it.iter().sum()).max().unwrap_or(0);
    let cell = |row: usize, tally: &Tally| {
        let reaches = |&group: &usize| tally[..=group].iter().sum::<usize>() * down > row * tallest;
        match (0..MOST_GROUPS).find(reaches) {
            Some(group) if plot.groups.is_some() => mark(theme, MARKS, group, group),
            Some(_) => mark(theme, ["█", "#"], 0, 0),
            None => Span::raw(" "),
        }
    };
    let row = |row: usize| {
        tallies
            .iter()
            .flat_map(|it| vec![cell(row, it); each])
            .collect()
    };
    ((0..down).map(row).collect(), tallest)
}

pub fn draw(context: DrawContext, plot: &Plot, (width, height): (usize, usize)) -> Rendering {
    let theme = context.styles.theme;
    let name = |output: usize| theme.fit(&plot.outputs[output], width / 3);
    let [mut bottom, mut top] = ends(plot.ranges[1]);
    let margin = bottom.len().max(top.len()).max(4) + 1;
    let room = (
        width.saturating_sub(margin + 3).max(1),
        height.saturating_sub(1).max(1),
    );
    let (cells, title) = match plot.outputs.len() {
        1 => {
            let (cells, tallest) = histogram(theme, plot, room);
            (bottom, top) = (String::new(), tallest.to_string());
            (
                cells,
                format!("The result: a histogram of {}", quoted(&name(0))),
            )
        }
        _ => (
            scatter(theme, plot, room),
            format!("The result: {} across, {} up", name(0), name(1)),
        ),
    };
    // Without spaces, an ASCII axis would read as a minus sign.
    let [left, right] = ends(plot.ranges[0]).map(|end| format!(" {end} "));
    let across = cells[0].len();
    let line = |(row, cells): (usize, Vec<Span<'static>>)| {
        let label = if row + 1 == room.1 {
            &top
        } else if row == 0 {
            &bottom
        } else {
            ""
        };
        let axis = format!("{label:>margin$} {}", theme.glyph('│', '|'));
        Line::from_iter([Span::styled(axis, theme.faint())].into_iter().chain(cells))
    };
    let mut lines: Lines = cells.into_iter().enumerate().rev().map(line).collect();
    // The key stands between the ends of the lower axis, with as many groups as fit.
    let (mut key, space) = (
        Line::default(),
        across.saturating_sub(left.len() + right.len()),
    );
    if let Some((column, groups)) = &plot.groups {
        key.push_span(format!(" {}: ", theme.fit(column, space / 4)));
        let each = (space.saturating_sub(key.width()) / groups.len()).max(3);
        for (group, name) in groups
            .iter()
            .enumerate()
            .take(space.saturating_sub(key.width()) / each)
        {
            key.push_span(mark(theme, MARKS, group, group));
            key.push_span(format!(
                "{} ",
                theme.fit(
                    &format!("{}{name}", " ".repeat((each > 3).into())),
                    each - 2
                )
            ));
        }
    }
    let spare = space.saturating_sub(key.width());
    let [before, after] = [spare / 2, spare - spare / 2].map(|it| theme.glyph("─", "-").repeat(it));
    let corner = format!("{:margin$} {}{left}{before}", "", theme.glyph('└', '+'));
    key.spans.insert(0, Span::styled(corner, theme.faint()));
    key.push_span(Span::styled(after + &right, theme.faint()));
    lines.push(key);
    Rendering {
        caption: plot.caption.clone(),
        whole: height >= LEAST_HEIGHT,
        ..Rendering::new(title, lines, height)
    }
}
