//! Clicks, drags and the wheel do what keys do.

use itertools::iproduct;
use rand::{RngExt, SeedableRng};
use ratatui::layout::Position;
use ratatui::style::Color;

use super::{App, COLOUR, Input, Program, example, random, session};
use crate::engine::schemes::selection::scheme_names;
use crate::explorer::action::Direction;
use crate::explorer::input::Gesture;

impl App {
    /// The position at which the last occurrence of `text` starts, on an 80×24 screen.
    #[track_caller]
    fn spot(&self, text: &str) -> Position {
        let screen = self.screen();
        let before = &screen[..screen.rfind(text).expect(&screen)];
        let column = before.rsplit('\n').next().unwrap().chars().count();
        Position::new(column as u16, before.matches('\n').count() as u16)
    }

    pub(super) fn gesture(&mut self, gesture: Gesture, at: Position) -> &mut Self {
        self.receive(Input::Mouse(gesture, at));
        while self.job.is_some() {
            self.tick(std::time::Instant::now());
        }
        self
    }

    #[track_caller]
    pub(super) fn click(&mut self, text: &str) -> &mut Self {
        self.gesture(Gesture::Press, self.spot(text))
    }

    #[track_caller]
    pub(super) fn wheel(&mut self, text: &str, direction: Direction) -> &mut Self {
        self.gesture(Gesture::Wheel(direction), self.spot(text))
    }
}

#[test]
fn a_click_does_what_its_keys_do() {
    for (before, text, keys) in [
        ("", "Ask", ">]]]]"),
        ("→→", "←/", "←"),
        ("→→", "→ move", "→"),
        ("→→", "move  ", "→"),
        ("→→→→", "> single", ">"),
        ("", "help", "?"),
        ("?", "close", "⎋"),
    ] {
        let clicked = example().keys(before).click(text).screen();
        assert_eq!(clicked, example().keys(before).keys(keys).screen());
    }
    example().keys("e").click("seed").shows("> seed");
}

#[test]
fn a_click_selects_a_cell_and_a_second_goes_to_its_step() {
    let mut app = example();
    app.keys("]]]]]]").click("a2 ");
    assert!(app.screens.steps.viewpoint.selection.is_some());
    let at = app.spot(">a2");
    app.gesture(Gesture::Press, at).shows("Server 2 answers");
}

#[test]
fn nothing_under_a_pop_up_can_be_clicked() {
    let mut app = example();
    let phase = app.spot("Ask");
    app.keys("w").screen();
    app.gesture(Gesture::Press, phase).shows("stop 1/");
}

#[test]
fn the_wheel_scrolls_what_lies_under_it() {
    let mut app = example();
    app.wheel("Ask", Direction::Forward).shows("stop 2/");
    app.keys(">]]]]]");
    for _ in 0..30 {
        app.wheel("Server 2 ─", Direction::Forward);
    }
    app.shows("Server 2, row 15").keys("g");
    let scrolled = app.wheel("Glossary", Direction::Forward).screen();
    assert_eq!(scrolled, app.keys("↑↓").screen());
    assert_ne!(scrolled, app.keys("↑").screen());
}

#[test]
fn any_gesture_is_safe_even_on_a_stale_frame_and_leaves_no_tag_on_screen() {
    let keys: Vec<char> = "→→<>]]][⇱⇲vvzb⎋⎋⎋".chars().collect();
    let wheel = [Direction::Back, Direction::Forward].map(Gesture::Wheel);
    let gestures = [Gesture::Press, Gesture::Drag, wheel[0], wheel[1]];
    let mut rng = rand::rngs::ChaCha8Rng::seed_from_u64(2);
    for (scheme, sizes) in iproduct!(scheme_names(), [[2, 3, 2, 1], [5, 2, 1, 1]]) {
        let mut app = App::new(session(random(scheme, sizes)));
        for _ in 0..100 {
            let drawn = app.buffer(100, 40, COLOUR);
            assert!(
                !drawn
                    .content
                    .iter()
                    .any(|it| matches!(it.bg, Color::Rgb(..)))
            );
            app.keys(&keys[rng.random_range(0..keys.len())].to_string());
            // The last row is left out, since its hints open forms that write files.
            let at = Position::new(rng.random_range(0..110), rng.random_range(0..39));
            app.gesture(gestures[rng.random_range(0..4)], at);
        }
    }
}
