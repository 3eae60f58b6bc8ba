//! Below the panes: the phases, then the step's sentence and arithmetic, or the question before it.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::Lines;
use super::steps::Scene;
use crate::explorer::app::App;
use crate::explorer::stepping::Asking;
use crate::explorer::theme::Theme;
use crate::story::topic::Phase;

const SUM_LINES: usize = 4;

/// `brief` leaves the sentence to a lesson's own text, while the lesson's step shows.
pub fn lines(app: &App, scene: &Scene, width: u16, brief: bool) -> Lines {
    let Scene {
        theme, note, view, ..
    } = scene;
    let mut lines = vec![phases(scene, width)];
    let on_page = app
        .course
        .as_ref()
        .is_some_and(|course| course.lesson.pages[course.page].at == view.at);
    let lesson_speaks = brief && on_page && view.selection.is_none() && !note.arithmetic.is_empty();
    if !note.title.is_empty() && !lesson_speaks {
        let title = format!(" {}.", theme.text(&note.title));
        let mut sentence = theme.paragraph(
            &format!("{}. {}", note.title, note.sentence),
            width,
            Style::new(),
        );
        if let Some(rest) = sentence[0].to_string().strip_prefix(&title) {
            sentence[0] = Line::from(vec![
                Span::styled(title.clone(), theme.strong()),
                Span::raw(rest.to_string()),
            ]);
        }
        lines.extend(sentence);
    }
    for arithmetic in &note.arithmetic {
        let room = usize::from(width).saturating_sub(4);
        let mut parts = theme.wrap(arithmetic, room, usize::MAX);
        // A long sum loses its middle, never its result.
        if parts.len() > SUM_LINES {
            parts = theme.wrap(arithmetic, room, SUM_LINES - 1);
            parts.extend(
                arithmetic
                    .rsplit_once(" = ")
                    .map(|(_, result)| theme.fit(&format!("= {result}"), room)),
            );
        }
        lines.extend(
            parts
                .into_iter()
                .map(|part| Line::styled(format!("   {part}"), theme.strong())),
        );
    }
    lines.extend(
        app.asking
            .iter()
            .filter(|asking| !asking.from_lesson)
            .flat_map(|asking| question(asking, *theme, width)),
    );
    lines
}

pub fn question(asking: &Asking, theme: Theme, width: u16) -> Lines {
    let modulus = asking
        .quiz
        .field
        .map(|field| format!(" (mod {})", field.modulus()))
        .unwrap_or_default();
    let mut lines = theme.paragraph(&asking.quiz.prompt, width, theme.accent());
    lines.push(Line::from(vec![
        Span::raw(format!(" Your answer{modulus}: {}", asking.typed)),
        Span::styled("_", theme.strong()),
    ]));
    lines
}

/// A rule that names the phases, with this one in brackets. A narrow one names only this one.
fn phases(scene: &Scene, width: u16) -> Line<'static> {
    let (
        Scene {
            story, view, theme, ..
        },
        width,
    ) = (scene, usize::from(width));
    let current = story.timeline().locate(view.at).0.activity.phase();
    let mut phases: Vec<Phase> = story
        .timeline()
        .phases()
        .into_iter()
        .map(|(phase, _)| phase)
        .collect();
    if phases
        .iter()
        .map(|phase| phase.name().len() + 3)
        .sum::<usize>()
        + 2
        > width
    {
        phases = vec![current];
    }
    let named = |phase: Phase| match phase == current {
        true => Span::styled(format!("[{}]", phase.name()), theme.accent()),
        false => Span::raw(format!(" {} ", phase.name())),
    };
    let mut line = Line::from_iter(
        phases
            .into_iter()
            .flat_map(|phase| [theme.span("─", theme.faint()), named(phase)]),
    );
    line.push_span(theme.span(
        &"─".repeat(width.saturating_sub(line.width())),
        theme.faint(),
    ));
    line
}
