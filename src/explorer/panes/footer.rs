//! The foot of the screen: messages, a job's progress, and the keys that work now.

use ratatui::text::{Line, Span};

use super::Lines;
use crate::explorer::app::App;
use crate::explorer::keymap::{self, Binding, Context};
use crate::explorer::theme::Theme;

const BAR_WIDTH: usize = 20;
/// These close the hint bar however narrow it is.
const ESSENTIAL: [&str; 2] = ["?", "q"];
/// These come first among the hints that only a wide bar has room for.
const PREFERRED: [&str; 6] = ["←/→", "[/]", "space", "v", "m", "e"];

pub fn lines(app: &App, theme: Theme, width: u16) -> Lines {
    let message = |text: &String| {
        let alarming = ["error", "warning", "Not quite"]
            .iter()
            .any(|start| text.starts_with(start));
        theme.paragraph(
            text,
            width,
            if alarming {
                theme.alarm()
            } else {
                theme.accent()
            },
        )
    };
    let mut last = Line::default();
    if let Some(job) = &app.job {
        let (task, share) = job.progress.current();
        let bar = "█".repeat((share * BAR_WIDTH as f64) as usize);
        last.push_span(theme.span(
            &format!(" {bar:░<BAR_WIDTH$} {:>3.0}% {task} ", share * 100.0),
            theme.accent(),
        ));
    }
    let room = usize::from(width).saturating_sub(last.width());
    last.extend(hints(app, theme, room));
    app.messages
        .iter()
        .flat_map(message)
        .chain([last])
        .collect()
}

fn hints(app: &App, theme: Theme, mut room: usize) -> Vec<Span<'static>> {
    let mut contexts = app.contexts();
    contexts.sort_by_key(|context| (*context != Context::Question, *context != Context::Lesson));
    let selecting = contexts.contains(&Context::Selection);
    let offered = contexts
        .iter()
        .flat_map(|&context| keymap::bindings(context));
    let shadowed = |binding: &Binding| {
        selecting && binding.context == Context::Steps && binding.label == "←/→"
    };
    let offered: Vec<&Binding> = offered
        .filter(|binding| !binding.hint.is_empty() && !shadowed(binding))
        .collect();
    let urgency = |binding: &Binding| match binding.context {
        _ if ESSENTIAL.contains(&binding.label) => 0,
        Context::Question => 1,
        Context::Lesson if binding.label == "n" => 1,
        Context::Steps | Context::Screens | Context::Lesson => {
            3 + usize::from(!PREFERRED.contains(&binding.label))
        }
        _ => 2,
    };
    let mut by_urgency: Vec<usize> = (0..offered.len()).collect();
    by_urgency.sort_by_key(|&place| urgency(offered[place]));
    by_urgency.retain(|&place| {
        let left = (room + 1)
            .checked_sub(theme.width(offered[place].label) + offered[place].hint.len() + 3);
        left.inspect(|&left| room = left.saturating_sub(1))
            .is_some()
    });
    by_urgency.sort_unstable();
    let spans = |binding: &Binding| {
        [
            theme.span(&format!(" {}", binding.label), theme.strong()),
            Span::raw(format!(" {} ", binding.hint)),
        ]
    };
    by_urgency
        .into_iter()
        .flat_map(|place| spans(offered[place]))
        .collect()
}
