//! The servers' tables side by side, and the wire between two rows that cancel.

use std::cmp::Ordering;

use ratatui::layout::{Constraint, Flex, Layout};

use super::table::{self, Measures};
use crate::explorer::action::{Action, Pane};
use crate::explorer::keymap::Context;
use crate::explorer::screens::steps::context::StepContext;
use crate::explorer::theme::Mark;
use crate::explorer::widgets::frames::Area;
use crate::explorer::widgets::window;

/// The least width at which a table is worth showing beside another.
pub const NARROWEST: u16 = 23;

/// How many servers get a table. If only one is asked, a second table shows that it is alone.
pub fn table_count(step_context: &StepContext) -> usize {
    let story = step_context.story;
    story
        .servers()
        .len()
        .min(story.setting().asked_servers().max(2))
}

/// The width of all the tables side by side, if they have all the room that they want.
pub fn natural_width(step_context: &StepContext) -> u16 {
    let each = Measures::of(step_context).width().max(NARROWEST) + 2;
    each.saturating_mul(table_count(step_context).try_into().unwrap_or(u16::MAX))
}

pub fn draw(area: Area, step_context: &StepContext) {
    let first = step_context.story.servers().start;
    let touched: Vec<usize> = step_context
        .places_in_tables()
        .map(|(server, _)| server - first)
        .collect();
    let nearby = window::around(
        touched.first().copied().unwrap_or(0),
        table_count(step_context),
    );
    let fitting = usize::from((area.width + 1) / (NARROWEST + 1));
    let shown = window::fill(fitting, touched.iter().copied().chain(nearby), |_| (1, ()));
    let each = ((area.width + 1) / shown.len().max(1) as u16).saturating_sub(1);
    let layout = Layout::horizontal(shown.iter().map(|_| Constraint::Length(each)));
    let areas = area.split(layout.flex(Flex::End).spacing(1));
    let mut reads: Vec<(usize, Area, u16)> = Vec::new();
    for (&place, &area) in shown.keys().zip(areas.iter()) {
        let pane = Pane::Table(first + place);
        let scroll = |direction| Action::Scroll(pane, direction);
        step_context.hotspots.wheel(*area, Context::Steps, scroll);
        let read_at = table::draw(area, step_context, first + place);
        reads.extend(read_at.map(|line| (place, area, line)));
    }
    if let [(place, left, from), (_, right, to)] = reads[..]
        && left.right() + 1 == right.x
    {
        let (column, points_left) = (left.right(), touched.first() == Some(&place));
        wire(area, column, (from, to), points_left);
    }
}

/// Draws a wire in the column between two tables, from a row to the row that it cancels.
fn wire(area: Area, column: u16, (left, right): (u16, u16), points_left: bool) {
    let theme = area.theme;
    let style = theme.mark(Mark::Read).not_dim();
    let put = |x: u16, y: u16, (unicode, ascii): (&str, &str)| {
        let glyph = theme.glyph(unicode, ascii);
        area.buffer.borrow_mut().set_string(x, y, glyph, style);
    };
    (left.min(right)..left.max(right)).for_each(|line| put(column, line, ("│", "|")));
    let (from_left, from_right) = match left.cmp(&right) {
        Ordering::Less => (("╮", "+"), ("╰", "+")),
        Ordering::Equal => (("─", "-"), ("─", "-")),
        Ordering::Greater => (("╯", "+"), ("╭", "+")),
    };
    put(column, left, from_left);
    put(column, right, from_right);
    let (left_end, right_end) = match points_left {
        true => (("◀", "<"), ("─", "-")),
        false => (("─", "-"), ("▶", ">")),
    };
    put(column - 1, left, left_end);
    put(column + 1, right, right_end);
}
