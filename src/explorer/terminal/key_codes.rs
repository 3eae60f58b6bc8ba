//! The keys and gestures that a Unix terminal's characters and control sequences stand for.

use ratatui::layout::Position;

use crate::explorer::action::Direction;
use crate::explorer::input::{Gesture, Input, Key, Modifier};

/// The bits for the keys that are held. A sequence gives their sum plus one.
const SHIFT: u32 = 1;
const ALT: u32 = 2;
const CONTROL: u32 = 4;
/// The bits for Super, Hyper and Meta, with which a key belongs to the desktop.
const DESKTOP: u32 = 8 | 16 | 32;
/// The kitty protocol's number for the release of a key.
const RELEASE: u32 = 3;

/// The key that sends this character.
pub fn character(typed: char, modifier: Modifier) -> Option<Input> {
    let (modifier, key) = match typed {
        // The Linux console's Shift-Tab.
        '\t' if modifier == Modifier::Alt => (Modifier::Plain, Key::BackTab),
        '\t' => (modifier, Key::Tab),
        // tmux sends a line feed for the keypad's Enter.
        '\r' | '\n' => (modifier, Key::Enter),
        '\x1b' => (modifier, Key::Esc),
        '\x08' | '\x7f' => (modifier, Key::Backspace),
        '\x01'..='\x1a' => (Modifier::Control, Key::Char(char::from(typed as u8 + 0x60))),
        _ if typed.is_control() => return None,
        _ => (modifier, Key::Char(typed)),
    };
    Some(Input::Key(modifier, key))
}

/// Decodes a sequence that starts with `ESC O`, as the keypad and some arrows send.
pub fn single_shift(parameters: &str, last: u8) -> Option<Input> {
    match last {
        // PuTTY's End. The keypad's 7 sends it too, but only in a mode that is turned off.
        b'w' => control_sequence("", b'F'),
        b'M' | b'j'..=b'y' => character(char::from(last - 0x40), Modifier::Plain),
        // rxvt's arrows with Ctrl.
        b'a'..=b'd' => control_sequence("1;5", last.to_ascii_uppercase()),
        _ => control_sequence(parameters, last),
    }
}

/// Decodes a sequence that starts with `ESC [`, in the forms of xterm, rxvt and kitty. Any other
/// gives `None`, such as a reply, which may end as a key does.
pub fn control_sequence(parameters: &str, last: u8) -> Option<Input> {
    if let (Some(report), b'M') = (parameters.strip_prefix('<'), last) {
        let numbers: Option<Vec<i32>> = report.split(';').map(|it| it.parse().ok()).collect();
        return gesture(numbers?.try_into().ok()?);
    }
    let number = |field: usize, part: usize| -> Option<u32> {
        let digits = parameters.split(';').nth(field)?.split(':').nth(part)?;
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
    };
    let held = number(1, 0).unwrap_or(1).saturating_sub(1);
    let is_plain = parameters.bytes().all(|it| (b'0'..=b';').contains(&it));
    if !is_plain || held & DESKTOP != 0 || number(1, 1) == Some(RELEASE) {
        return None;
    }
    let modifier = match held {
        // rxvt marks Ctrl by the last byte.
        _ if held & CONTROL != 0 || matches!(last, b'^' | b'@') => Modifier::Control,
        _ if held & ALT != 0 => Modifier::Alt,
        _ => Modifier::Plain,
    };
    let is_shifted = held & SHIFT != 0;
    let key = match (last, number(0, 0).unwrap_or(1)) {
        (b'u', code) => {
            // kitty may add the key's shifted character, and its letter on a Latin layout.
            let variant = number(0, if held & CONTROL != 0 { 2 } else { 1 });
            return coded_key(variant.unwrap_or(code), modifier, is_shifted);
        }
        (b'~', 27) => return coded_key(number(2, 0)?, modifier, is_shifted),
        _ if number(2, 0).is_some() => return None,
        // rxvt's arrows with Shift.
        (b'a'..=b'd', _) if parameters.is_empty() => {
            return control_sequence("", last.to_ascii_uppercase());
        }
        (b'A', 1) => Key::Up,
        (b'B', 1) => Key::Down,
        (b'C', 1) => Key::Right,
        (b'D', 1) => Key::Left,
        (b'H', 1) => Key::Home,
        (b'F', 1) => Key::End,
        (b'Z', 1) => Key::BackTab,
        (b'~' | b'$' | b'^' | b'@', code) if !parameters.is_empty() => match code {
            1 | 7 => Key::Home,
            3 => Key::Delete,
            4 | 8 => Key::End,
            5 => Key::PageUp,
            6 => Key::PageDown,
            _ => return None,
        },
        _ => return None,
    };
    Some(Input::Key(modifier, key))
}

/// The key that has this code point, in the kitty protocol or in xterm's `modifyOtherKeys`.
fn coded_key(code: u32, modifier: Modifier, is_shifted: bool) -> Option<Input> {
    let typed = match char::from_u32(code)? {
        '\t' if is_shifted => return Some(Input::Key(modifier, Key::BackTab)),
        // kitty numbers the keypad, and the keys that have no character, in the private use area.
        '\u{e000}'..='\u{f8ff}' => {
            let place = (code as usize).checked_sub(57399)?;
            "0123456789./*-+\r=".chars().nth(place)?
        }
        typed if typed < ' ' && !"\x08\t\r\x1b".contains(typed) => return None,
        typed if is_shifted => typed.to_ascii_uppercase(),
        typed => typed,
    };
    character(typed, modifier)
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
