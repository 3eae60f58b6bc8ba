//! Input as it comes over a slow link, from a trackpad or on another layout.

use std::time::{Duration, Instant};

use rustix::process::Signal;
use vt100::{MouseProtocolMode, Screen};

use crate::pty::{BINARY, PATIENCE, Pty, command};
use crate::terminal::{assert_restored, explorer, signal};

const RIGHT: &str = "\x1b[C";
const HOVER: &str = "\x1b[<35;20;10M";

/// An explorer that has had `keys`, and then `sequence` with a pause of 5 ms after its ESC.
fn after_a_split(keys: &str, shown: &str, sequence: &str) -> Pty {
    loop {
        let mut pty = explorer(&[]);
        pty.send(keys).expect(shown);
        let start = Instant::now();
        pty.send(&sequence[..1]);
        std::thread::sleep(Duration::from_millis(5));
        pty.send(&sequence[1..]);
        // A busy machine may stretch the pause into a real Esc.
        if start.elapsed() < Duration::from_millis(15) {
            return pty;
        }
    }
}

fn text_at_cursor(screen: &Screen) -> String {
    let (row, column) = screen.cursor_position();
    screen.contents_between(row, column, row, 80)
}

#[test]
fn a_flood_of_input_is_all_taken() {
    let mut pty = explorer(&[]);
    pty.send(&("\x1b[<65;40;12M".repeat(86) + "q"));
    assert!(assert_restored(&mut pty).success());
    // After r they also have to wait for a job.
    for first in ["", "r"] {
        let keys = format!(
            "{first}{}{}",
            format!("{RIGHT}\x1b[D").repeat(200),
            ">".repeat(401)
        );
        let mut pty = explorer(&["-N", "2", "-K", "6", "-D", "3"]);
        pty.send(&keys).expect("step 401/");
    }
}

#[test]
fn a_sequence_that_is_split_after_its_esc_is_one_key() {
    after_a_split("]]", "stop 9/", RIGHT).expect("stop 10/");
    after_a_split("e\x157", "Ctrl-U", "\x1b[B")
        .send("\x1b[A7")
        .expect("77");
    after_a_split("e\x157", "Ctrl-U", HOVER)
        .send("7")
        .expect("77");
}

#[test]
fn esc_works_alone_and_before_a_mouse_report() {
    for escape in ["\x1b".to_owned(), format!("\x1b{HOVER}")] {
        let mut pty = explorer(&[]);
        pty.send("]]g").expect("Esc close").send(&escape);
        pty.until(|screen| !screen.contents().contains("Esc close"));
        pty.send(RIGHT).expect("stop 10/").expect("its own mix");
    }
}

#[test]
fn moves_of_the_mouse_are_not_asked_for() {
    let mode = explorer(&[]).parser.screen().mouse_protocol_mode();
    assert_eq!(mode, MouseProtocolMode::ButtonMotion);
}

#[test]
fn m_frees_the_mouse_in_help_the_glossary_the_menu_and_the_map() {
    for opens in ["?", "g", "m", "P"] {
        explorer(&[])
            .send(opens)
            .expect("Esc close")
            .send("M")
            .until(|screen| screen.mouse_protocol_mode() == MouseProtocolMode::None);
    }
}

#[test]
fn the_hidden_cursor_follows_the_selection() {
    let mut pty = explorer(&[]);
    for (keys, selected) in [
        ("m", "> 1"),
        ("\x1b[B", "> 2"),
        ("\x1b\x1b[<35;1;1Me\x1578\x1b[D", "8 "),
    ] {
        pty.send(keys)
            .until(|screen| text_at_cursor(screen).starts_with(selected));
        assert!(pty.parser.screen().hide_cursor());
    }
}

#[test]
fn the_linux_console_gets_eight_colours_and_ascii() {
    let mut console = command(&[BINARY]);
    console.env("TERM", "linux");
    let mut pty = Pty::start(console);
    pty.expect("q quit").send("c").expect("Rate against");
    pty.send("q");
    assert_restored(&mut pty);
    let written = String::from_utf8_lossy(&pty.written);
    assert!(written.is_ascii() && !written.contains("8;5;") && written.contains("\x1b[36"));
}

#[test]
fn a_letter_of_another_alphabet_says_why_it_does_nothing() {
    for letter in ["й", "ς"] {
        let mut pty = explorer(&[]);
        pty.send(letter).expect(&format!("{letter} does nothing"));
        pty.expect("Latin layout.").send("w\x15").send(letter);
        pty.send(".toml").expect(&format!("{letter}.toml"));
    }
}

