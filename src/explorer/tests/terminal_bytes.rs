//! What the bytes of a terminal mean, whichever terminal sends them and however they are cut.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use ratatui::layout::Position;

use super::example;
use crate::explorer::input::Key::*;
use crate::explorer::input::Modifier::{Alt, Control, Plain};
use crate::explorer::input::{Gesture, Input};
use crate::explorer::terminal::Program;
use crate::explorer::terminal::byte_input::InputDecoder;

/// Decodes pieces with a pause after each. An empty piece is a long silence.
fn with_pauses(pieces: &[&[u8]]) -> Vec<Input> {
    let (mut decoder, mut inputs) = (InputDecoder::default(), Vec::new());
    for piece in pieces {
        if !piece.is_empty() {
            inputs.extend(decoder.feed(piece));
        }
        if decoder.time_limit().is_some() {
            inputs.extend(decoder.time_out());
        }
    }
    inputs
}

/// Decodes bytes that must leave nothing pending.
fn at_once(bytes: &[u8]) -> Vec<Input> {
    let mut decoder = InputDecoder::default();
    let inputs = decoder.feed(bytes);
    assert_eq!(decoder.time_limit(), None, "{}", bytes.escape_ascii());
    inputs
}

fn typed(text: &str) -> Vec<Input> {
    Vec::from_iter(text.chars().map(|it| Input::Key(Plain, Char(it))))
}

/// Each capability of `terminfo.txt`: its terminal, its name and its bytes.
fn terminfo() -> impl Iterator<Item = (&'static str, &'static str, String)> {
    let entries = include_str!("terminfo.txt").lines();
    let entries = entries.filter(|line| !line.starts_with('#'));
    entries.flat_map(|entry| {
        let (terminal, capabilities) = entry.split_once(' ').unwrap();
        capabilities.split(',').filter_map(move |capability| {
            let (name, text) = capability.split_once('=')?;
            let text = text.replace("^?", "\x7f").replace("^I", "\t");
            let text = text.replace("^Z", "\x1a").replace("\\^", "^");
            Some((terminal, name, text.replace("\\E", "\x1b")))
        })
    })
}

#[test]
fn every_key_that_is_used_is_read_as_terminfo_spells_it() {
    let mut checked = 0;
    for (terminal, name, bytes) in terminfo() {
        // A name in capitals is the key with Shift, or with what its digit says: 3 is Alt, 5 Ctrl.
        let (modifier, stem) = match (name.strip_suffix('3'), name.strip_suffix('5')) {
            (Some(stem), _) => (Alt, stem),
            (_, Some(stem)) => (Control, stem),
            _ => (Plain, name),
        };
        let (modifier, key) = match (stem, name) {
            ("kcub1" | "kLFT", _) => (modifier, Left),
            ("kcuf1" | "kRIT", _) => (modifier, Right),
            ("kcuu1" | "kUP", _) => (modifier, Up),
            ("kcud1" | "kDN", _) => (modifier, Down),
            ("khome" | "kHOM", _) => (modifier, Home),
            ("kend" | "kEND", _) => (modifier, End),
            ("kpp" | "kPRV", _) => (modifier, PageUp),
            ("knp" | "kNXT", _) => (modifier, PageDown),
            ("kdch1" | "kDC", _) => (modifier, Delete),
            (_, "kbs") => (Plain, Backspace),
            (_, "kcbt" | "kcbt2") => (Plain, BackTab),
            (_, "kent") => (Plain, Enter),
            (_, "kspd") => (Control, Char('z')),
            (_, "kpZRO") => (Plain, Char('0')),
            (_, "kpDOT") => (Plain, Char('.')),
            (_, "kp1" | "kp2" | "kp3" | "kp4" | "kp5" | "kp6" | "kp8" | "kp9")
                if terminal == "putty" =>
            {
                (Plain, Char(name.chars().last().unwrap()))
            }
            (_, "kpADD") if terminal == "xterm" => (Plain, Char('+')),
            (_, "kpSUB") if terminal == "xterm" => (Plain, Char('-')),
            (_, "kpDIV") if terminal == "xterm" => (Plain, Char('/')),
            _ => continue,
        };
        let expected = [Input::Key(modifier, key)];
        assert_eq!(at_once(bytes.as_bytes()), expected, "{terminal} {name}");
        checked += 1;
    }
    assert_eq!(checked, 184);
}

#[test]
fn no_function_key_in_terminfo_types_anything() {
    // rxvt calls a key of its keypad F0, and Find is Home elsewhere.
    let keys = terminfo().filter(|&(_, name, _)| {
        (name.starts_with("kf") || name.starts_with("kIC")) && !matches!(name, "kf0" | "kfnd")
    });
    let mut checked = 0;
    for (terminal, name, bytes) in keys {
        let inputs = at_once(format!("{bytes}q").as_bytes());
        assert_eq!(inputs, typed("q"), "{terminal} {name}");
        checked += 1;
    }
    assert!(checked > 200);
}

