//! Listens to the terminal and to signals, and turns both into one stream of events.

use std::sync::mpsc::Sender;
use std::{io, thread};

use crate::explorer::input::Input;
use crate::files::signals;

#[cfg_attr(not(unix), expect(dead_code, reason = "only Unix stops a job"))]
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

/// A callback that makes the program tick. Any thread may call it.
pub type Waker = Box<dyn Fn() + Send>;

/// Starts listening for input, in a thread that blocks, so idling uses no CPU.
pub fn listen(sender: Sender<TerminalEvent>) -> Waker {
    let on_news = sender.clone();
    thread::spawn(move || {
        // However reading ends, the terminal is gone. SIGHUP may be ignored or never come.
        let _ = read_terminal(|event| drop(sender.send(event)));
        sender.send(TerminalEvent::Closed)
    });
    Box::new(move || drop(on_news.send(TerminalEvent::Woken)))
}

#[cfg(unix)]
pub fn watch_signals(sender: Sender<TerminalEvent>) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGTSTP, SIGWINCH};

    signals::watch(&[SIGCONT, SIGTSTP, SIGWINCH], move |signal| {
        let _ = sender.send(match signal {
            SIGCONT => TerminalEvent::Resumed,
            SIGTSTP => TerminalEvent::Stopped,
            SIGWINCH => TerminalEvent::Resized,
            _ => TerminalEvent::Terminated(signal),
        });
    })
}

#[cfg(windows)]
pub fn watch_signals(sender: Sender<TerminalEvent>) -> io::Result<()> {
    signals::watch(&[], move |signal| {
        drop(sender.send(TerminalEvent::Terminated(signal)))
    })
}

/// Reads and decodes the terminal's input until it closes. crossterm's reader is not used: it
/// stalls after a full buffer, and takes a cut sequence for keys.
#[cfg(unix)]
fn read_terminal(send: impl Fn(TerminalEvent)) -> io::Result<()> {
    use std::io::{IsTerminal, Read};
    use std::os::fd::AsFd;
    use std::sync::mpsc::{self, RecvTimeoutError};

    use rustix::event::{PollFd, PollFlags, poll};

    use super::byte_input::InputDecoder;
    use crate::files::blocking::Blocking;

    // Standard input may be a pipe that carried a table, and not the terminal.
    let terminal: std::fs::File = match io::stdin().is_terminal() {
        true => io::stdin().as_fd().try_clone_to_owned()?.into(),
        false => std::fs::File::open("/dev/tty")?,
    };
    // macOS cannot poll a terminal device, so the waiting is done on a channel.
    let (sender, chunks) = mpsc::channel::<Vec<u8>>();
    thread::spawn(move || {
        let mut bytes = [0; 4096];
        loop {
            let outcome = (&terminal).read(&mut bytes).or_else(|_| {
                // It may be non-blocking. Where polling works, it then costs nothing while idle.
                let _ = poll(&mut [PollFd::new(&terminal, PollFlags::IN)], None);
                Blocking(&terminal).read(&mut bytes)
            });
            match outcome {
                Ok(count @ 1..) => drop(sender.send(bytes[..count].to_vec())),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                _ => break,
            }
        }
    });
    let mut decoder = InputDecoder::default();
    loop {
        let chunk = match decoder.time_limit() {
            Some(wait) => chunks.recv_timeout(wait),
            None => chunks.recv().map_err(RecvTimeoutError::from),
        };
        let inputs: Vec<Input> = match chunk {
            Ok(bytes) => decoder.feed(&bytes),
            Err(RecvTimeoutError::Timeout) => decoder.time_out(),
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        };
        inputs.into_iter().map(TerminalEvent::Input).for_each(&send);
    }
}

#[cfg(windows)]
fn read_terminal(send: impl Fn(TerminalEvent)) -> io::Result<()> {
    use crossterm::event::{self, Event};

    use super::console_input;

    /// The pause that ends a burst: far less than the time between two keys, or two repeats of one.
    const BURST_GAP: std::time::Duration = std::time::Duration::from_millis(2);
    loop {
        let mut burst: Vec<Event> = vec![event::read()?];
        // Only a key extends the burst, or a moving mouse would never let it end.
        while burst.last().is_some_and(Event::is_key) && event::poll(BURST_GAP)? {
            burst.push(event::read()?);
        }
        let inputs = console_input::inputs(&burst).into_iter();
        inputs.map(TerminalEvent::Input).for_each(&send);
        if burst.iter().any(Event::is_resize) {
            send(TerminalEvent::Resized);
        }
    }
}
