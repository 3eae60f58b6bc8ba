//! The parameters pane: what has been built so far, a line each.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::explorer::screens::steps::spotlight::Spotlight;
use crate::explorer::screens::steps::viewpoint::Pane;
use crate::explorer::widgets::frames::{Lines, inside, put_framed};
use crate::explorer::widgets::window;
use crate::story::topic::DEMAND;
use crate::wording::count;

/// The sizes and the demand stay in sight if there is room.
const PINNED_LINES: usize = 3;

pub fn draw(frame: &mut Frame, area: Rect, spot: &Spotlight) {
    let (
        Spotlight {
            story, view, theme, ..
        },
        (width, height),
    ) = (spot, inside(area));
    let total = story.line_count(view.at);
    let build = |index: usize| {
        let Some(line) = story.line(view.at, index) else {
            return (0, Lines::new());
        };
        let (mark, limit) = (
            spot.mark(line.cell),
            if spot.is_zoomed() {
                height
            } else {
                1 + height / 5
            },
        );
        let whole = theme.width(&line.text) < width;
        let parts = theme
            .wrap(
                &line.text,
                width.saturating_sub(if whole { 1 } else { 2 }),
                limit,
            )
            .into_iter()
            .enumerate();
        let style = if line.topic == DEMAND {
            theme.strong().patch(theme.mark(mark))
        } else {
            theme.mark(mark)
        };
        let lines: Lines = parts
            .map(|(part, text)| {
                Line::styled(
                    format!("{}{text}", if part == 0 { mark.sign() } else { "  " }),
                    style,
                )
            })
            .map(|part| spot.cell_line(part, line.cell))
            .collect();
        (lines.len(), lines)
    };
    let touched: Vec<usize> = spot
        .places_in(Pane::Parameters)
        .map(|place| place.index)
        .collect();
    let target = touched.first().copied();
    let shown = match view
        .selection
        .is_some_and(|place| place.pane == Pane::Parameters)
    {
        true => window::fill(height, window::around(target.unwrap_or(0), total), build),
        // Each line names itself, so those that matter now can stand together.
        false => {
            let order = touched.iter().copied().chain(0..PINNED_LINES.min(total));
            // With no line in use, what was derived says more than what was drawn at random.
            let derived = story.timeline().chapters().filter(|(topic, section)| {
                topic.derived && story.knows(*topic) && section.done(view.at) > 0
            });
            let end = derived.last().map_or(0, |(topic, section)| {
                story.line_index(view.at, topic.key, section.lines_shown(view.at))
            });
            let rest: Box<dyn Iterator<Item = usize>> = match target {
                Some(target) => Box::new(window::around(target, total)),
                None => Box::new((0..end).rev().chain(end..total)),
            };
            window::fill(height, order.chain(rest), build)
        }
    };
    let remark = if shown.len() < total {
        format!("{} of {} lines", shown.len(), count(total))
    } else {
        String::new()
    };
    put_framed(
        frame,
        area,
        theme
            .frame("Parameters")
            .title_bottom(theme.remark(&remark)),
        shown.into_values().flatten().collect(),
    );
}
