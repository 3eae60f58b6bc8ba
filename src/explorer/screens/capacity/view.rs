//! The capacity screen: a tab at a time, or on a large terminal all three at once.

use ratatui::layout::{Constraint, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Block;

use super::sizes::{LETTERS, MEANINGS, resized, sizes};
use super::state::{CapacityScreen, CapacityTab, TABS};
use super::{chart, legend, map};
use crate::engine::wording::count;
use crate::explorer::action::{Action, Direction};
use crate::explorer::keymap::Context;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::frames::{Area, Lines, height};
use crate::story::bounds::{footnote, has_baseline, tightness_reason};
use crate::story::user::narration::catalogue::summary;

/// From this size on, the chart, the map and the table all show.
const SPACIOUS: (u16, u16) = (116, 30);
const NARROWEST_CHART: u16 = 36;
/// The height that shows the whole legend, with its frame.
const LOWEST_PANE: u16 = 12;
const KEY_WIDTH: u16 = 32;

struct CapacityView<'a> {
    screen: &'a CapacityScreen,
    theme: Theme,
}

pub fn draw(area: Area, screen: &CapacityScreen) {
    let theme = area.theme;
    let view = CapacityView { screen, theme };
    let is_spacious = area.width >= SPACIOUS.0 && area.height >= SPACIOUS.1;
    let top = view.theorems(area.width, is_spacious || screen.tab == CapacityTab::Table);
    let mut foot = theme.paragraph(&footnote(screen.shape), area.width, theme.faint());
    let chosen = &screen.figures.ratings[screen.chosen];
    let about =
        chosen
            .refusal()
            .unwrap_or(format!("{}: {}", chosen.about.name, summary(chosen.about)));
    let about = theme.paragraph(&about, area.width, Style::new());
    // On a short screen, the scheme's summary gives way to the panes.
    if area.height > height(&top) + height(&about) + height(&foot) + LOWEST_PANE + 1 {
        foot.splice(0..0, about);
    }
    let [dials, theorems, panes, remarks] = area.bands([
        Constraint::Length(1),
        Constraint::Length(height(&top)),
        Constraint::Fill(1),
        Constraint::Length(height(&foot)),
    ]);
    view.dials(dials);
    theorems.put(top);
    remarks.put(foot);
    match screen.tab {
        _ if is_spacious => view.everything(panes),
        CapacityTab::Chart => view.chart_and_legend(panes),
        CapacityTab::Map => view.map_and_key(panes),
        CapacityTab::Table => view.table(panes, "Schemes"),
    }
}