#[test]
fn the_spellings_that_terminfo_lacks_are_read_too() {
    let key = |modifier, key| vec![Input::Key(modifier, key)];
    let mouse = |gesture, x, y| vec![Input::Mouse(gesture, Position::new(x, y))];
    for (bytes, expected) in [
        (&b"\x1b\x1b[D"[..], key(Alt, Left)),
        (b"\x1b\x1bOC", key(Alt, Right)),
        (b"\x1b\x1b[15~", vec![]),
        (b"\x1bOw", key(Plain, End)),
        (b"\x9bC", key(Plain, Right)),
        (b"\n", key(Plain, Enter)),
        (b"\r\n", key(Plain, Enter)),
        (b"\x08", key(Plain, Backspace)),
        (b"\x1b\x7f", key(Alt, Backspace)),
        (b"\xff\xd0q", typed("q")),
        (b"\x1b[<32;0;-3M", mouse(Gesture::Drag, 0, 0)),
        (b"\x1b[M %#", mouse(Gesture::Press, 4, 2)),
        (b"\x1b[I\x1b[<0;1;1m\x1b[<35;20;10M", vec![]),
        (
            b"\x1b[200~q\x03\x1b[A\x1b[201~",
            vec![Input::Paste("q\x03\x1b[A".into())],
        ),
        // The kitty protocol, and xterm's modifyOtherKeys.
        (b"\x1b[99;5u", key(Control, Char('c'))),
        (b"\x1b[99;133u", key(Control, Char('c'))),
        (b"\x1b[1089::99;5u", key(Control, Char('c'))),
        (b"\x1b[27;5;99~", key(Control, Char('c'))),
        (b"\x1b[27u", key(Plain, Esc)),
        (b"\x1b[9;2u", key(Plain, BackTab)),
        (b"\x1b[57414u", key(Plain, Enter)),
        (b"\x1b[118;2u\x1b[47:63;2u\x1b[57400u", typed("V?1")),
        (b"\x1b[1;1:1C\x1b[1;1:3C", key(Plain, Right)),
        (b"\x1b[1;1:2C", key(Plain, Right)),
        (b"\x1b[113;1:3u\x1b[113;9u\x1b[57441;2u\x1b[u", vec![]),
    ] {
        assert_eq!(at_once(bytes), expected, "{}", bytes.escape_ascii());
    }
}

#[test]
fn a_key_with_alt_swallows_none_that_is_typed_after_it() {
    for held in (b' '..=b'~').map(|letter| [0x1b, letter]) {
        for next in ["q", "c", "1", "]", "é"] {
            let mut inputs = with_pauses(&[&held, next.as_bytes()]);
            inputs.retain(|input| !matches!(input, Input::Key(Alt, _)));
            assert_eq!(inputs, typed(next), "{}", held.escape_ascii());
        }
    }
    // A string ends at the first key that is typed, at an arrow, or after a long silence.
    assert_eq!(with_pauses(&[b"\x1b]a", b"q"]), typed("q"));
    assert_eq!(with_pauses(&[b"\x1bP", b"", b"]]"]), typed("]]"));
    assert_eq!(at_once(b"\x1b]\x1b[C"), [Input::Key(Plain, Right)]);
}

#[test]
fn a_pause_inside_a_sequence_changes_nothing() {
    for whole in [
        &b"\x1b[C"[..],
        b"\x1b[1;5D",
        b"\x1b[<65;40;12M",
        b"\x1b[?62;4c",
        b"\x1b]11;rgb:0000/0000/0000\x07",
        b"\x1bP>|tmux 3.3a\x1b\\",
    ] {
        // A pause after the first byte makes that the Esc key.
        for (start, rest) in (2..whole.len()).map(|cut| whole.split_at(cut)) {
            assert_eq!(with_pauses(&[start, rest]), at_once(whole), "{start:?}");
        }
    }
    let esc = Input::Key(Plain, Esc);
    assert_eq!(with_pauses(&[b"\x1b\x1b", b""]), [esc.clone(), esc]);
}

#[test]
fn a_paste_that_stalls_anywhere_is_still_one_paste() {
    let whole = "\x1b[200~aé q\x1b[201~".as_bytes();
    for (start, rest) in (6..whole.len()).map(|cut| whole.split_at(cut)) {
        let inputs = with_pauses(&[start, b"", b"", rest]);
        assert_eq!(inputs, [Input::Paste("aé q".into())]);
    }
}

