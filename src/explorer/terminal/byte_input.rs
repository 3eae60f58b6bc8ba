//! Decodes a Unix terminal's bytes into keys, pastes and gestures. They may arrive cut anywhere.

use std::time::Duration;

use super::key_codes::{gesture, sequence};
use crate::explorer::input::{Input, Key, Modifier};

const ESC: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
/// The wait after a lone ESC byte before it counts as the Esc key. Up to 100 ms feels instant.
const ESCAPE_WAIT: Duration = Duration::from_millis(50);
/// The wait for the rest of a sequence. It can be long, since no key sends only the start of one.
const SEQUENCE_WAIT: Duration = Duration::from_secs(2);

/// The result of decoding the pending bytes.
enum Reading {
    Partial,
    /// A complete sequence and its input, or `None` if the program has no use for it.
    Whole(Option<Input>),
    /// A sequence that ended before the last byte, which belongs to whatever comes next.
    Interrupted(Option<Input>),
}

#[derive(Default)]
pub struct InputDecoder {
    pending: Vec<u8>,
}

impl InputDecoder {
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Input> {
        let mut inputs = Vec::new();
        for &byte in bytes {
            self.push(byte, &mut inputs);
        }
        inputs
    }

    fn push(&mut self, byte: u8, inputs: &mut Vec<Input>) {
        self.pending.push(byte);
        match read(&self.pending) {
            Reading::Partial => {}
            Reading::Whole(input) => {
                self.pending.clear();
                inputs.extend(input);
            }
            Reading::Interrupted(input) => {
                self.pending.clear();
                inputs.extend(input);
                self.push(byte, inputs);
            }
        }
    }

    /// How long to wait for more bytes before [`Self::give_up`], or `None` if none are pending.
    pub fn patience(&self) -> Option<Duration> {
        match self.pending[..] {
            [] => None,
            [ESC] => Some(ESCAPE_WAIT),
            _ => Some(SEQUENCE_WAIT),
        }
    }

    pub fn give_up(&mut self) -> Option<Input> {
        match &std::mem::take(&mut self.pending)[..] {
            [ESC] => plain(Key::Esc),
            other => other.strip_prefix(PASTE_START).map(paste),
        }
    }
}

fn plain(key: Key) -> Option<Input> {
    Some(Input::Key(Modifier::Plain, key))
}

fn paste(text: &[u8]) -> Input {
    Input::Paste(String::from_utf8_lossy(text).into())
}

/// Decodes `bytes` as one input. Every shorter prefix of them must have been `Partial`.
fn read(bytes: &[u8]) -> Reading {
    if let Some(text) = bytes.strip_prefix(PASTE_START) {
        let text = text.strip_suffix(PASTE_END);
        return text.map_or(Reading::Partial, |text| Reading::Whole(Some(paste(text))));
    }
    match *bytes {
        [ESC, ESC] => Reading::Interrupted(plain(Key::Esc)),
        // The mouse of a terminal that lacks the SGR form. Each number is sent with 32 added.
        [ESC, b'[', b'M', button, x, y] => {
            Reading::Whole(gesture([button, x, y].map(|byte| i32::from(byte) - 32)))
        }
        [ESC] | [ESC, b'[' | b'O'] | [ESC, b'[', b'['] | [ESC, b'[', b'M', ..] => Reading::Partial,
        // A function key of the Linux console.
        [ESC, b'[', b'[', _] => Reading::Whole(None),
        [ESC, b'[' | b'O', ref parameters @ .., last] => match last {
            b'$' | b'@'..=b'~' => Reading::Whole(sequence(parameters, last)),
            b' '..=b'?' => Reading::Partial,
            _ => Reading::Interrupted(None),
        },
        [ESC, ref rest @ ..] => character(rest, Modifier::Alt),
        _ => character(bytes, Modifier::Plain),
    }
}

fn character(bytes: &[u8], modifier: Modifier) -> Reading {
    let typed = match str::from_utf8(bytes) {
        Ok(text) => text.chars().next(),
        Err(error) if error.error_len().is_none() => return Reading::Partial,
        Err(_) if bytes.len() > 1 => return Reading::Interrupted(None),
        Err(_) => None,
    };
    Reading::Whole(typed.and_then(|typed| match typed {
        '\r' => Some(Input::Key(modifier, Key::Enter)),
        '\t' => Some(Input::Key(modifier, Key::Tab)),
        '\x7f' => Some(Input::Key(modifier, Key::Backspace)),
        '\x01'..='\x1a' => {
            let letter = char::from(b'a' + bytes[0] - 1);
            Some(Input::Key(Modifier::Control, Key::Char(letter)))
        }
        _ => (!typed.is_control()).then_some(Input::Key(modifier, Key::Char(typed))),
    }))
}

#[cfg(test)]
mod tests {
    use ratatui::layout::Position;

    use super::*;
    use crate::explorer::input::Gesture;

    #[test]
    fn each_terminal_s_spelling_of_a_key_is_that_key() {
        let key = |modifier, key| vec![Input::Key(modifier, key)];
        let mouse = |gesture, x, y| vec![Input::Mouse(gesture, Position::new(x, y))];
        for (bytes, expected) in [
            (&b"\x1bOA"[..], key(Modifier::Plain, Key::Up)),
            (b"\x1b[1~", key(Modifier::Plain, Key::Home)),
            (b"\x1b[8~", key(Modifier::Plain, Key::End)),
            (b"\x1b[1;2C", key(Modifier::Plain, Key::Right)),
            (b"\x1b[3;5~", key(Modifier::Control, Key::Delete)),
            (b"\x1b\x7f", key(Modifier::Alt, Key::Backspace)),
            (b"\x1b[1;\x03", key(Modifier::Control, Key::Char('c'))),
            (b"\xff\xd0q", key(Modifier::Plain, Key::Char('q'))),
            (b"\x1b[<32;0;-3M", mouse(Gesture::Drag, 0, 0)),
            (b"\x1b[M %#", mouse(Gesture::Press, 4, 2)),
            (
                b"\x1b[[A\x1b[15~\x1bOP\x1b[I\x1b[<0;1;1m\x1b[<35;20;10M",
                vec![],
            ),
            (
                b"\x1b[200~q\x1b[A\x1b[201~",
                vec![Input::Paste("q\x1b[A".into())],
            ),
        ] {
            let mut decoder = InputDecoder::default();
            assert_eq!(decoder.feed(bytes), expected, "{bytes:?}");
            assert_eq!(decoder.patience(), None);
        }
    }
}
