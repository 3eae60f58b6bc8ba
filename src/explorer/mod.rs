//! The explorer. It computes nothing of the protocol and knows no scheme by name: it draws the
//! walkthrough. A key becomes an action, the action updates the [`App`], and the panes draw it.

mod action;
mod app;
mod audit;
mod capacity;
mod course;
mod editor;
mod form;
mod job;
mod keymap;
mod panes;
mod saving;
mod stepping;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod update;
mod viewpoint;

use std::sync::mpsc::RecvTimeoutError;
use std::time::Instant;

use color_eyre::Result;
use crossterm::event::{Event, KeyEventKind};

pub use self::app::App;
use self::terminal::{Input, Terminal};
use self::theme::Theme;

pub fn run(mut app: App) -> Result<()> {
    let (theme, inputs) = (Theme::of_environment(), terminal::listen()?);
    let mut terminal = Terminal::enter()?;
    let mut changed = true;
    while !app.quitting {
        // Keys that are already waiting are handled before the next frame.
        let input = match inputs.try_recv() {
            Ok(input) => Ok(input),
            Err(_) => {
                if std::mem::take(&mut changed) {
                    terminal.draw(|frame| panes::draw(frame, &app, theme))?;
                }
                match app.next_tick() {
                    Some(due) => inputs.recv_timeout(due.saturating_duration_since(Instant::now())),
                    None => inputs.recv().map_err(RecvTimeoutError::from),
                }
            }
        };
        match input {
            Ok(Input::Event(Event::Key(key))) if key.kind == KeyEventKind::Press => app.press(key),
            Ok(Input::Event(Event::Resize(..))) => {}
            Ok(Input::Event(_)) => continue,
            Ok(Input::Resumed) => terminal.reenter()?,
            Ok(Input::Terminated(signal)) => return Ok(terminal.die(signal)?),
            Err(RecvTimeoutError::Timeout) => app.tick(Instant::now()),
            Ok(Input::Closed) | Err(RecvTimeoutError::Disconnected) => break,
        }
        if std::mem::take(&mut app.suspending) {
            terminal.suspend()?;
        }
        changed = true;
    }
    Ok(())
}
