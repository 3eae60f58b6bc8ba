//! A line of text that is being typed.

use ratatui::style::Style;
use ratatui::text::Span;
use tui_input::Input as TextBox;

use crate::explorer::action::TextEdit;
use crate::explorer::theme::{Mark, Theme};

/// Makes an edit, unless it would take the text past `limit` characters. The error says so.
pub fn edit_within(input: &mut TextBox, edit: TextEdit, limit: usize) -> Result<(), String> {
    let mut edited = input.clone();
    edited.handle(edit);
    if edited.value().chars().count() > limit {
        return Err(format!(
            "This field is full, at {limit} characters. Ctrl-U clears it."
        ));
    }
    *input = edited;
    Ok(())
}

/// Puts all of `text` at the cursor, or none of it if it is not one line that fits within `limit`.
pub fn paste_within(input: &mut TextBox, text: &str, limit: usize) -> Option<()> {
    let length = input.value().chars().count() + text.chars().count();
    (length <= limit && !text.contains(char::is_control)).then(|| {
        for character in text.chars() {
            input.handle(TextEdit::InsertChar(character));
        }
    })
}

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
