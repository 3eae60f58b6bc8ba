//! A line of text that is being typed.

use ratatui::style::Style;
use ratatui::text::Span;
use tui_input::Input as TextBox;

use crate::explorer::theme::{Mark, Theme};

/// The text box as spans, `width` columns across, scrolled so that its cursor shows.
pub fn spans(input: &TextBox, width: usize, theme: Theme) -> Vec<Span<'static>> {
    let plain = Style::new().underlined();
    let characters: Vec<char> = input.value().chars().chain([' ']).collect();
    let text = |start: usize, end: usize| theme.text(&String::from_iter(&characters[start..end]));
    let cursor = input.cursor();
    let start = (cursor.saturating_sub(width)..cursor)
        .find(|&start| theme.width(&text(start, cursor + 1)) <= width)
        .unwrap_or(cursor);
    let after = theme.pad(
        &text(cursor + 1, characters.len()),
        width.saturating_sub(theme.width(&text(start, cursor + 1))),
    );
    vec![
        Span::styled(text(start, cursor), plain),
        Span::styled(text(cursor, cursor + 1), theme.mark(Mark::Selected)),
        Span::styled(after, plain),
    ]
}
