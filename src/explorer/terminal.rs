//! Taking over the terminal, giving it back, and listening to it.

use std::io::{self, BufWriter, Stdout};
use std::mem::ManuallyDrop;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use crossterm::event::Event;
use crossterm::terminal::{
    Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use ratatui::Frame;
use ratatui::backend::CrosstermBackend;

#[cfg_attr(not(unix), expect(dead_code, reason = "only Unix has signals"))]
pub enum Input {
    Event(Event),
    Resumed,
    Terminated(i32),
    Closed,
}

type Canvas = ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>;

/// The canvas is never dropped: ratatui would then print to a terminal that may be gone, and panic.
pub struct Terminal(ManuallyDrop<Canvas>);

fn take_over() -> io::Result<Canvas> {
    enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All))?;
    Canvas::new(CrosstermBackend::new(BufWriter::with_capacity(
        1 << 16,
        io::stdout(),
    )))
}

/// Best effort: the terminal may be gone.
fn restore() {
    let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
    let _ = disable_raw_mode();
}

impl Terminal {
    pub fn enter() -> io::Result<Self> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
            // A panic in a worker must not leave the main thread drawing over its report.
            std::process::exit(101);
        }));
        take_over()
            .map(|canvas| Self(ManuallyDrop::new(canvas)))
            .inspect_err(|_| restore())
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        self.0.draw(draw).map(drop)
    }

    /// A shell may have changed the modes and the screen while the process was stopped.
    pub fn reenter(&mut self) -> io::Result<()> {
        disable_raw_mode()?;
        *self.0 = take_over()?;
        Ok(())
    }

    /// Stops the whole job, as the terminal itself would outside raw mode.
    pub fn suspend(&mut self) -> io::Result<()> {
        restore();
        #[cfg(unix)]
        rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?;
        self.reenter()
    }

    /// Ends by the signal, so that the parent sees what happened.
    pub fn die(self, signal: i32) -> io::Result<()> {
        drop(self);
        #[cfg(unix)]
        signal_hook::low_level::emulate_default_handler(signal)?;
        std::process::exit(128 + signal)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
    }
}

/// Every source blocks in a thread of its own, so an idle explorer uses no CPU.
pub fn listen() -> io::Result<Receiver<Input>> {
    let (sender, receiver) = mpsc::channel();
    listen_to_system(&sender)?;
    // crossterm starts to watch for resizes on first use, which must come before the first frame.
    crossterm::event::poll(std::time::Duration::ZERO)?;
    thread::spawn(move || {
        while let Ok(event) = crossterm::event::read() {
            let _ = sender.send(Input::Event(event));
        }
        sender.send(Input::Closed)
    });
    Ok(receiver)
}

#[cfg(unix)]
fn listen_to_system(sender: &Sender<Input>) -> io::Result<()> {
    use rustix::event::{PollFd, PollFlags, poll};
    use signal_hook::consts::{SIGCONT, SIGINT, SIGQUIT, SIGTERM};

    let (mut signals, on_signal) = (
        signal_hook::iterator::Signals::new([SIGTERM, SIGINT, SIGQUIT, SIGCONT])?,
        sender.clone(),
    );
    thread::spawn(move || {
        let input = |signal: i32| {
            if signal == SIGCONT {
                Input::Resumed
            } else {
                Input::Terminated(signal)
            }
        };
        signals
            .forever()
            .try_for_each(|signal| on_signal.send(input(signal)))
    });
    // SIGHUP is not caught, but it may be ignored or never come, and crossterm then spins for ever.
    let on_hangup = sender.clone();
    thread::spawn(move || {
        let stdin = io::stdin();
        let mut watched = [PollFd::new(&stdin, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched[0].revents().contains(PollFlags::HUP) {
            let _ = on_hangup.send(Input::Closed);
        }
    });
    Ok(())
}

#[cfg(not(unix))]
fn listen_to_system(_sender: &Sender<Input>) -> io::Result<()> {
    Ok(())
}
