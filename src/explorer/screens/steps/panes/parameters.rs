//! The parameters pane: what has been built so far, the secrets above what is public.

use std::cmp::Reverse;

use itertools::Itertools;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use crate::explorer::action::Pane;
use crate::explorer::screens::steps::context::StepContext;
use crate::explorer::theme::Mark;
use crate::explorer::widgets::formulas::{abreast, padded};
use crate::explorer::widgets::frames::{Lines, inside, put_framed};
use crate::explorer::widgets::window;
use crate::wording::count;

pub fn draw(frame: &mut Frame, area: Rect, spot: &StepContext) {
    let (
        StepContext {
            story,
            view,
            theme,
            ink,
            ..
        },
        (width, height),
    ) = (spot, inside(area));
    let (total, chapters) = (story.line_count(view.at), story.chapters());
    let secrets: usize = chapters
        .iter()
        .filter(|(topic, _)| topic.is_secret())
        .map(|(_, section)| section.lines_shown(view.at))
        .sum();
    let needed = spot.needed_in(Pane::Parameters);
    // A long line gives way, so that every line in use has its place.
    let limit = if spot.is_zoomed() {
        height
    } else {
        (height / (needed.len() + 2)).clamp(1, 4)
    };
    let build = |index: usize| {
        let Some(line) = story.line(view.at, index) else {
            return (0, Lines::new());
        };
        let (mark, room) = (spot.mark(line.cell), width.saturating_sub(1));
        let text = ink.squeezed(&line.text, theme.mark(mark), room);
        let parts = if text.width() <= room {
            vec![text]
        } else {
            ink.wrap(&text, room.saturating_sub(1), limit)
        };
        let lead = |part: usize| match part {
            0 => ink.gutter(mark, Some(line.cell)).into(),
            _ => padded(ink.gutter(Mark::Plain, Some(line.cell)).into(), 2),
        };
        let lines: Lines = parts
            .into_iter()
            .enumerate()
            .map(|(part, text)| spot.cell_line(abreast([lead(part), text]), line.cell))
            .collect();
        (lines.len(), lines)
    };
    let rest: Vec<usize> = match view
        .selection
        .filter(|place| place.pane == Pane::Parameters)
    {
        Some(place) => window::around(place.index, total).take(height).collect(),
        // The demand and the sizes stay in sight, and then what was derived last.
        None => {
            let derived = chapters
                .iter()
                .filter(|(topic, _)| topic.derived)
                .sorted_by_key(|(_, section)| Reverse(section.start));
            let lines = derived.flat_map(|(topic, section)| {
                let first = story.line_index(view.at, topic.key, 0);
                (first..first + section.lines_shown(view.at)).take(height)
            });
            [0, 1, secrets, secrets + 1]
                .into_iter()
                .chain(lines)
                .chain(0..total.min(height))
                .filter(|&index| index < total)
                .collect()
        }
    };
    let shown = window::gather(
        height.saturating_sub(1 + usize::from(secrets > 0)),
        &needed,
        rest.into_iter(),
        build,
    );
    let heading = |text: &str, style: Style| {
        Line::from(theme.span(&format!("{:─<width$}", format!("─ {text} ")), style))
    };
    let (mut lines, mut next) = (Lines::new(), 0);
    for (index, own) in shown {
        lines.extend((index > next && next > 0).then(|| window::gap_line(*theme, index - next)));
        lines.extend((next == 0 && index < secrets).then(|| heading("secret", theme.secret())));
        lines.extend(
            (next <= secrets && index >= secrets).then(|| heading("public", theme.faint())),
        );
        lines.extend(own);
        next = index + 1;
    }
    let remark = if next < total {
        format!("… {} more", count(total - next))
    } else {
        String::new()
    };
    put_framed(
        frame,
        area,
        theme
            .frame("Parameters")
            .title_bottom(theme.remark(&remark)),
        lines,
    );
}
