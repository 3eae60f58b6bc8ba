//! Cuts a Unix terminal's bytes into keys, pastes and gestures. They may arrive cut anywhere.
//!
//! The cuts follow the grammar of ECMA-48, so a sequence that is not known is dropped whole. The
//! `vte` crate is not used: it parses what is sent to a terminal, and keys bend that grammar.

use std::mem::{replace, take};
use std::time::Duration;

use super::key_codes::{character, control_sequence, gesture, single_shift};
use crate::explorer::input::{Input, Key, Modifier};

const CTRL_C: u8 = 0x03;
const BEL: u8 = 0x07;
const ESC: u8 = 0x1b;
/// The bytes that open a string after ESC: DCS, SOS, OSC, PM and APC.
const STRING_OPENERS: &[u8] = b"PX]^_";
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
/// The silence that counts as a pause, and makes a lone ESC the Esc key. Up to 100 ms feels instant.
const PAUSE: Duration = Duration::from_millis(50);
/// The further silence after which an unfinished sequence is dropped. A paste waits for ever.
const SEQUENCE_WAIT: Duration = Duration::from_secs(2);

/// The result of decoding the pending bytes.
enum Reading {
    Partial,
    /// A complete sequence and its input, or `None` if the program has no use for it.
    Whole(Option<Input>),
    /// A sequence that broke off after this many bytes. The others belong to whatever comes next.
    BrokenOff(usize),
}

#[derive(Default)]
pub struct InputDecoder {
    pending: Vec<u8>,
    has_paused: bool,
}

impl InputDecoder {
    /// Decodes bytes that arrived together.
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Input> {
        if take(&mut self.has_paused) && is_typed(&self.pending, bytes) {
            self.pending.clear();
        }
        let mut inputs: Vec<Input> = Vec::new();
        for (at, &byte) in bytes.iter().enumerate() {
            match byte {
                // Some terminals send both for Enter.
                b'\n' if self.pending.is_empty() && bytes[..at].ends_with(b"\r") => continue,
                // An 8-bit control stands for ESC and a letter.
                0x80..=0x9f if self.pending.is_empty() => self.pending.extend([ESC, byte - 0x40]),
                _ => self.pending.push(byte),
            }
            match read(&self.pending) {
                Reading::Partial => {}
                Reading::Whole(input) => {
                    self.pending.clear();
                    inputs.extend(input);
                }
                Reading::BrokenOff(length) => inputs.extend(self.break_off(length)),
            }
        }
        inputs
    }

    /// How long to wait for more bytes before [`Self::time_out`], or `None` if there is no limit.
    pub fn time_limit(&self) -> Option<Duration> {
        match self.has_paused {
            _ if self.pending.is_empty() => None,
            false => Some(PAUSE),
            true => (!self.pending.starts_with(PASTE_START)).then_some(SEQUENCE_WAIT),
        }
    }

    /// Takes note that no byte came within the time limit.
    pub fn time_out(&mut self) -> Vec<Input> {
        let has_waited = replace(&mut self.has_paused, true);
        match self.pending[..] {
            [ESC] | [ESC, ESC] => self.break_off(1),
            // Only a paste holds Ctrl-C. With a pause after it, it was typed to get out.
            [.., CTRL_C] => self.break_off(self.pending.len() - 1),
            _ if has_waited => self.break_off(self.pending.len()),
            _ => Vec::new(),
        }
    }

    /// Drops the first `length` pending bytes, unless they are the Esc key, and decodes the rest.
    fn break_off(&mut self, length: usize) -> Vec<Input> {
        let bytes = take(&mut self.pending);
        let is_esc = matches!(bytes[..length], [ESC] | [ESC, ESC, ..]);
        let esc = is_esc.then_some(Input::Key(Modifier::Plain, Key::Esc));
        esc.into_iter().chain(self.feed(&bytes[length..])).collect()
    }
}

