//! Below the panes: the phases, then the step's sentence and arithmetic.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::explorer::action::Action;
use crate::explorer::keymap::Context;
use crate::explorer::screens::steps::context::StepContext;
use crate::explorer::widgets::formulas::{abreast, gap};
use crate::explorer::widgets::frames::Lines;
use crate::story::notation::formula::{Formula, phrase};
use crate::story::steps::topic::Phase;

const SUM_LINES: usize = 4;

/// The lines below the panes. `brief` omits the step's sentence, for a lesson that has its own.
pub fn lines(step_context: &StepContext, width: u16, brief: bool) -> Lines {
    let StepContext {
        theme,
        styles,
        note,
        view,
        ..
    } = step_context;
    let mut lines = vec![phases(step_context, width)];
    let is_stepping =
        view.selection.is_none() && step_context.about == view.at && !step_context.has_preface;
    let lesson_speaks = brief && is_stepping;
    if !note.title.is_empty() && !lesson_speaks {
        lines.extend(theme.titled_paragraph(&format!("{}.", note.title), &note.sentence, width));
    }
    let room = usize::from(width).saturating_sub(4);
    for arithmetic in &note.arithmetic {
        let style = if matches!(arithmetic, Formula::Words(_)) {
            Style::new()
        } else {
            theme.strong()
        };
        let whole = styles.line(arithmetic, style);
        let mut parts = styles.wrap(&whole, room, usize::MAX);
        // A long sum loses its middle, never its result.
        if let Some(outcome) = arithmetic.outcome().filter(|_| parts.len() > SUM_LINES) {
            parts = styles.wrap(&whole, room, SUM_LINES - 1);
            parts.extend(styles.wrap(&styles.line(&phrase!["= ", outcome], style), room, 1));
        }
        lines.extend(parts.into_iter().map(|part| abreast([gap(3).into(), part])));
    }
    lines
}

/// The phases in a row, with the current one in brackets. A narrow row shortens the others.
fn phases(step_context: &StepContext, width: u16) -> Line<'static> {
    let (timeline, theme, width) = (
        step_context.story.timeline(),
        step_context.theme,
        usize::from(width),
    );
    let current = match step_context.view.stop {
        Some(stop) => stop.phase,
        None => timeline.locate(step_context.view.at).0.phase,
    };
    // The paper's Step 4 has three phases, and only the first carries its number.
    let opens_step = |phase: Phase| !matches!(phase, Phase::Answers | Phase::Decode);
    let heading = |phase: Phase| {
        if opens_step(phase) {
            timeline.heading(phase)
        } else {
            phase.name().into()
        }
    };
    let bar = |name: &dyn Fn(Phase) -> Option<String>, joint: &str| -> Line<'static> {
        let named = |(phase, start): (Phase, usize)| {
            let span = match phase == current {
                true => Span::styled(format!("[{}]", heading(phase)), theme.accent()),
                false => Span::styled(
                    format!(" {} ", name(phase)?),
                    if phase < current {
                        Style::new()
                    } else {
                        theme.faint()
                    },
                ),
            };
            Some([
                theme.span(joint, theme.faint()),
                step_context
                    .hotspots
                    .span(span, Context::Steps, Action::GoTo(start)),
            ])
        };
        timeline
            .phases()
            .into_iter()
            .filter_map(named)
            .flatten()
            .collect()
    };
    let numbered = |phase: Phase| {
        Some(
            timeline
                .paper_step(phase)
                .filter(|_| opens_step(phase))
                .map(|step| format!("{step} "))
                .unwrap_or_default()
                + phase.name(),
        )
    };
    let bars = [
        bar(&|phase| Some(heading(phase)), "─"),
        bar(&numbered, ""),
        bar(&|phase| Some(phase.name().into()), ""),
    ];
    let mut line = bars
        .into_iter()
        .find(|bar| bar.width() <= width)
        .unwrap_or_else(|| bar(&|_| None, "─"));
    line.push_span(theme.span(
        &"─".repeat(width.saturating_sub(line.width())),
        theme.faint(),
    ));
    line
}
