//! Draws the help or the glossary over the screen.

use ratatui::text::{Line, Span};

use super::state::{Entry, Reference};
use crate::explorer::theme::Theme;
use crate::explorer::widgets::formulas::{abreast, padded};
use crate::explorer::widgets::frames::{Area, Lines};
use crate::explorer::widgets::window;

const TERM_WIDTH: usize = 12;
/// The widths of a key's name and of its description, in the two-column help.
const KEY_WIDTHS: (usize, usize) = (9, 28);

fn heading_line(heading: &str, theme: Theme) -> Line<'static> {
    Span::styled(format!(" {heading}"), theme.accent()).into()
}

/// A line with `term` in a column of `width`, and then `spans`.
fn term_line(term: &str, width: usize, spans: Vec<Span<'static>>, theme: Theme) -> Line<'static> {
    let term = Span::styled(format!(" {} ", theme.pad(term, width)), theme.strong());
    [term].into_iter().chain(spans).collect()
}

/// Lays out all the entries in two columns, or returns `None` if they do not fit.
fn side_by_side(entries: &[Entry], (width, height): (usize, usize), theme: Theme) -> Option<Lines> {
    let column = KEY_WIDTHS.0 + KEY_WIDTHS.1 + 2;
    let line = |entry: &Entry| match entry {
        Entry::Heading(heading) => heading_line(heading, theme),
        Entry::Term { term, meaning, .. } => {
            let meaning = Span::raw(theme.fit(meaning, KEY_WIDTHS.1));
            term_line(term, KEY_WIDTHS.0, vec![meaning], theme)
        }
    };
    // The second column starts at a heading where it can.
    let is_even = |&place: &usize| {
        matches!(entries[place], Entry::Heading(_)) && place.max(entries.len() - place) <= height
    };
    let split = (1..entries.len())
        .filter(is_even)
        .min_by_key(|place| place.abs_diff(entries.len() / 2));
    let (left, right) = entries.split_at(split.unwrap_or(entries.len().div_ceil(2)));
    let part = |side: &[Entry], row: usize| side.get(row).map(line).unwrap_or_default();
    let rows = (0..left.len().max(right.len()))
        .map(|row| abreast([padded(part(left, row), column), part(right, row)]));
    (width >= 2 * column && rows.len() <= height).then(|| rows.collect())
}

pub fn draw(area: Area, reference: &Reference) {
    let theme = area.theme;
    let (entries, (width, height)) = (&reference.entries, area.inside());
    if let Some(lines) =
        side_by_side(entries, (width, height), theme).filter(|_| reference.is_terse)
    {
        let marks = theme.remark("a step writes > and [ ], and reads *; the mouse works too");
        let block = theme.frame(reference.title).title_bottom(marks);
        let width = 2 * (KEY_WIDTHS.0 + KEY_WIDTHS.1 + 3) as u16;
        return area.pop_up(width, block, lines);
    }
    let room = width.saturating_sub(TERM_WIDTH + 2);
    let build = |place: usize| {
        let (term, meaning, value) = match &entries[place] {
            Entry::Heading(heading) => return (1, vec![heading_line(heading, theme)]),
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
        let line = |(term, spans)| term_line(term, TERM_WIDTH, spans, theme);
        let lines: Lines = terms.zip(parts).map(line).collect();
        (lines.len(), lines)
    };
    let shown = window::fill(height, reference.first..entries.len(), build);
    let block = theme.frame(reference.title);
    let block = block.title_bottom(theme.remark(&window::beyond(&shown, entries.len())));
    area.put_framed(block, shown.into_values().flatten().collect());
}
