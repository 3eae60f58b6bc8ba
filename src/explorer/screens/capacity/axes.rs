//! The chart's two axes, with their ticks.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::scale::RateScale;
use super::sizes::samples;
use crate::engine::wording::count;
use crate::explorer::theme::Theme;

pub struct Axes {
    /// The plotting area that the axes enclose.
    pub area: Rect,
    pub scale: RateScale,
    ends: (usize, usize),
    pub theme: Theme,
}

impl Axes {
    /// Axes within `area` for the sizes between `ends` and the rates from `least` to `most`.
    pub fn new(area: Rect, ends: (usize, usize), (least, most): (f64, f64), theme: Theme) -> Self {
        let rows = area.height - 2;
        let scale = RateScale::new(least, most, rows.into());
        let labels = (0..rows.into()).filter_map(|row| scale.label(row));
        let margin = labels.map(|label| label.len() as u16).max().unwrap_or(0) + 2;
        Self {
            area: Rect::new(area.x + margin, area.y, area.width - margin, rows),
            scale,
            ends,
            theme,
        }
    }

    /// The screen column for a size. The first column beside the rate axis is left empty.
    pub fn column(&self, value: usize) -> u16 {
        let ((low, high), span) = (self.ends, usize::from(self.area.width - 3));
        let offset = ((value - low) * span * 2 + high - low).checked_div(2 * (high - low));
        self.area.x + 1 + offset.unwrap_or(span / 2) as u16
    }

    pub fn draw_rate_axis(&self, buffer: &mut Buffer) {
        let (theme, edge) = (self.theme, self.area.x - 1);
        for (row, y) in (self.area.top()..self.area.bottom()).enumerate() {
            let label = self.scale.label(row);
            let line = if label.is_some() {
                theme.glyph("┤", "+")
            } else {
                "│"
            };
            stamp(buffer, edge, y, theme.span(line, theme.faint()));
            let label = label.unwrap_or_default();
            stamp(buffer, edge - label.len() as u16, y, Span::raw(label));
        }
    }

    /// Draws the horizontal axis, labelling `current` first, then round values where they fit.
    pub fn draw_size_axis(&self, buffer: &mut Buffer, current: usize) {
        let (theme, area, (low, high)) = (self.theme, self.area, self.ends);
        let rule = format!("└{}", "─".repeat(area.width.into()));
        let edge = area.bottom();
        stamp(buffer, area.x - 1, edge, theme.span(&rule, theme.faint()));
        let round = samples(low, high, usize::from(area.width) / (count(high).len() + 2));
        let mut taken: Vec<(u16, u16)> = Vec::new();
        for value in [current].into_iter().chain(round) {
            let number = count(value);
            let (label, tick, style) = match value == current {
                true => (format!("[{number}]"), theme.accent(), theme.accent()),
                false => (number, theme.faint(), Style::new()),
            };
            let (column, width) = (self.column(value), label.len() as u16);
            let left = column.saturating_sub(width / 2).min(area.right() - width);
            let is_apart = |&(start, end): &(u16, u16)| left > end || left + width < start;
            if taken.iter().all(is_apart) {
                taken.push((left, left + width));
                let tick = Span::styled(theme.glyph("┬", "+"), tick);
                stamp(buffer, column, edge, tick);
                stamp(buffer, left, edge + 1, Span::styled(label, style));
            }
        }
    }
}

/// Writes a span at (x, y), replacing both the text and the style that were there.
pub fn stamp(buffer: &mut Buffer, x: u16, y: u16, span: Span) {
    buffer.set_string(x, y, span.content, Style::reset().patch(span.style));
}
