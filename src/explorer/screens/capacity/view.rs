//! The capacity screen: the bounds, a table of the schemes, and a chart.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::chart;
use super::state::{CapacityScreen, LETTERS, sizes};
use crate::capacity::tightness;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::frames::{Lines, height, put};
use crate::story::bounds::{FOOTNOTE, HEADINGS};
use crate::story::narration::catalogue::summary;
use crate::wording::count;

pub fn draw(frame: &mut Frame, area: Rect, screen: &CapacityScreen, theme: Theme) {
    let mut lines = vec![selectors(screen, theme)];
    lines.extend(theme.paragraph(&screen.statements.join(". "), area.width, theme.strong()));
    lines.extend(theme.paragraph(tightness(screen.shape).reason(), area.width, Style::new()));
    lines.extend(table(screen, theme));
    let chosen = &screen.standings[screen.chosen];
    let mut about = theme.paragraph(
        &chosen.refusal().unwrap_or(summary(chosen.about).into()),
        area.width,
        Style::new(),
    );
    // On a short screen, the scheme's summary gives way to the chart.
    let left = area.height.saturating_sub(height(&lines));
    if left <= height(&about) + chart::LEAST_HEIGHT {
        about.clear();
    }
    about.extend(theme.paragraph(FOOTNOTE, area.width, theme.faint()));
    let [top, middle, foot] = Layout::vertical([
        Constraint::Length(height(&lines)),
        Constraint::Fill(1),
        Constraint::Length(height(&about).min(left)),
    ])
    .areas(area);
    put(frame, top, lines);
    chart::draw(frame, middle, screen, theme);
    put(frame, foot, about);
}

fn selectors(screen: &CapacityScreen, theme: Theme) -> Line<'static> {
    let selector = |(axis, size): (usize, usize)| {
        let mark = Mark::selected_if(axis == screen.axis);
        [
            Span::styled(
                format!("{}{} = {} ", mark.sign(), LETTERS[axis], count(size)),
                theme.strong().patch(theme.mark(mark)),
            ),
            Span::raw("  "),
        ]
    };
    Line::from_iter(
        sizes(screen.shape)
            .into_iter()
            .enumerate()
            .flat_map(selector),
    )
}

fn table(screen: &CapacityScreen, theme: Theme) -> Lines {
    let line =
        |sign: &str, key: char, [name, rate, block, upload, remark]: &[String; 5], style: Style| {
            Line::from(theme.span(
                &format!("{sign}{key} {name:<19} {rate:>13} {block:>13} {upload:>11}  {remark}"),
                style,
            ))
        };
    let rows = screen.table.iter().enumerate().map(|(place, row)| {
        let mark = Mark::selected_if(place == screen.chosen);
        line(
            mark.sign(),
            chart::key(place, screen),
            row,
            theme.mark(mark),
        )
    });
    [line(
        " ",
        ' ',
        &HEADINGS.map(String::from),
        Style::new().underlined(),
    )]
    .into_iter()
    .chain(rows)
    .collect()
}
