//! The terminal, and the loop that runs a program in it. Only this folder knows crossterm.

#[cfg(unix)]
pub(super) mod byte_input;
#[cfg_attr(unix, allow(dead_code, reason = "Unix only checks it"))]
mod console_input;
mod display;
mod events;
#[cfg(unix)]
mod key_codes;
mod output;
#[cfg(all(test, unix))]
mod tests;

use std::io;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Instant;

use ratatui::Frame;

use self::display::Terminal;
use self::events::TerminalEvent;
pub use self::events::Waker;
use super::input::{Input, Key, Modifier};
use super::shell::{Exit, Shell};
use super::theme::Theme;
use crate::files::signals;

/// Ctrl-L. The program never sees it, so a redraw changes nothing else.
const REDRAW: Input = Input::Key(Modifier::Control, Key::Char('l'));

/// A full-screen program that [`run`] can drive: the explorer, or a server's screen.
pub trait Program {
    /// Hands the program a waker, with which another thread can make it tick.
    fn listen(&mut self, _waker: Waker) {}
    fn receive(&mut self, input: Input);
    /// When the program next needs a tick, or `None` if it changes only on input or when woken.
    fn next_tick(&self) -> Option<Instant>;
    fn tick(&mut self, now: Instant);
    fn shell(&mut self) -> &mut Shell;
    fn draw(&self, frame: &mut Frame, theme: Theme);
}

pub fn run(mut program: impl Program) -> io::Result<()> {
    let (theme, (sender, events)) = (Theme::of_environment(), mpsc::channel());
    events::watch_signals(sender.clone())?;
    let mut terminal = Terminal::enter()?;
    // Reading starts in raw mode, since in the modes that were left on it might end at once.
    program.listen(events::listen(sender));
    loop {
        // Keys that are already waiting are handled before the next frame.
        let event = match events.try_recv() {
            Ok(event) => Ok(event),
            Err(_) => {
                terminal.capture_mouse(program.shell().wants_mouse);
                terminal.draw(|frame| program.draw(frame, theme))?;
                terminal.place_cursor(program.shell().focus.position())?;
                match program.next_tick() {
                    Some(due) => events.recv_timeout(due.saturating_duration_since(Instant::now())),
                    None => events.recv().map_err(RecvTimeoutError::from),
                }
            }
        };
        match event {
            Ok(TerminalEvent::Resized | TerminalEvent::Input(REDRAW)) => terminal.start_afresh()?,
            Ok(TerminalEvent::Input(input)) => program.receive(input),
            Ok(TerminalEvent::Stopped) => terminal.stop()?,
            Ok(TerminalEvent::Resumed) => terminal.reenter()?,
            Ok(TerminalEvent::Terminated(signal)) => {
                terminal.release();
                signals::die(signal)
            }
            Ok(TerminalEvent::Woken) | Err(RecvTimeoutError::Timeout) => {
                program.tick(Instant::now())
            }
            Ok(TerminalEvent::Closed) | Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
        match program.shell().exit_request.take() {
            Some(Exit::Quit) => return Ok(()),
            Some(Exit::Suspend) => terminal.suspend()?,
            None => {}
        }
    }
}