#[test]
fn ctrl_c_gets_out_of_anything_unfinished() {
    for whole in [
        &b"\x1b[200~a\x1b[200~b\x1b[201~"[..],
        b"\x1b\x1b[1;5D",
        b"\x1b[M %#",
        b"\x1b[[A",
        b"\x1b(B",
        b"\x1b_Gi=1\x1b\\",
        "中".as_bytes(),
    ] {
        for start in (1..whole.len()).map(|cut| &whole[..cut]) {
            let together = [start, b"\x03"].concat();
            for inputs in [with_pauses(&[start, b"\x03"]), with_pauses(&[&together])] {
                let ctrl_c = Input::Key(Control, Char('c'));
                assert_eq!(inputs.last(), Some(&ctrl_c), "{start:?}");
            }
        }
    }
}

/// A terminal's bytes for arrows, a jump by phase, the wheel, a click, help closed by Esc before a
/// hover, then typing and a paste. A bar stands between two keys.
const RECORDED: &str = "\x1b[C|\x1bOC|]|\x1b[<65;40;12M|\x1b[<0;30;8M|\x1b[<0;30;8m|\x1b[6~|?|\x1b[B|\
    \x1b|\x1b[<35;20;10M|w|\x15|é|中|\x1b[1;5D|\x1b[200~a\x1b[201~|\x1b[F|.|t|o|m|l";

fn last_screen<'a>(pieces: impl IntoIterator<Item = &'a [u8]>) -> String {
    let (mut app, mut decoder) = (example(), InputDecoder::default());
    for input in pieces.into_iter().flat_map(|piece| decoder.feed(piece)) {
        if let Input::Mouse(Gesture::Press | Gesture::Wheel(_), _) = input {
            app.screen();
        }
        app.receive(input);
    }
    assert_eq!(decoder.time_limit(), None);
    app.screen()
}

#[test]
fn a_stream_that_is_cut_at_any_byte_gives_the_same_last_screen() {
    let bytes = RECORDED.replace('|', "").into_bytes();
    let whole = last_screen([&bytes[..]]);
    assert!(
        whole.contains("éa中 .toml") && !whole.contains("stop 1/"),
        "{whole}"
    );
    assert_eq!(last_screen(bytes.chunks(1)), whole);
    for cut in 1..bytes.len() {
        assert_eq!(last_screen([&bytes[..cut], &bytes[cut..]]), whole, "{cut}");
    }
}

/// A reply that terminals really send, or any other sequence of ECMA-48 that is no key.
fn stray_sequence() -> impl Strategy<Value = Vec<u8>> {
    let replies = prop::sample::select(vec![
        &b"\x1bP>|tmux 3.3a\x1b\\"[..],
        b"\x1b]11;rgb:0000/0000/0000\x07",
        b"\x1b[?62;4c",
        b"\x1b[>0;95;0c",
        b"\x1b[?2026;2$y",
        b"\x1b[4;2$y",
        b"\x1b[1;5R",
        b"\x1b[8;24;80t",
        b"\x1b[?31u",
        b"\x1b_Gi=31;OK\x1b\\",
        b"\x1b/Z",
        b"\x9b?1;2c",
        b"\x901$r0m\x9c",
    ]);
    let made_up = prop_oneof![
        "\x1b[]PX^_][ -~\t\r\nÜ中]{0,20}\x1b\\\\",
        "\x1b\\][ -~Ü]{0,20}\x07",
        "\x1b\\[[=>?][0-9;:]{0,8}[ -/]{0,2}[@-~]",
        "\x1b\\[[0-9]{1,3};[0-9;:]{0,6}[ -/]{1,2}[@-~]",
        "\x1b\\[[0-9]{1,3}(;[0-9]{1,3}){0,3}[EGI-Ya-tv-z]",
        "\x1b[ -/]{1,2}[0-~]",
    ];
    prop_oneof![
        replies.prop_map(Vec::from),
        made_up.prop_map(String::into_bytes)
    ]
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn replies_and_unknown_sequences_leave_the_last_screen_as_it_was(
        strays in prop::collection::vec((any::<prop::sample::Index>(), stray_sequence()), 1..12),
        cuts in prop::collection::vec(any::<prop::sample::Index>(), 0..8),
    ) {
        let mut keys: Vec<&[u8]> = RECORDED.split('|').map(str::as_bytes).collect();
        let clean = keys.concat();
        for (place, stray) in &strays {
            keys.insert(place.index(keys.len() + 1), stray);
        }
        let bytes = keys.concat();
        let mut ends: Vec<usize> = cuts.iter().map(|cut| cut.index(bytes.len())).collect();
        ends.extend([0, bytes.len()]);
        ends.sort();
        let pieces = ends.windows(2).map(|pair| &bytes[pair[0]..pair[1]]);
        prop_assert_eq!(last_screen(pieces), last_screen([&clean[..]]));
        // Not even a key that leaves no trace on the screen gets through, at any cut.
        let mut decoder = InputDecoder::default();
        let inputs = Vec::from_iter(bytes.chunks(1).flat_map(|byte| decoder.feed(byte)));
        prop_assert_eq!(inputs, at_once(&clean));
    }
}
