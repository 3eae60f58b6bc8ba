//! The run as a line that can be dragged: a tick where each phase starts, and a knob at this step.

use itertools::Itertools;
use ratatui::text::Line;

use crate::explorer::action::Action;
use crate::explorer::keymap::Context;
use crate::explorer::widgets::frames::Area;
use crate::story::Timeline;

/// The step that each column stands for. A phase's width goes by the square root of its number of
/// steps, so that a short phase can still be clicked beside one of a million.
fn columns(starts: &[usize], last: usize, width: usize) -> Vec<usize> {
    let phases = starts.iter().copied().chain([last + 1]).tuple_windows();
    let phases: Vec<(usize, usize)> = phases.map(|(start, end)| (start, end - start)).collect();
    let weight = |steps: usize| (steps as f64).sqrt();
    let total: f64 = phases.iter().map(|&(_, steps)| weight(steps)).sum();
    let spare = width.saturating_sub(phases.len() + 1) as f64;
    let (mut columns, mut behind) = (Vec::new(), 0.0);
    for (place, &(start, steps)) in phases.iter().enumerate() {
        behind += weight(steps);
        let share = place + 1 + (spare * behind / total).round() as usize - columns.len();
        columns.extend((0..share).map(|column| start + column * steps / share));
    }
    columns.truncate(width.saturating_sub(1));
    columns.push(last);
    columns
}

/// Draws the scrubber across the first row of `area`, whatever its width.
pub fn draw(area: Area, timeline: &Timeline, at: usize) {
    let (theme, hotspots) = (area.theme, area.hotspots);
    let starts: Vec<usize> = timeline.phases().iter().map(|&(_, start)| start).collect();
    let steps = columns(&starts, timeline.last(), area.width.into());
    let reached = steps.iter().rfind(|&&step| step <= at);
    let knob = match at == timeline.last() {
        true => steps.len() - 1,
        false => steps
            .iter()
            .position(|step| Some(step) == reached)
            .unwrap_or(0),
    };
    let spans = steps.iter().enumerate().map(|(column, step)| {
        let opens = column > 0 && steps[column - 1] != *step && starts.contains(step);
        let (glyph, style) = match (column < knob, opens) {
            _ if column == knob => (theme.glyph("●", "O"), theme.accent()),
            (true, true) => (theme.glyph("┿", "+"), theme.series(0)),
            (true, false) => (theme.glyph("━", "="), theme.series(0)),
            (false, true) => (theme.glyph("┼", "+"), theme.faint()),
            (false, false) => (theme.glyph("─", "-"), theme.faint()),
        };
        theme.span(glyph, style)
    });
    area.render(Line::from_iter(spans));
    hotspots.drag(*area, Context::Steps, move |column, _| {
        Action::GoTo(steps[usize::from(column)])
    });
}

#[cfg(test)]
mod tests {
    use super::columns;

    #[test]
    fn every_phase_and_both_ends_can_be_hit_in_order() {
        let starts = [0, 3, 4, 900_000, 1_000_000];
        for width in 6..200 {
            let steps = columns(&starts, 1_000_001, width);
            assert!(steps.len() == width && steps.is_sorted());
            assert!(starts.iter().all(|start| steps.contains(start)));
            assert_eq!(steps.last(), Some(&1_000_001));
        }
    }
}
