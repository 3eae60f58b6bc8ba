//! What the Windows console sends, as keys, pastes and gestures.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use crate::explorer::action::Direction;
use crate::explorer::input::{Gesture, Input, Key, Modifier};

/// Translates a burst of events that came faster than anyone types. Several characters in a row
/// become a paste, since the console marks a paste in no other way.
pub fn inputs(burst: &[Event]) -> Vec<Input> {
    let inputs: Vec<Input> = burst.iter().filter_map(translate).collect();
    let runs = inputs.chunk_by(|left, right| pasted(left).and(pasted(right)).is_some());
    runs.map(|run| match run {
        [alone] => alone.clone(),
        _ => Input::Paste(run.iter().filter_map(pasted).collect()),
    })
    .collect()
}

/// The character that a paste would have sent as this key.
fn pasted(input: &Input) -> Option<char> {
    match input {
        Input::Key(Modifier::Plain, Key::Char(typed)) => Some(*typed),
        Input::Key(Modifier::Plain, Key::Tab) => Some('\t'),
        // A line feed comes as Ctrl-Enter.
        Input::Key(_, Key::Enter) => Some('\n'),
        _ => None,
    }
}

fn translate(event: &Event) -> Option<Input> {
    match *event {
        Event::Key(key) if key.kind == KeyEventKind::Press => keystroke(key),
        Event::Mouse(event) => gesture(event),
        _ => None,
    }
}

/// Translates a mouse event. Mere movement gives `None`, so that it does not wake the program.
fn gesture(event: MouseEvent) -> Option<Input> {
    let gesture = match event.kind {
        MouseEventKind::Down(MouseButton::Left) => Gesture::Press,
        MouseEventKind::Drag(MouseButton::Left) => Gesture::Drag,
        MouseEventKind::ScrollUp => Gesture::Wheel(Direction::Back),
        MouseEventKind::ScrollDown => Gesture::Wheel(Direction::Forward),
        _ => return None,
    };
    Some(Input::Mouse(
        gesture,
        Position::new(event.column, event.row),
    ))
}

fn keystroke(event: KeyEvent) -> Option<Input> {
    let key = match event.code {
        KeyCode::Char(typed) => Key::Char(typed),
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::Up => Key::Up,
        KeyCode::Down => Key::Down,
        KeyCode::PageUp => Key::PageUp,
        KeyCode::PageDown => Key::PageDown,
        KeyCode::Home => Key::Home,
        KeyCode::End => Key::End,
        KeyCode::Tab => Key::Tab,
        KeyCode::BackTab => Key::BackTab,
        KeyCode::Enter => Key::Enter,
        KeyCode::Esc => Key::Esc,
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Delete => Key::Delete,
        _ => return None,
    };
    let held = |modifier: KeyModifiers| event.modifiers.contains(modifier);
    let modifier = match (held(KeyModifiers::CONTROL), held(KeyModifiers::ALT)) {
        // Windows reports AltGr as both. No layout needs it for a plain letter.
        (true, true) if matches!(key, Key::Char(typed) if !typed.is_ascii_alphabetic()) => {
            Modifier::Plain
        }
        (true, _) => Modifier::Control,
        (false, true) => Modifier::Alt,
        (false, false) => Modifier::Plain,
    };
    Some(Input::Key(modifier, key))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_typed_with_altgr_is_that_character() {
        let both = KeyModifiers::CONTROL | KeyModifiers::ALT;
        for (typed, held, modifier) in [
            ('[', both, Modifier::Plain),
            ('~', both, Modifier::Plain),
            ('ł', both | KeyModifiers::SHIFT, Modifier::Plain),
            ('q', both, Modifier::Control),
            (']', KeyModifiers::ALT, Modifier::Alt),
        ] {
            let input = keystroke(KeyEvent::new(KeyCode::Char(typed), held));
            assert_eq!(input, Some(Input::Key(modifier, Key::Char(typed))));
        }
    }

    #[test]
    fn keys_that_come_at_once_are_a_paste() {
        let struck = |code| {
            [KeyEventKind::Press, KeyEventKind::Release]
                .map(|kind| Event::Key(KeyEvent::new_with_kind(code, KeyModifiers::NONE, kind)))
        };
        let burst =
            |codes: &[KeyCode]| inputs(&Vec::from_iter(codes.iter().copied().flat_map(struck)));
        let (q, plain) = (KeyCode::Char('q'), |key| Input::Key(Modifier::Plain, key));
        assert_eq!(burst(&[q]), [plain(Key::Char('q'))]);
        assert_eq!(
            burst(&[q, KeyCode::Enter, q]),
            [Input::Paste("q\nq".into())]
        );
        assert_eq!(burst(&[KeyCode::Up; 2]), [plain(Key::Up), plain(Key::Up)]);
    }
}
