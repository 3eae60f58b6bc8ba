//! The list, over the screen.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::state::{Entry, Reference};
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::{Lines, inside, put_framed};
use crate::explorer::widgets::window;

const TERM_WIDTH: usize = 12;

pub fn draw(frame: &mut Frame, area: Rect, reference: &Reference, theme: Theme) {
    let (entries, (width, height)) = (&reference.entries, inside(area));
    let room = width.saturating_sub(TERM_WIDTH + 2);
    let build = |place: usize| {
        let (term, meaning, value) = match &entries[place] {
            Entry::Heading(heading) => {
                return (1, vec![Line::styled(format!(" {heading}"), theme.accent())]);
            }
            Entry::Term {
                term,
                meaning,
                value,
            } => (term, meaning, value),
        };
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
    let shown = window::fill(height, reference.first..entries.len(), build);
    let block = theme.frame(reference.title);
    let block = block.title_bottom(theme.remark(&window::beyond(&shown, entries.len())));
    put_framed(frame, area, block, shown.into_values().flatten().collect());
}
