//! Drawing. Each pane is made from immutable state, and builds only the rows that show.

mod audit;
mod capacity;
mod chart;
mod explanation;
mod footer;
mod form;
mod lanes;
mod lesson;
mod parameters;
mod reference;
mod status;
mod steps;
mod table;
mod window;
mod witness;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Block, Clear, Paragraph};

pub use self::reference::entries as reference_entries;
use super::app::{App, Overlay, Screen};
use super::theme::Theme;

const SMALLEST: (u16, u16) = (40, 12);

type Lines = Vec<Line<'static>>;

fn height(lines: &Lines) -> u16 {
    u16::try_from(lines.len()).unwrap_or(u16::MAX)
}

/// An area, less a strip of at most `rows` at its foot; and that strip.
fn split_foot(area: Rect, rows: u16) -> [Rect; 2] {
    Layout::vertical([Constraint::Fill(1), Constraint::Length(rows)]).areas(area)
}

/// The width and height inside a frame.
fn inside(area: Rect) -> (usize, usize) {
    (
        area.width.saturating_sub(2).into(),
        area.height.saturating_sub(2).into(),
    )
}

fn put(frame: &mut Frame, area: Rect, lines: Lines) {
    frame.render_widget(Paragraph::new(lines), area);
}

fn put_framed(frame: &mut Frame, area: Rect, block: Block, lines: Lines) {
    frame.render_widget(Clear, area);
    frame.render_widget(Paragraph::new(lines).block(block), area);
}

/// A frame in the middle of the area, on a cleared band so that it does not run into the panes.
fn pop_up(frame: &mut Frame, area: Rect, width: u16, block: Block, lines: Lines) {
    let band = area.centered_vertically(Constraint::Length(height(&lines).saturating_add(2)));
    frame.render_widget(Clear, band);
    put_framed(
        frame,
        band.centered_horizontally(Constraint::Length(width)),
        block,
        lines,
    );
}

pub fn draw(frame: &mut Frame, app: &App, theme: Theme) {
    let area = frame.area();
    if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
        let advice = format!(
            "Too small: plt needs {}×{}. q quits.",
            SMALLEST.0, SMALLEST.1
        );
        return put(
            frame,
            area,
            theme.paragraph(&advice, area.width, theme.strong()),
        );
    }
    let footer = footer::lines(app, theme, area.width);
    let [top, body, foot] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(height(&footer).min(area.height / 3)),
    ])
    .areas(area);
    put(frame, top, vec![status::line(app, theme, area.width)]);
    let page = lesson::lines(app, theme, area.width);
    let [screen, panel] = split_foot(body, height(&page).min(body.height * 2 / 3));
    match &app.screen {
        Screen::Steps => steps::draw(frame, screen, app, theme),
        Screen::Audit(state) if state.witness.is_some() => {
            witness::draw(frame, screen, app, state, theme)
        }
        Screen::Audit(state) => audit::draw(frame, screen, app, state, theme),
        Screen::Capacity(state) => capacity::draw(frame, screen, state, theme),
    }
    put(frame, panel, page);
    let hidden = footer.len().saturating_sub(foot.height.into());
    put(frame, foot, footer[hidden..].to_vec());
    match &app.overlay {
        Some(Overlay::Reference(reference, first)) => {
            reference::draw(frame, body, app, (*reference, *first), theme)
        }
        Some(Overlay::Form(state)) => form::draw(frame, body, state, theme),
        Some(Overlay::Menu(menu)) => lesson::draw_menu(frame, body, menu, theme),
        None => {}
    }
}
