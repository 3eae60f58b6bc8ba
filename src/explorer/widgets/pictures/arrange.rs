//! Places pictures in the room that is left: the first as best it can, and the rest only whole.

use std::iter::zip;

use ratatui::layout::{Constraint, Layout};
use ratatui::widgets::Padding;

use super::context::{DrawContext, Rendering};
use super::{bars, curve, grid, parties, plot, text_table};
use crate::explorer::widgets::frames::{Area, height};
use crate::story::pictures::Picture;

/// A height that sets no limit: more lines than any picture has.
const UNBOUNDED: usize = 24;
/// The least width, in columns, in which any picture but the first is placed.
const NARROWEST: u16 = 30;

fn draw(context: DrawContext, picture: &Picture, room: (usize, usize)) -> Rendering {
    match picture {
        Picture::Parties(parties) => parties::draw(context, parties, room),
        Picture::Curve(answers) => curve::draw(context, answers, room),
        Picture::Grid(grid) => grid::draw(context, grid, room),
        Picture::Plot(plot) => plot::draw(context, plot, room),
        Picture::RateBars(rate_bars) => bars::rate_bars(context, rate_bars, room),
        Picture::Reduction(reduction) => bars::reduction(context, reduction, room),
        Picture::TextTable(table) => text_table::draw(context, table, room),
    }
}

/// The height that a picture needs, frame included, in an area of this width.
pub fn natural_height(context: DrawContext, picture: &Picture, width: u16) -> u16 {
    let room = (width.saturating_sub(2).into(), UNBOUNDED);
    height(&draw(context, picture, room).lines) + 2
}

fn frame_up(area: Area, drawing: Rendering) {
    let theme = area.theme;
    let block = theme
        .frame(&drawing.title)
        .title_bottom(theme.remark(&drawing.caption));
    let (width, height) = area.inside();
    let left = width.saturating_sub(drawing.width()) / 2;
    let top = height.saturating_sub(drawing.lines.len()) / 2;
    area.put_framed(
        block.padding(Padding::new(left as u16, 0, top as u16, 0)),
        drawing.lines,
    );
}

/// Fills the area with rows of pictures, and removes those that it draws from `pictures`.
pub fn place_pictures(area: Area, context: DrawContext, pictures: &mut Vec<Picture>) {
    let theme = context.styles.theme;
    let span = |drawing: &Rendering| {
        let words = theme
            .width(&drawing.title)
            .max(theme.width(&drawing.caption))
            + 2;
        ((drawing.width() + 1).max(words) + 2) as u16
    };
    let (mut rows, mut free): (Vec<Vec<Rendering>>, u16) = (Vec::new(), area.height);
    let tallest = |row: &[Rendering]| {
        row.iter()
            .map(|drawing| height(&drawing.lines) + 2)
            .max()
            .unwrap_or(0)
    };
    while free > 2 {
        let (mut row, mut across): (Vec<Rendering>, u16) = (Vec::new(), area.width);
        pictures.retain(|picture| {
            let is_first = rows.is_empty() && row.is_empty();
            if across < NARROWEST && !is_first {
                return true;
            }
            let drawing = draw(
                context,
                picture,
                (across.saturating_sub(2).into(), (free - 2).into()),
            );
            let is_cramped = !row.is_empty()
                && span(&draw(context, picture, (area.width.into(), UNBOUNDED)))
                    .min(area.width * 2 / 3)
                    > across;
            let stays = !is_first && (!drawing.whole || is_cramped);
            if !stays {
                across = across.saturating_sub(span(&drawing));
                row.push(drawing);
            }
            stays
        });
        if row.is_empty() {
            break;
        }
        free = free.saturating_sub(tallest(&row));
        rows.push(row);
    }
    let heights = rows.iter().map(|row| Constraint::Fill(tallest(row)));
    for (strip, row) in zip(area.split(Layout::vertical(heights)), rows) {
        let widths = row.iter().map(|drawing| Constraint::Fill(span(drawing)));
        for (place, drawing) in zip(strip.split(Layout::horizontal(widths)), row) {
            frame_up(place, drawing);
        }
    }
}