#[test]
fn a_letter_of_a_latin_layout_asks_for_no_other() {
    let mut pty = explorer(&[]);
    // The message would stay until the next action, and a redraw is none.
    pty.send("]").expect("stop 4/");
    pty.parser.process(b"\x1b[2J");
    pty.send("éüßłạ\x0c").expect("q quit");
    assert!(!pty.parser.screen().contents().contains("Latin"));
}

/// The binary, on a terminal that the last program left non-blocking.
fn non_blocking(arguments: &[&str]) -> Pty {
    let script = "use Fcntl; fcntl $_, F_SETFL, O_NONBLOCK or die for STDIN, STDOUT; exec @ARGV";
    Pty::start(command(
        &[&["/usr/bin/perl", "-e", script, BINARY], arguments].concat(),
    ))
}

#[test]
fn a_terminal_that_was_left_non_blocking_is_waited_for() {
    let mut pty = non_blocking(&[]);
    pty.expect("q quit").send(RIGHT).expect("stop 2/").send("q");
    assert!(assert_restored(&mut pty).success());
    // This is far more than a terminal takes in one write.
    let mut pty = non_blocking(&["run", "-N", "2", "-K", "9", "-D", "4", "--json"]);
    while pty.read(PATIENCE) {}
    assert!(pty.child.wait().unwrap().success() && pty.written.len() > 100_000);
    assert!(serde_json::from_slice::<serde_json::Value>(&pty.written).is_ok());
}

/// The binary, after a shell command that leaves the terminal in some state.
fn after(shell_command: &str, option: &str) -> Pty {
    let script = format!("{shell_command}; exec \"$0\" {option}");
    let mut pty = Pty::start(command(&["/bin/sh", "-c", &script, BINARY]));
    pty.expect("q quit");
    pty
}

#[test]
fn the_modes_that_were_left_on_are_turned_off() {
    let left_on = r"stty -icanon min 0; printf '\033=\033[?1003h\033[?1005h\033[>3u'";
    for (option, mouse) in [
        ("", MouseProtocolMode::ButtonMotion),
        ("--no-mouse", MouseProtocolMode::None),
    ] {
        let mut pty = after(left_on, option);
        let screen = pty.parser.screen();
        assert!(!screen.application_keypad() && screen.mouse_protocol_mode() == mouse);
        pty.send("\x0c]").expect("stop 4/").send("\x1b[99;5u");
        pty.until(|screen| !screen.alternate_screen());
        // kitty keeps a stack of keyboard modes for each screen.
        let written = String::from_utf8_lossy(&pty.written);
        let mut stages = ["\x1b[?1049h", "\x1b[>0u", "\x1b[<1u", "\x1b[?1049l"].into_iter();
        assert!(stages.clone().map(|it| written.find(it)).is_sorted());
        assert!(stages.all(|it| written.matches(it).count() == 1));
    }
}

#[test]
fn ctrl_l_or_a_resize_to_the_same_size_redraws() {
    let mut pty = explorer(&[]);
    pty.send("]]e").expect("clear field");
    let words = |screen: &Screen| String::from_iter(screen.contents().split_whitespace());
    let drawn = words(pty.parser.screen());
    for by_key in [true, false] {
        pty.parser
            .process(b"\x1b[5;5Ha message from another program");
        match by_key {
            true => drop(pty.send("\x0c")),
            false => signal(&pty, Signal::WINCH),
        }
        pty.until(|screen| words(screen) == drawn);
    }
}

#[test]
fn a_reply_that_was_meant_for_the_shell_does_nothing() {
    let (mut clean, mut pty) = (explorer(&[]), explorer(&[]));
    clean
        .send("]")
        .expect("stop 4/")
        .send("e")
        .expect("clear field");
    pty.send("\x1bP>|tmux 3.3a\x1b\\\x1b]11;rgb:0000/0000/0000\x07]")
        .expect("stop 4/")
        .send("e")
        .expect("clear field");
    assert_eq!(
        pty.parser.screen().contents(),
        clean.parser.screen().contents()
    );
}

#[test]
fn alt_with_an_arrow_moves_by_a_word_and_keeps_the_edit() {
    explorer(&[])
        .send("w\x15one two\x1b\x1b[Dand ")
        .expect("one and two");
}

#[test]
fn ctrl_c_quits_from_a_paste_that_never_ends() {
    let mut pty = explorer(&[]);
    pty.send("\x1b[200~abc\x03");
    assert!(assert_restored(&mut pty).success());
}
