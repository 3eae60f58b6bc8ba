//! The mouse, as a terminal reports it.

use vt100::{MouseProtocolEncoding, MouseProtocolMode, Screen};

use crate::pty::{Pty, size};
use crate::terminal::{assert_restored, explorer};

const PRESS: u8 = 0;
const RIGHT_PRESS: u8 = 2;
const DRAG: u8 = 32;
const HOVER: u8 = 35;
const WHEEL_UP: u8 = 64;
const WHEEL_DOWN: u8 = 65;

fn is_captured(screen: &Screen) -> bool {
    screen.mouse_protocol_mode() != MouseProtocolMode::None
}

impl Pty {
    /// The column and row at which the last copy of a text starts, once there is one.
    #[track_caller]
    fn spot(&mut self, text: &str) -> (usize, usize) {
        let screen = self.expect(text).parser.screen();
        let rows = screen.rows(0, screen.size().1.get()).enumerate();
        let found = rows.filter_map(|(y, row)| Some((row[..row.rfind(text)?].chars().count(), y)));
        found.last().unwrap()
    }

    fn report(&mut self, button: u8, (x, y): (usize, usize)) -> &mut Self {
        self.send(&format!("\x1b[<{button};{};{}M", x + 1, y + 1))
    }

    #[track_caller]
    fn point(&mut self, button: u8, text: &str) -> &mut Self {
        let at = self.spot(text);
        self.report(button, at)
    }

    #[track_caller]
    fn click(&mut self, text: &str) -> &mut Self {
        let (x, y) = self.spot(text);
        self.report(PRESS, (x, y))
            .send(&format!("\x1b[<{PRESS};{};{}m", x + 1, y + 1))
    }
}

#[test]
fn a_phase_a_cell_and_a_hint_can_be_clicked() {
    let mut pty = explorer(&[]);
    assert_eq!(
        pty.parser.screen().mouse_protocol_encoding(),
        MouseProtocolEncoding::Sgr
    );
    pty.point(HOVER, "Result").point(RIGHT_PRESS, "Result");
    pty.click("→ move").expect("so V = [2 1 1]");
    pty.click("Answer").expect("Server 1 answers");
    pty.click("a3 - b2").expect("Server 1, row 5");
    pty.click("help").expect("Esc close").click("quit");
    assert!(assert_restored(&mut pty).success());
}

#[test]
fn the_wheel_steps_and_scrolls() {
    let mut pty = explorer(&[]);
    let phase = pty.spot("Result");
    pty.report(WHEEL_DOWN, phase).expect("stop 2/");
    pty.point(WHEEL_UP, "Result").expect("stop 1/");
    pty.send("\x1b[Fg")
        .expect("Esc close")
        .report(WHEEL_DOWN, phase)
        .expect("↑1 ");
}

#[test]
fn the_timeline_follows_a_drag_even_off_its_row() {
    let mut pty = explorer(&[]);
    pty.master.resize(size(160, 45)).unwrap();
    pty.parser
        .screen_mut()
        .set_size(45.try_into().unwrap(), 160.try_into().unwrap());
    // Only the wider frame has this hint, and its knob is elsewhere.
    let knob = pty.expect("b database").spot("●─");
    pty.report(PRESS, knob)
        .report(DRAG, (159, 3))
        .expect("step 101/101");
    pty.report(DRAG, (0, 44)).expect("step 1/101");
    // Past the left edge, a terminal reports column 0.
    pty.report(DRAG, (159, 3)).expect("step 101/101");
    pty.send("\x1b[<32;0;4M").expect("step 1/101");
}

#[test]
fn the_capacity_screen_takes_clicks() {
    let mut pty = explorer(&[]);
    pty.send("c")
        .point(WHEEL_UP, "N = 2  ")
        .expect("Φ(1/3, 2) = 3/4");
    pty.click("one-shot").expect("Random weights");
    pty.click("K = 4").expect("Rate against K");
    pty.click("map").expect("At D = 3, L = 1");
}

#[test]
fn a_key_and_a_flag_leave_the_mouse_to_the_terminal() {
    let mut pty = explorer(&[]);
    assert!(is_captured(pty.parser.screen()));
    pty.send("M")
        .expect("Mouse off")
        .until(|screen| !is_captured(screen));
    pty.send("M").expect("Mouse on").until(is_captured);
    for options in [&["--no-mouse"][..], &["lesson", "2", "--no-mouse"]] {
        let mut pty = explorer(options);
        assert!(!is_captured(pty.parser.screen()));
        pty.send("M").until(is_captured).send("q");
        assert!(assert_restored(&mut pty).success());
    }
}
