//! The keys and gestures that a Unix terminal's characters and control sequences stand for.

use ratatui::layout::Position;

use crate::explorer::action::Direction;
use crate::explorer::input::{Gesture, Input, Key, Modifier};

/// Decodes an escape sequence as xterm sends it, or in the variants of rxvt and the Linux console.
pub fn sequence(parameters: &[u8], last: u8) -> Option<Input> {
    let parameters = str::from_utf8(parameters).ok()?;
    let numbers = parameters.trim_start_matches('<').split(';');
    let numbers: Vec<i32> = numbers.map(|it| it.parse().unwrap_or(1)).collect();
    let key = match (last, numbers[0]) {
        (b'M', _) if parameters.starts_with('<') => return gesture(numbers.try_into().ok()?),
        (b'A', _) => Key::Up,
        (b'B', _) => Key::Down,
        (b'C', _) => Key::Right,
        (b'D', _) => Key::Left,
        (b'H', _) | (b'~', 1 | 7) => Key::Home,
        (b'F', _) | (b'~', 4 | 8) => Key::End,
        (b'Z', _) => Key::BackTab,
        (b'~', 3) => Key::Delete,
        (b'~', 5) => Key::PageUp,
        (b'~', 6) => Key::PageDown,
        _ => return None,
    };
    let modifier = match numbers.get(1).map_or(0, |held| held.saturating_sub(1)) {
        held if held & 4 != 0 => Modifier::Control,
        held if held & 2 != 0 => Modifier::Alt,
        _ => Modifier::Plain,
    };
    Some(Input::Key(modifier, key))
}

/// Decodes a mouse report. Its `x` and `y` count from 1, and a drag past the edge may report less.
pub fn gesture([button, x, y]: [i32; 3]) -> Option<Input> {
    const HELD_KEYS: i32 = 4 | 8 | 16;
    let gesture = match button & !HELD_KEYS {
        0 => Gesture::Press,
        32 => Gesture::Drag,
        64 => Gesture::Wheel(Direction::Back),
        65 => Gesture::Wheel(Direction::Forward),
        _ => return None,
    };
    let [x, y] = [x, y].map(|place| (place.clamp(1, u16::MAX.into()) - 1) as u16);
    Some(Input::Mouse(gesture, Position::new(x, y)))
}
