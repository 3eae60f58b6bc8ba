//! Listening to the terminal and to signals, and putting what they say in our own terms.

use std::sync::mpsc::{self, Receiver, Sender};
use std::{io, thread};

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use crate::explorer::action::Direction;
use crate::explorer::input::{Gesture, Input, Key, Modifier};

#[cfg_attr(not(unix), expect(dead_code, reason = "only Unix has signals"))]
pub enum TerminalEvent {
    Input(Input),
    Resized,
    /// Another thread has news for the program.
    Woken,
    Stopped,
    Resumed,
    Terminated(i32),
    Closed,
}

/// Has the program tick, from any thread.
pub type Waker = Box<dyn Fn() + Send>;

fn translate(event: Event) -> Option<TerminalEvent> {
    match event {
        Event::Key(key) if key.kind == KeyEventKind::Press => {
            keystroke(key).map(TerminalEvent::Input)
        }
        Event::Paste(text) => Some(TerminalEvent::Input(Input::Paste(text))),
        Event::Mouse(event) => gesture(event).map(TerminalEvent::Input),
        Event::Resize(..) => Some(TerminalEvent::Resized),
        _ => None,
    }
}

/// A pointer that only passes over the screen wakes nothing.
fn gesture(event: MouseEvent) -> Option<Input> {
    let gesture = match event.kind {
        MouseEventKind::Down(MouseButton::Left) => Gesture::Press,
        MouseEventKind::Drag(MouseButton::Left) => Gesture::Drag,
        MouseEventKind::ScrollUp => Gesture::Wheel(Direction::Back),
        MouseEventKind::ScrollDown => Gesture::Wheel(Direction::Forward),
        _ => return None,
    };
    Some(Input::Mouse(
        gesture,
        Position::new(event.column, event.row),
    ))
}

pub fn keystroke(event: KeyEvent) -> Option<Input> {
    let key = match event.code {
        KeyCode::Char(typed) => Key::Char(typed),
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::Up => Key::Up,
        KeyCode::Down => Key::Down,
        KeyCode::PageUp => Key::PageUp,
        KeyCode::PageDown => Key::PageDown,
        KeyCode::Home => Key::Home,
        KeyCode::End => Key::End,
        KeyCode::Tab => Key::Tab,
        KeyCode::BackTab => Key::BackTab,
        KeyCode::Enter => Key::Enter,
        KeyCode::Esc => Key::Esc,
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Delete => Key::Delete,
        _ => return None,
    };
    let held = |modifier: KeyModifiers| event.modifiers.contains(modifier);
    let modifier = match (held(KeyModifiers::CONTROL), held(KeyModifiers::ALT)) {
        // Windows reports AltGr as both. No layout needs it for a plain letter.
        (true, true) if matches!(key, Key::Char(typed) if !typed.is_ascii_alphabetic()) => {
            Modifier::Plain
        }
        (true, _) => Modifier::Control,
        (false, true) => Modifier::Alt,
        (false, false) => Modifier::Plain,
    };
    Some(Input::Key(modifier, key))
}

/// Every source blocks in a thread of its own, so an idle explorer uses no CPU.
pub fn listen() -> io::Result<(Receiver<TerminalEvent>, Waker)> {
    let (sender, receiver) = mpsc::channel();
    listen_to_system(&sender)?;
    let on_news = sender.clone();
    // crossterm starts to watch for resizes on first use, which must come before the first frame.
    crossterm::event::poll(std::time::Duration::ZERO)?;
    thread::spawn(move || {
        while let Ok(event) = crossterm::event::read() {
            let _ = translate(event).map(|event| sender.send(event));
        }
        sender.send(TerminalEvent::Closed)
    });
    Ok((
        receiver,
        Box::new(move || drop(on_news.send(TerminalEvent::Woken))),
    ))
}

#[cfg(unix)]
fn listen_to_system(sender: &Sender<TerminalEvent>) -> io::Result<()> {
    use rustix::event::{PollFd, PollFlags, poll};
    use signal_hook::consts::{SIGCONT, SIGTSTP};

    let on_signal = sender.clone();
    crate::files::signals::watch(&[SIGCONT, SIGTSTP], move |signal| {
        let _ = on_signal.send(match signal {
            SIGCONT => TerminalEvent::Resumed,
            SIGTSTP => TerminalEvent::Stopped,
            _ => TerminalEvent::Terminated(signal),
        });
    })?;
    // SIGHUP may be ignored or never come, and crossterm then spins for ever.
    let on_hangup = sender.clone();
    thread::spawn(move || {
        let stdin = io::stdin();
        let mut watched = [PollFd::new(&stdin, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched[0].revents().contains(PollFlags::HUP) {
            let _ = on_hangup.send(TerminalEvent::Closed);
        }
    });
    Ok(())
}

#[cfg(not(unix))]
fn listen_to_system(_sender: &Sender<TerminalEvent>) -> io::Result<()> {
    Ok(())
}
