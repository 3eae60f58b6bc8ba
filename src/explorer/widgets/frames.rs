//! Sharing out an area, and putting lines in it.

use std::cell::RefCell;
use std::ops::Deref;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Block, Clear, Paragraph, Widget};

use crate::explorer::mouse::Hotspots;
use crate::explorer::theme::Theme;

pub type Lines = Vec<Line<'static>>;

pub fn height(lines: &Lines) -> u16 {
    u16::try_from(lines.len()).unwrap_or(u16::MAX)
}

/// A rectangle of the screen that is being drawn, with all that a view needs to draw in it.
#[derive(Clone, Copy)]
pub struct Area<'a> {
    pub rect: Rect,
    pub theme: Theme,
    pub hotspots: &'a Hotspots,
    pub buffer: &'a RefCell<Buffer>,
}

impl Deref for Area<'_> {
    type Target = Rect;

    fn deref(&self) -> &Rect {
        &self.rect
    }
}

impl Area<'_> {
    /// The part of this area that lies in `rect`.
    pub fn part(self, rect: Rect) -> Self {
        let rect = rect.intersection(self.rect);
        Self { rect, ..self }
    }

    pub fn split(self, layout: Layout) -> Vec<Self> {
        let rects = layout.split(self.rect);
        rects.iter().map(|&rect| Self { rect, ..self }).collect()
    }

    pub fn bands<const N: usize>(self, heights: [Constraint; N]) -> [Self; N] {
        let rects = Layout::vertical(heights).areas(self.rect);
        rects.map(|rect| Self { rect, ..self })
    }

    pub fn side_by_side<const N: usize>(self, widths: [Constraint; N]) -> [Self; N] {
        let rects = Layout::horizontal(widths).areas(self.rect);
        rects.map(|rect| Self { rect, ..self })
    }

    /// Splits the area into a strip of at most `rows` rows at its top, and the rest.
    pub fn split_top(self, rows: u16) -> [Self; 2] {
        self.bands([Constraint::Length(rows), Constraint::Fill(1)])
    }

    pub fn split_foot(self, rows: u16) -> [Self; 2] {
        self.bands([Constraint::Fill(1), Constraint::Length(rows)])
    }

    pub fn split_left(self, columns: u16) -> [Self; 2] {
        self.side_by_side([Constraint::Length(columns), Constraint::Fill(1)])
    }

    pub fn split_right(self, columns: u16) -> [Self; 2] {
        self.side_by_side([Constraint::Fill(1), Constraint::Length(columns)])
    }

    /// The width and height inside a frame.
    pub fn inside(self) -> (usize, usize) {
        let inner = |size: u16| usize::from(size.saturating_sub(2));
        (inner(self.width), inner(self.height))
    }

    pub fn render(self, widget: impl Widget) {
        widget.render(self.rect, &mut self.buffer.borrow_mut());
    }

    pub fn put(self, lines: Lines) {
        self.render(Paragraph::new(lines));
    }

    pub fn put_framed(self, block: Block, lines: Lines) {
        self.render(Clear);
        self.render(Paragraph::new(lines).block(block));
    }

    /// Draws a framed pop-up in the middle, on a cleared band that parts it from the panes.
    pub fn pop_up(self, width: u16, block: Block, lines: Lines) {
        let band = self.centered_vertically(Constraint::Length(height(&lines).saturating_add(2)));
        self.part(band).render(Clear);
        let middle = band.centered_horizontally(Constraint::Length(width));
        self.part(middle).put_framed(block, lines);
    }
}
