//! The foot of the screen: messages, a job's progress, and the keys that work now.

use ratatui::text::{Line, Span};

use super::frames::Lines;
use crate::explorer::keymap::{self, Context, Urgency};
use crate::explorer::message::{Message, Tone};
use crate::explorer::theme::Theme;
use crate::progress::Progress;

const BAR_WIDTH: usize = 20;

pub fn lines(
    messages: &[Message],
    job: Option<&Progress>,
    contexts: &[Context],
    theme: Theme,
    width: u16,
) -> Lines {
    let message = |message: &Message| {
        let style = match message.tone {
            Tone::Calm => theme.accent(),
            Tone::Alarm => theme.alarm(),
        };
        theme.paragraph(&message.text, width, style)
    };
    let mut last = Line::default();
    if let Some(progress) = job {
        let (task, share) = progress.current();
        let bar = "█".repeat((share * BAR_WIDTH as f64) as usize);
        last.push_span(theme.span(
            &format!(" {bar:░<BAR_WIDTH$} {:>3.0}% {task} ", share * 100.0),
            theme.accent(),
        ));
    }
    let room = usize::from(width).saturating_sub(last.width());
    last.extend(hints(contexts, theme, room));
    messages.iter().flat_map(message).chain([last]).collect()
}

fn hints(contexts: &[Context], theme: Theme, mut room: usize) -> Vec<Span<'static>> {
    let mut in_order = contexts.to_vec();
    in_order.sort_by_key(|context| (*context != Context::Question, *context != Context::Lesson));
    let offered: Vec<(&str, (Urgency, &str))> = in_order
        .into_iter()
        .flat_map(keymap::bindings)
        .filter(|binding| !keymap::is_shadowed(contexts, binding))
        .filter_map(|binding| Some((binding.label, binding.hint?)))
        .collect();
    let mut kept: Vec<usize> = (0..offered.len()).collect();
    kept.sort_by_key(|&place| offered[place].1.0);
    kept.retain(|&place| {
        let (label, (_, hint)) = offered[place];
        let left = (room + 1).checked_sub(theme.width(label) + hint.len() + 3);
        left.inspect(|&left| room = left.saturating_sub(1))
            .is_some()
    });
    kept.sort_unstable();
    let spans = |place: usize| {
        let (label, (_, hint)) = offered[place];
        [
            theme.span(&format!(" {label}"), theme.strong()),
            Span::raw(format!(" {hint} ")),
        ]
    };
    kept.into_iter().flat_map(spans).collect()
}
