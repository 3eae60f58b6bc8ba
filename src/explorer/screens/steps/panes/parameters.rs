//! The parameters pane: what has been built so far, the secrets above what is public.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::HashMap;

use itertools::Itertools;
use ratatui::style::Style;
use ratatui::text::Line;

use crate::engine::wording::count;
use crate::explorer::action::Pane;
use crate::explorer::screens::steps::context::StepContext;
use crate::explorer::theme::Mark;
use crate::explorer::widgets::formulas::{abreast, padded};
use crate::explorer::widgets::frames::{Area, Lines};
use crate::explorer::widgets::window;
use crate::story::notation::formula::Formula;
use crate::story::notation::sent::field_line;
use crate::story::steps::cell::Cell;
use crate::story::steps::topic::SETTING;

/// The topics that are long lists, and show only in a step that reads or writes them: π and σ.
const ONLY_WHEN_READ: [&str; 2] = ["shuffle", "signs"];
/// The topics that a stop shows only if it reads or writes them: δ and β, which few stops explain.
const ONLY_WHEN_READ_AT_STOPS: [&str; 2] = ["scales", "beta"];

/// Whether a topic's lines show even when the current stop or step does not use them.
fn shows_unused(step_context: &StepContext, key: &str) -> bool {
    let is_left_out = ONLY_WHEN_READ.contains(&key)
        || step_context.view.stop.is_some() && ONLY_WHEN_READ_AT_STOPS.contains(&key);
    step_context.is_zoomed() || !is_left_out
}

/// A line's text. A stop leaves out the block if the messages are one block, as it needs no such word.
fn shown_text(step_context: &StepContext, cell: Cell, text: Formula) -> Formula {
    let (setting, timeline) = (step_context.story.setting(), step_context.story.timeline());
    match cell == SETTING.line(1) && step_context.view.stop.is_some() && timeline.blocks == 1 {
        true => field_line(setting.field),
        false => text,
    }
}

pub fn draw(area: Area, step_context: &StepContext) {
    let (story, view, styles) = (step_context.story, step_context.view, step_context.styles);
    let (theme, (width, height)) = (area.theme, area.inside());
    let (total, chapters) = (story.line_count(view.at), story.chapters());
    let secrets: usize = chapters
        .iter()
        .filter(|(topic, _)| topic.is_secret())
        .map(|(_, section)| section.lines_shown(view.at))
        .sum();
    let needed = step_context.needed_in(Pane::Parameters);
    // A long line is cut short, so that every line that the step uses has room.
    let limit = if step_context.is_zoomed() {
        height
    } else {
        (height / (needed.len() + 2)).clamp(1, 4)
    };
    let lay_out = |index: usize| {
        let Some(line) = story.line(view.at, index) else {
            return (0, Lines::new());
        };
        let (mark, room) = (step_context.mark(line.cell), width.saturating_sub(1));
        let text = styles.squeezed(
            &shown_text(step_context, line.cell, line.text),
            theme.mark(mark),
            room,
        );
        let parts = if text.width() <= room {
            vec![text]
        } else {
            styles.wrap(&text, room.saturating_sub(1), limit)
        };
        let lead = |part: usize| match part {
            0 => styles.gutter(mark, Some(line.cell)).into(),
            _ => padded(styles.gutter(Mark::Plain, Some(line.cell)).into(), 2),
        };
        let lines: Lines = parts
            .into_iter()
            .enumerate()
            .map(|(part, text)| step_context.cell_line(abreast([lead(part), text]), line.cell))
            .collect();
        (lines.len(), lines)
    };
    let laid_out: RefCell<HashMap<usize, (usize, Lines)>> = RefCell::default();
    let build = |index: usize| {
        laid_out
            .borrow_mut()
            .entry(index)
            .or_insert_with(|| lay_out(index))
            .clone()
    };
    let room = height.saturating_sub(1 + usize::from(secrets > 0));
    let order: Vec<usize> = match view
        .selection
        .filter(|place| place.pane == Pane::Parameters)
    {
        Some(place) => window::around(place.index, total).take(height).collect(),
        // The demand and the sizes stay in sight. Then come the latest chapters, which this phase
        // builds on: each whole if it fits, and only then the start of one that does not.
        None => {
            let mut order: Vec<usize> = needed
                .iter()
                .copied()
                .chain([0, 1, secrets, secrets + 1])
                .filter(|&it| it < total)
                .unique()
                .collect();
            let (mut used, mut too_long): (usize, Vec<usize>) =
                (order.iter().map(|&it| build(it).0).sum(), Vec::new());
            for (topic, section) in chapters
                .iter()
                .filter(|(topic, _)| shows_unused(step_context, topic.key))
                .sorted_by_key(|(_, section)| Reverse(section.start))
            {
                let first = story.line_index(view.at, topic.key, 0);
                let lines = (first..first + section.lines_shown(view.at))
                    .filter(|it| !order.contains(it))
                    .take(height + 1)
                    .collect_vec();
                // Laying a line out is slow, and past the room the exact size does not matter.
                let size = lines.iter().fold(0, |size, &it| match size > room {
                    true => size,
                    false => size + build(it).0,
                });
                match used + size <= room {
                    true => (used, order) = (used + size, [order, lines].concat()),
                    false if size <= room / 2 => break,
                    false => too_long.extend(lines),
                }
            }
            [order, too_long].concat()
        }
    };
    let shown = window::fill(room, order.into_iter(), build);
    let hidden = total - shown.len();
    let heading = |text: &str, style: Style| {
        Line::from(theme.span(&format!("{:─<width$}", format!("─ {text} ")), style))
    };
    let (mut lines, mut next) = (Lines::new(), 0);
    for (index, own) in shown {
        lines.extend((next == 0 && index < secrets).then(|| heading("secret", theme.secret())));
        lines.extend(
            (next <= secrets && index >= secrets).then(|| heading("public", theme.faint())),
        );
        lines.extend(own);
        next = index + 1;
    }
    let remark = if hidden > 0 {
        format!("… {} more", count(hidden))
    } else {
        String::new()
    };
    area.put_framed(
        theme
            .frame("Parameters")
            .title_bottom(theme.remark(&remark)),
        lines,
    );
}