/// Whether `bytes`, which came after a pause, are a key and not more of the pending sequence.
/// Alt+[ or Alt+] starts as a sequence does, but a person types one character at a time.
fn is_typed(pending: &[u8], bytes: &[u8]) -> bool {
    let is_one_character = str::from_utf8(bytes).is_ok_and(|it| it.chars().count() == 1);
    match pending {
        _ if !is_one_character => false,
        // An arrow, Home, End or Shift-Tab may have been cut before its letter.
        [ESC, b'[' | b'O'] => !b"ABCDFHZ".contains(&bytes[0]),
        [ESC, _] => true,
        [ESC, opener, ..] => STRING_OPENERS.contains(opener) && !b"\x07\x1b\\".contains(&bytes[0]),
        _ => false,
    }
}

/// Decodes `bytes` as one input. Every shorter prefix of them must have been `Partial`.
fn read(bytes: &[u8]) -> Reading {
    use Reading::{BrokenOff, Partial, Whole};

    if let Some(text) = bytes.strip_prefix(PASTE_START) {
        let paste = |text: &[u8]| Whole(Some(Input::Paste(String::from_utf8_lossy(text).into())));
        return text.strip_suffix(PASTE_END).map_or(Partial, paste);
    }
    let before_last = BrokenOff(bytes.len() - 1);
    match *bytes {
        [_, .., CTRL_C] | [ESC, 0x80..=0x9f] => before_last,
        [ESC] | [ESC, ESC | b'[' | b'O' | b' '..=b'/'] | [ESC, b'[', b'['] => Partial,
        // A second ESC before a key's sequence is Alt. Before anything else, it is the Esc key.
        [ESC, ESC, b'[' | b'O', ..] if &bytes[1..] != PASTE_START => match read(&bytes[1..]) {
            Partial => Partial,
            Whole(Some(Input::Key(_, key))) if !bytes.ends_with(b"u") => {
                Whole(Some(Input::Key(Modifier::Alt, key)))
            }
            Whole(None) if bytes.ends_with(b"~") => Whole(None),
            _ => BrokenOff(1),
        },
        [ESC, ESC, ..] => BrokenOff(1),
        [ESC, b']', .., BEL] => Whole(None),
        [ESC, opener, ..] if STRING_OPENERS.contains(&opener) => match bytes {
            [.., ESC, b'\\'] | [.., 0..0x80, 0x9c] => Whole(None),
            [_, .., ESC, _] => BrokenOff(bytes.len() - 2),
            _ => Partial,
        },
        // The mouse of a terminal that lacks the SGR form. Each number is sent with 32 added.
        [ESC, b'[', b'M', button, x, y] => Whole(gesture([button, x, y].map(|it| it as i32 - 32))),
        [ESC, b'[', b'M', ..] => Partial,
        // A function key of the Linux console, or one of rxvt's with Shift.
        [ESC, b'[', b'[', _] | [ESC, b'[', b'2', b'3' | b'4', b'$'] => Whole(None),
        [
            ESC,
            opener @ (b'[' | b'O' | b' '..=b'/'),
            ref middle @ ..,
            last,
        ] => {
            let parameters = || str::from_utf8(middle).unwrap_or_default();
            match (opener, middle, last) {
                // rxvt ends a key with `$`, which elsewhere comes before the last byte.
                (b'[', _, b'@'..=b'~') | (b'[', [b'1'..=b'8'], b'$') => {
                    Whole(control_sequence(parameters(), last))
                }
                (b'O', _, b'@'..=b'~') => Whole(single_shift(parameters(), last)),
                (b' '..=b'/', _, b'0'..=b'~') => Whole(None),
                (.., b' '..=b'?') => Partial,
                _ => before_last,
            }
        }
        _ => {
            let (modifier, typed) = match bytes {
                [ESC, typed @ ..] => (Modifier::Alt, typed),
                _ => (Modifier::Plain, bytes),
            };
            match str::from_utf8(typed) {
                Ok(text) => Whole(text.parse().ok().and_then(|it| character(it, modifier))),
                Err(error) if error.error_len().is_none() => Partial,
                Err(_) if typed.len() > 1 => before_last,
                Err(_) => Whole(None),
            }
        }
    }
}