impl CapacityView<'_> {
    /// Draws the top row: the five sizes, and the tabs if there is room.
    fn dials(&self, area: Area) {
        let (screen, theme, hotspots) = (self.screen, self.theme, area.hotspots);
        let (shape, mut left) = (screen.shape, area.x);
        for (axis, size) in sizes(shape).into_iter().enumerate() {
            let mark = Mark::selected_if(axis == screen.axis);
            let text = format!("{}{} = {} ", mark.sign(), LETTERS[axis], count(size));
            let mut dial = Line::from(Span::styled(text, theme.strong().patch(theme.mark(mark))));
            if area.width >= SPACIOUS.0 {
                let meaning = format!(" {}  ", MEANINGS[axis]);
                dial.push_span(Span::styled(meaning, theme.faint()));
            }
            let place = area.part(Rect::new(left, area.y, dial.width() as u16, 1));
            place.render(dial);
            hotspots.click(*place, Context::Capacity, Action::Reshape(shape, axis));
            hotspots.wheel(*place, Context::Capacity, |direction| {
                let value = if direction == Direction::Back {
                    size + 1
                } else {
                    size - 1
                };
                Action::Reshape(resized(shape, axis, value), axis)
            });
            left += place.width + u16::from(area.width >= 60);
        }
        let faults = shape
            .tolerance()
            .raised()
            .filter(|(letter, _)| *letter != 'T');
        let faults = Line::from_iter(faults.map(|(letter, size)| format!(" {letter}={size}")));
        area.part(Rect { x: left, ..*area }).render(&faults);
        left += faults.width() as u16;
        let tabs = Line::from_iter(TABS.iter().enumerate().map(|(place, &(tab, name))| {
            let span = match tab == screen.tab {
                true => Span::styled(format!("[{name}]"), theme.accent()),
                false => Span::raw(format!(" {name} ")),
            };
            hotspots.span(span, Context::Capacity, Action::ShowTab(place))
        }));
        let start = area.right().checked_sub(tabs.width() as u16 + 1);
        if let Some(start) = start.filter(|&it| it >= left) {
            area.part(Rect { x: start, ..*area }).render(tabs);
        }
    }

    /// The theorems for this shape (all, or the sharpest), and whether the bound is reached.
    fn theorems(&self, width: u16, all: bool) -> Lines {
        let (theme, statements) = (self.theme, &self.screen.figures.statements);
        let reason = &tightness_reason(self.screen.shape);
        match statements.last().filter(|_| !all) {
            Some(sharpest) => theme.titled_paragraph(&format!("{sharpest}."), reason, width),
            None => [
                theme.paragraph(
                    &format!("{}.", statements.join(". ")),
                    width,
                    theme.strong(),
                ),
                theme.paragraph(reason, width, Style::new()),
            ]
            .concat(),
        }
    }

    /// The frame of a tab's pane, highlighted if that tab is the current one.
    fn frame(&self, title: &str, tab: CapacityTab) -> Block<'static> {
        let block = self.theme.frame(title);
        match tab == self.screen.tab {
            true => block.border_style(self.theme.series(0)),
            false => block
                .border_style(self.theme.faint())
                .title_style(Style::new().not_dim()),
        }
    }

    fn chart(&self, area: Area) {
        let (letter, meaning) = (LETTERS[self.screen.axis], MEANINGS[self.screen.axis]);
        let (measure, zoom) = match self.screen.zoomed {
            true => ("Share of the bound", "z zoom out"),
            false => ("Rate", "z zoom"),
        };
        let block = self.frame(&format!("{measure} against {letter}"), CapacityTab::Chart);
        let block = block.title_bottom(self.theme.remark(&format!("{letter} {meaning}")));
        let zoom = self.theme.remark(zoom).left_aligned();
        let block = block.title_bottom(area.hotspots.line(zoom, Context::Capacity, Action::Zoom));
        let inner = area.part(block.inner(*area));
        chart::draw(inner, self.screen);
        area.render(block);
    }

    fn table(&self, area: Area, title: &str) {
        let (width, height) = area.inside();
        let mut lines = legend::lines(self.screen, width, self.theme, area.hotspots);
        let details = legend::details(self.screen, width, self.theme);
        if let Some(spare) = height.checked_sub(lines.len() + details.len()) {
            lines.extend((spare > 0).then(Line::default).into_iter().chain(details));
        }
        area.put_framed(self.frame(title, CapacityTab::Table), lines);
    }

    fn chart_and_legend(&self, area: Area) {
        let room = area
            .width
            .saturating_sub(NARROWEST_CHART + 2)
            .min(area.width / 2 + 2);
        let width = legend::width(self.screen, room.into(), self.theme) as u16 + 2;
        if area.width < width + NARROWEST_CHART * 2 / 3 {
            return self.table(area, "Schemes");
        }
        let [left, right] = area.split_right(width);
        self.chart(left);
        let (letter, size) = (LETTERS[self.screen.axis], self.screen.size());
        let title = format!("At {letter} = {}", count(size));
        self.table(right, &title);
    }

    fn map(&self, area: Area, key: Line<'static>) {
        let block = self.frame("Best rate, in % of the bound", CapacityTab::Map);
        let inner = area.part(block.inner(*area));
        let remark = map::draw(inner, self.screen);
        let remark = self.theme.remark(remark);
        let block = match key.width() {
            0 => block.title_bottom(remark),
            _ => block.title(remark).title_bottom(key),
        };
        area.render(block);
    }

    fn map_and_key(&self, area: Area) {
        if area.width < KEY_WIDTH + NARROWEST_CHART {
            return self.map(area, map::short_key(self.theme));
        }
        let [left, right] = area.split_right(KEY_WIDTH);
        self.map(left, Line::default());
        let lines = map::key(self.screen, KEY_WIDTH - 2, self.theme);
        let block = self.frame("Best scheme", CapacityTab::Table);
        right.put_framed(block, lines);
    }

    fn everything(&self, area: Area) {
        let unused = if has_baseline(self.screen.shape) {
            0
        } else {
            2
        };
        let [pictures, table] = area.split_foot(LOWEST_PANE - unused);
        let share = if self.screen.tab == CapacityTab::Map {
            55
        } else {
            45
        };
        let [left, right] = pictures.split_right((u32::from(area.width) * share / 100) as u16);
        self.chart(left);
        self.map(right, map::short_key(self.theme));
        self.table(table, "Schemes, for V in GRS form");
    }
}
