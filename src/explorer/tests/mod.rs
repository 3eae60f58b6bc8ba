//! The explorer, driven by keys and drawn into a buffer.

mod capacity;
mod connected;
mod editing;
mod evidence;
mod faults;
mod lessons;
mod members;
mod mouse;
mod navigation;
mod pasting;
mod plot;
mod projector;
mod screens;
mod secrecy;
mod sendings;
mod server_screen;
mod servers;
mod stepping;
mod stops;
#[cfg(unix)]
mod terminal_bytes;
mod typing;
mod workbench;

use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;

use super::App;
use super::input::{Input, Key, Modifier};
use super::terminal::Program;
use super::theme::Theme;
use crate::engine::progress::Progress;
use crate::scenario::{Changes, DemandSpec, Scenario, Session};
use crate::text::charset::Charset;

const COLOUR: Theme = Theme {
    charset: Charset::Unicode,
    colour: true,
};

fn session(changes: Changes) -> Session {
    Session::new(
        Scenario::from_changes(changes).unwrap(),
        None,
        &Progress::default(),
    )
    .unwrap()
}

fn example() -> App {
    App::new(session(Changes::default()))
}

/// Example 1 at its first single step, from which `]` and End jump to single steps too.
fn example_by_steps() -> App {
    let mut app = example();
    app.keys(">");
    app
}

fn random(scheme: &str, sizes: [usize; 4]) -> Changes {
    let [servers, messages, support, combinations] = crate::tests::suited(scheme, sizes);
    Changes {
        servers: Some(servers),
        messages: Some(messages),
        want: Some(DemandSpec::Random {
            support,
            combinations,
        }),
        scheme: Some(scheme.into()),
        seed: Some(3.into()),
        ..Changes::default()
    }
}

/// The key that a character stands for in a test: itself, or an arrow, ⇱ Home, ⇲ End, ⇞ PgUp,
/// ⇟ PgDn, ⌫ Backspace, ⎋ Esc or ⌧ Ctrl-U.
fn key(name: char) -> Input {
    Input::Key(
        Modifier::Plain,
        match name {
            '←' => Key::Left,
            '→' => Key::Right,
            '↑' => Key::Up,
            '↓' => Key::Down,
            '⇱' => Key::Home,
            '⇲' => Key::End,
            '⇞' => Key::PageUp,
            '⇟' => Key::PageDown,
            '⌫' => Key::Backspace,
            '⎋' => Key::Esc,
            '\n' => Key::Enter,
            '\t' => Key::Tab,
            '⌧' => return Input::Key(Modifier::Control, Key::Char('u')),
            typed => Key::Char(typed),
        },
    )
}

impl App {
    /// Presses each key, and waits for any work that it starts.
    fn keys(&mut self, keys: &str) -> &mut Self {
        for name in keys.chars() {
            self.receive(key(name));
            while self.job.is_some() {
                self.tick(std::time::Instant::now());
            }
        }
        self
    }

    fn buffer(&self, width: u16, height: u16, theme: Theme) -> Buffer {
        let mut terminal = ratatui::Terminal::new(TestBackend::new(width, height)).unwrap();
        terminal
            .draw(|frame| self.draw(frame, theme))
            .unwrap()
            .buffer
            .clone()
    }

    fn screen(&self) -> String {
        text(&self.buffer(80, 24, COLOUR))
    }

    /// The screen's words, whatever lines they are wrapped into.
    fn words(&self) -> String {
        self.screen()
            .replace('│', " ")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[track_caller]
    fn shows(&mut self, expected: &str) -> &mut Self {
        let expected = &expected.replace('\n', " ");
        assert!(
            self.words().contains(expected),
            "no {expected:?} in\n{}",
            self.screen()
        );
        self
    }
}

fn text(buffer: &Buffer) -> String {
    let lines = buffer.content.chunks(buffer.area.width.into());
    lines
        .map(|line| {
            line.iter()
                .map(|cell| cell.symbol())
                .collect::<String>()
                .trim_end()
                .to_string()
                + "\n"
        })
        .collect()
}
