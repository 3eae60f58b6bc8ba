//! Sharing out an area, and putting lines in it.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Block, Clear, Paragraph};

use crate::explorer::theme::Theme;

const SMALLEST: (u16, u16) = (40, 12);

pub type Lines = Vec<Line<'static>>;

pub fn height(lines: &Lines) -> u16 {
    u16::try_from(lines.len()).unwrap_or(u16::MAX)
}

/// Splits an area into its upper part and a strip of at most `rows` rows at its foot.
pub fn split_foot(area: Rect, rows: u16) -> [Rect; 2] {
    Layout::vertical([Constraint::Fill(1), Constraint::Length(rows)]).areas(area)
}

/// The width and height inside a frame.
pub fn inside(area: Rect) -> (usize, usize) {
    (
        area.width.saturating_sub(2).into(),
        area.height.saturating_sub(2).into(),
    )
}

pub fn put(frame: &mut Frame, area: Rect, lines: Lines) {
    frame.render_widget(Paragraph::new(lines), area);
}

pub fn put_framed(frame: &mut Frame, area: Rect, block: Block, lines: Lines) {
    frame.render_widget(Clear, area);
    frame.render_widget(Paragraph::new(lines).block(block), area);
}

/// Draws a framed pop-up in the middle of the area, on a cleared band that parts it from the panes.
pub fn pop_up(frame: &mut Frame, area: Rect, width: u16, block: Block, lines: Lines) {
    let band = area.centered_vertically(Constraint::Length(height(&lines).saturating_add(2)));
    frame.render_widget(Clear, band);
    put_framed(
        frame,
        band.centered_horizontally(Constraint::Length(width)),
        block,
        lines,
    );
}

/// Draws the top line and the footer, and returns the room between them, if there is enough.
pub fn surround(
    frame: &mut Frame,
    status: Line<'static>,
    footer: Lines,
    theme: Theme,
) -> Option<Rect> {
    let area = frame.area();
    if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
        let advice = format!(
            "Too small: plt needs {}×{}. q quits.",
            SMALLEST.0, SMALLEST.1
        );
        put(
            frame,
            area,
            theme.paragraph(&advice, area.width, theme.strong()),
        );
        return None;
    }
    let [top, body, foot] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(height(&footer).min(area.height / 2)),
    ])
    .areas(area);
    put(frame, top, vec![status]);
    let hidden = footer.len().saturating_sub(foot.height.into());
    put(frame, foot, footer[hidden..].to_vec());
    Some(body)
}
