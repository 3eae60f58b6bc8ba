//! Below the panes: the phases, then the step's sentence and arithmetic.

use ratatui::text::{Line, Span};

use crate::explorer::action::Action;
use crate::explorer::keymap::Context;
use crate::explorer::screens::steps::spotlight::Spotlight;
use crate::explorer::widgets::frames::Lines;
use crate::story::topic::Phase;

const SUM_LINES: usize = 4;

/// `brief` leaves the sentence to a lesson's own text.
pub fn lines(spot: &Spotlight, width: u16, brief: bool) -> Lines {
    let Spotlight {
        theme, note, view, ..
    } = spot;
    let mut lines = vec![phases(spot, width)];
    let lesson_speaks = brief && view.selection.is_none() && !note.arithmetic.is_empty();
    if !note.title.is_empty() && !lesson_speaks {
        lines.extend(theme.titled_paragraph(&format!("{}.", note.title), &note.sentence, width));
    }
    for arithmetic in &note.arithmetic {
        let room = usize::from(width).saturating_sub(4);
        let mut parts = theme.wrap(&arithmetic.unbroken(), room, usize::MAX);
        // A long sum loses its middle, never its result.
        if parts.len() > SUM_LINES {
            parts = theme.wrap(arithmetic, room, SUM_LINES - 1);
            parts.extend(
                arithmetic
                    .outcome()
                    .map(|outcome| theme.fit(&format!("= {outcome}"), room)),
            );
        }
        lines.extend(
            parts
                .into_iter()
                .map(|part| Line::styled(format!("   {part}"), theme.strong())),
        );
    }
    lines
}

/// A rule that names the phases, with this one in brackets. A narrow one names only this one.
fn phases(spot: &Spotlight, width: u16) -> Line<'static> {
    let (
        Spotlight {
            story, view, theme, ..
        },
        width,
    ) = (spot, usize::from(width));
    let current = story.timeline().locate(view.at).0.activity.phase();
    let mut phases: Vec<(Phase, usize)> = story.timeline().phases();
    if phases
        .iter()
        .map(|(phase, _)| phase.name().len() + 3)
        .sum::<usize>()
        + 2
        > width
    {
        phases.retain(|&(phase, _)| phase == current);
    }
    let named = |phase: Phase| match phase == current {
        true => Span::styled(format!("[{}]", phase.name()), theme.accent()),
        false => Span::raw(format!(" {} ", phase.name())),
    };
    let mut line = Line::from_iter(phases.into_iter().flat_map(|(phase, start)| {
        let name = spot
            .hotspots
            .span(named(phase), Context::Steps, Action::GoTo(start));
        [theme.span("─", theme.faint()), name]
    }));
    line.push_span(theme.span(
        &"─".repeat(width.saturating_sub(line.width())),
        theme.faint(),
    ));
    line
}
