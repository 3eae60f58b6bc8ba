//! The foot of the screen: messages, a job's progress, and the keys that work now.

use ratatui::text::{Line, Span};

use super::frames::{Area, Lines};
use crate::engine::progress::Progress;
use crate::explorer::action::{Action, Direction};
use crate::explorer::keymap::{self, Binding, Context, HintPriority};
use crate::explorer::message::Message;
use crate::explorer::mouse::Hotspots;
use crate::explorer::theme::Theme;
use crate::text::bar::Bar;

const BAR_WIDTH: usize = 20;

pub fn lines<'a>(
    messages: impl Iterator<Item = &'a Message>,
    job: Option<&Progress>,
    contexts: &[Context],
    area: Area,
) -> Lines {
    let (theme, width) = (area.theme, area.width);
    let message = |it: &Message| theme.paragraph(&it.text, width, theme.tone(it.tone));
    let mut last = Line::default();
    if let Some(progress) = job {
        let (task, share) = progress.current();
        let bar = Bar::of(share, BAR_WIDTH);
        last.push_span(theme.span(
            &format!(" {bar} {:>3.0}% {task} ", share * 100.0),
            theme.accent(),
        ));
    }
    let room = usize::from(width).saturating_sub(last.width());
    last.extend(hints(contexts, room, area));
    messages.flat_map(message).chain([last]).collect()
}

fn hints(contexts: &[Context], mut room: usize, area: Area) -> Vec<Span<'static>> {
    let (theme, hotspots) = (area.theme, area.hotspots);
    let mut in_order = contexts.to_vec();
    in_order.sort_by_key(|context| {
        (
            !matches!(context, Context::Question | Context::Choice),
            *context != Context::Lesson,
        )
    });
    let offered: Vec<(&Binding, (HintPriority, &str))> = in_order
        .into_iter()
        .flat_map(keymap::bindings)
        .filter(|binding| !keymap::is_shadowed(contexts, binding))
        .filter(|binding| contexts.contains(&binding.hint_context))
        .filter_map(|binding| Some((binding, binding.hint?)))
        .collect();
    let mut kept: Vec<usize> = (0..offered.len()).collect();
    kept.sort_by_key(|&place| offered[place].1.0);
    kept.retain(|&place| {
        let (binding, (_, hint)) = offered[place];
        let left = (room + 1).checked_sub(theme.width(binding.label) + hint.len() + 3);
        left.inspect(|&left| room = left.saturating_sub(1))
            .is_some()
    });
    kept.sort_unstable();
    let spans = |place: usize| {
        let (binding, (_, words)) = offered[place];
        hint(binding, words, theme, hotspots)
    };
    kept.into_iter().flat_map(spans).collect()
}

/// The clickable spans of one hint. In a pair of keys, the words act as the one that goes forward.
fn hint(binding: &Binding, words: &str, theme: Theme, hotspots: &Hotspots) -> Vec<Span<'static>> {
    let clicks = binding.clicks();
    let actions = clicks.iter().filter_map(|&(_, action)| action);
    let forward = actions
        .rev()
        .find(|&action| action != Action::Adjust(Direction::Back));
    let keys = clicks
        .iter()
        .map(|&(key, action)| (theme.span(key, theme.strong()), action));
    let parts = [(Span::styled(" ", theme.strong()), None)]
        .into_iter()
        .chain(keys)
        .chain([(Span::raw(format!(" {words} ")), forward)]);
    let linked = parts.map(|(span, action)| match action {
        Some(action) => hotspots.span(span, binding.context, action),
        None => span,
    });
    linked.collect()
}
