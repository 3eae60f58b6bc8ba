//! The capacity screen: a tab at a time, or on a large terminal all three at once.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Block;

use super::sizes::{LETTERS, MEANINGS, resized, sizes};
use super::state::{CapacityScreen, CapacityTab, TABS};
use super::{chart, legend, map};
use crate::engine::capacity::tightness;
use crate::engine::wording::count;
use crate::explorer::action::{Action, Direction};
use crate::explorer::keymap::Context;
use crate::explorer::mouse::Hotspots;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::frames::{Lines, height, inside, put, put_framed, split_foot};
use crate::story::bounds::{footnote, has_baseline};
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
    hotspots: &'a Hotspots,
}

pub fn draw(
    frame: &mut Frame,
    area: Rect,
    screen: &CapacityScreen,
    theme: Theme,
    hotspots: &Hotspots,
) {
    let board = CapacityView {
        screen,
        theme,
        hotspots,
    };
    let is_spacious = area.width >= SPACIOUS.0 && area.height >= SPACIOUS.1;
    let top = board.theorems(area.width, is_spacious || screen.tab == CapacityTab::Table);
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
    let [dials, theorems, panes, remarks] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Length(height(&top)),
        Constraint::Fill(1),
        Constraint::Length(height(&foot)),
    ])
    .areas(area);
    board.dials(frame, dials);
    put(frame, theorems, top);
    put(frame, remarks, foot);
    match screen.tab {
        _ if is_spacious => board.everything(frame, panes),
        CapacityTab::Chart => board.chart_and_legend(frame, panes),
        CapacityTab::Map => board.map_and_key(frame, panes),
        CapacityTab::Table => board.table(frame, panes, "Schemes"),
    }
}

fn split_right(area: Rect, columns: u16) -> [Rect; 2] {
    Layout::horizontal([Constraint::Fill(1), Constraint::Length(columns)]).areas(area)
}

impl CapacityView<'_> {
    /// Draws the top row: the five sizes, and the tabs if there is room.
    fn dials(&self, frame: &mut Frame, area: Rect) {
        let (screen, theme, hotspots) = (self.screen, self.theme, self.hotspots);
        let (shape, mut left) = (screen.shape, area.x);
        for (axis, size) in sizes(shape).into_iter().enumerate() {
            let mark = Mark::selected_if(axis == screen.axis);
            let text = format!("{}{} = {} ", mark.sign(), LETTERS[axis], count(size));
            let mut dial = Line::from(Span::styled(text, theme.strong().patch(theme.mark(mark))));
            if area.width >= SPACIOUS.0 {
                let meaning = format!(" {}  ", MEANINGS[axis]);
                dial.push_span(Span::styled(meaning, theme.faint()));
            }
            let place = Rect::new(left, area.y, dial.width() as u16, 1).intersection(area);
            frame.render_widget(dial, place);
            hotspots.click(place, Context::Capacity, Action::Reshape(shape, axis));
            hotspots.wheel(place, Context::Capacity, |direction| {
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
        frame.render_widget(&faults, Rect { x: left, ..area }.intersection(area));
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
            frame.render_widget(tabs, Rect { x: start, ..area }.intersection(area));
        }
    }

    /// The theorems for this shape (all, or the sharpest), and whether the bound is reached.
    fn theorems(&self, width: u16, all: bool) -> Lines {
        let (theme, statements) = (self.theme, &self.screen.figures.statements);
        let reason = tightness(self.screen.shape).reason();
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

    fn chart(&self, frame: &mut Frame, area: Rect) {
        let (letter, meaning) = (LETTERS[self.screen.axis], MEANINGS[self.screen.axis]);
        let (measure, zoom) = match self.screen.zoomed {
            true => ("Share of the bound", "z zoom out"),
            false => ("Rate", "z zoom"),
        };
        let block = self.frame(&format!("{measure} against {letter}"), CapacityTab::Chart);
        let block = block.title_bottom(self.theme.remark(&format!("{letter} {meaning}")));
        let zoom = self.theme.remark(zoom).left_aligned();
        let block = block.title_bottom(self.hotspots.line(zoom, Context::Capacity, Action::Zoom));
        let inner = block.inner(area);
        chart::draw(frame, inner, self.screen, self.theme, self.hotspots);
        frame.render_widget(block, area);
    }

    fn table(&self, frame: &mut Frame, area: Rect, title: &str) {
        let (width, height) = inside(area);
        let mut lines = legend::lines(self.screen, width, self.theme, self.hotspots);
        let details = legend::details(self.screen, width, self.theme);
        if let Some(spare) = height.checked_sub(lines.len() + details.len()) {
            lines.extend((spare > 0).then(Line::default).into_iter().chain(details));
        }
        put_framed(frame, area, self.frame(title, CapacityTab::Table), lines);
    }

    fn chart_and_legend(&self, frame: &mut Frame, area: Rect) {
        let room = area
            .width
            .saturating_sub(NARROWEST_CHART + 2)
            .min(area.width / 2 + 2);
        let width = legend::width(self.screen, room.into(), self.theme) as u16 + 2;
        if area.width < width + NARROWEST_CHART * 2 / 3 {
            return self.table(frame, area, "Schemes");
        }
        let [left, right] = split_right(area, width);
        self.chart(frame, left);
        let (letter, size) = (LETTERS[self.screen.axis], self.screen.size());
        let title = format!("At {letter} = {}", count(size));
        self.table(frame, right, &title);
    }

    fn map(&self, frame: &mut Frame, area: Rect, key: Line<'static>) {
        let block = self.frame("Best rate, in % of the bound", CapacityTab::Map);
        let inner = block.inner(area);
        let remark = map::draw(frame, inner, self.screen, self.theme, self.hotspots);
        let remark = self.theme.remark(remark);
        let block = match key.width() {
            0 => block.title_bottom(remark),
            _ => block.title(remark).title_bottom(key),
        };
        frame.render_widget(block, area);
    }

    fn map_and_key(&self, frame: &mut Frame, area: Rect) {
        if area.width < KEY_WIDTH + NARROWEST_CHART {
            return self.map(frame, area, map::short_key(self.theme));
        }
        let [left, right] = split_right(area, KEY_WIDTH);
        self.map(frame, left, Line::default());
        let lines = map::key(self.screen, KEY_WIDTH - 2, self.theme);
        let block = self.frame("Best scheme", CapacityTab::Table);
        put_framed(frame, right, block, lines);
    }

    fn everything(&self, frame: &mut Frame, area: Rect) {
        let unused = if has_baseline(self.screen.shape) {
            0
        } else {
            2
        };
        let [pictures, table] = split_foot(area, LOWEST_PANE - unused);
        let share = if self.screen.tab == CapacityTab::Map {
            55
        } else {
            45
        };
        let [left, right] = split_right(pictures, (u32::from(area.width) * share / 100) as u16);
        self.chart(frame, left);
        self.map(frame, right, map::short_key(self.theme));
        self.table(frame, table, "Schemes, for V in GRS form");
    }
}
