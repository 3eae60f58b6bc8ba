//! Help and the glossary: lists of terms with their meanings.

use itertools::Itertools;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::{Lines, inside, put_framed, window};
use crate::explorer::app::{App, Reference, Screen};
use crate::explorer::keymap::{self, BINDINGS};
use crate::explorer::theme::Theme;
use crate::story::{audit_glossary, capacity_glossary, glossary};

const TERM_WIDTH: usize = 12;

/// With no meaning, the term is a heading.
pub struct Entry {
    term: String,
    meaning: String,
    value: String,
}

fn entry(term: &str, meaning: &str, value: &str) -> Entry {
    Entry {
        term: term.into(),
        meaning: meaning.into(),
        value: value.into(),
    }
}

pub fn entries(app: &App, reference: Reference) -> Vec<Entry> {
    if reference == Reference::Glossary {
        let (story, end) = (app.story(), app.session.walk.timeline.last());
        let definitions = match &app.screen {
            Screen::Steps => glossary(story.as_ref(), app.viewpoint.at),
            Screen::Audit(screen) => {
                [audit_glossary(&screen.audit), glossary(story.as_ref(), end)].concat()
            }
            Screen::Capacity(screen) => capacity_glossary(screen.shape),
        };
        return definitions
            .iter()
            .map(|it| entry(it.symbol, it.meaning, &it.value))
            .collect();
    }
    // The keys that work here come first.
    let active = app.screen_contexts();
    let contexts = BINDINGS
        .iter()
        .map(|binding| binding.context)
        .dedup()
        .sorted_by_key(|context| !active.contains(context));
    let mut entries = vec![entry(
        "> [ ] *",
        "> and [ ] mark what a step writes, and * what it reads",
        "",
    )];
    for (context, heading) in contexts.filter_map(|context| Some((context, context.heading()?))) {
        entries.push(entry(heading, "", ""));
        let helped = keymap::bindings(context).filter(|binding| !binding.help.is_empty());
        entries.extend(helped.map(|binding| entry(binding.label, binding.help, "")));
    }
    entries
}

pub fn draw(
    frame: &mut Frame,
    area: Rect,
    app: &App,
    (reference, first): (Reference, usize),
    theme: Theme,
) {
    let (entries, (width, height)) = (entries(app, reference), inside(area));
    let room = width.saturating_sub(TERM_WIDTH + 2);
    let build = |place: usize| {
        let Entry {
            term,
            meaning,
            value,
        } = &entries[place];
        if meaning.is_empty() {
            return (1, vec![Line::styled(format!(" {term}"), theme.accent())]);
        }
        let values = theme
            .wrap(value, room, 3)
            .into_iter()
            .filter(|part| !part.is_empty())
            .map(|part| Span::styled(part, theme.accent()));
        let mut parts: Vec<Vec<Span>> = theme
            .wrap(meaning, room, usize::MAX)
            .into_iter()
            .map(|part| vec![Span::raw(part)])
            .collect();
        for value in values {
            match parts.last_mut() {
                Some(last) if last.len() == 1 && last[0].width() + value.width() + 2 <= room => {
                    last.extend([Span::raw("  "), value])
                }
                _ => parts.push(vec![value]),
            }
        }
        let terms = [term.as_str()].into_iter().chain(std::iter::repeat(""));
        let line = |(term, spans): (&str, Vec<Span<'static>>)| {
            Line::from_iter(
                [Span::styled(
                    format!(" {} ", theme.pad(term, TERM_WIDTH)),
                    theme.strong(),
                )]
                .into_iter()
                .chain(spans),
            )
        };
        let lines: Lines = terms.zip(parts).map(line).collect();
        (lines.len(), lines)
    };
    let shown = window::fill(height, first..entries.len(), build);
    let block = theme.frame(if reference == Reference::Help {
        "Keys"
    } else {
        "Glossary, with the values so far"
    });
    let block = block.title_bottom(theme.remark(&window::beyond(&shown, entries.len())));
    put_framed(frame, area, block, shown.into_values().flatten().collect());
}
