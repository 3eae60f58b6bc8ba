//! A recorded stream of a terminal's bytes means the same however it is cut.

use super::example;
use crate::explorer::input::{Gesture, Input};
use crate::explorer::terminal::Program;
use crate::explorer::terminal::byte_input::InputDecoder;

/// A terminal's bytes for arrows, a jump by phase, the wheel, a click, help closed by Esc before a
/// hover, then typing and a paste.
const RECORDED: &str = "\x1b[C\x1bOC]\x1b[<65;40;12M\x1b[<0;30;8M\x1b[<0;30;8m\x1b[6~?\x1b[B\
    \x1b\x1b[<35;20;10Mw\x15é中\x1b[1;5D\x1b[200~a\x1b[201~\x1b[F.toml";

fn last_screen<'a>(pieces: impl IntoIterator<Item = &'a [u8]>) -> String {
    let (mut app, mut decoder) = (example(), InputDecoder::default());
    for input in pieces.into_iter().flat_map(|piece| decoder.feed(piece)) {
        if let Input::Mouse(Gesture::Press | Gesture::Wheel(_), _) = input {
            app.screen();
        }
        app.receive(input);
    }
    assert_eq!(decoder.patience(), None);
    app.screen()
}

#[test]
fn a_stream_that_is_cut_at_any_byte_gives_the_same_last_screen() {
    let bytes = RECORDED.as_bytes();
    let whole = last_screen([bytes]);
    assert!(
        whole.contains("éa中 .toml") && !whole.contains("step 1/"),
        "{whole}"
    );
    assert_eq!(last_screen(bytes.chunks(1)), whole);
    for cut in 1..bytes.len() {
        assert_eq!(last_screen([&bytes[..cut], &bytes[cut..]]), whole, "{cut}");
    }
}
