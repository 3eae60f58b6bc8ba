//! Taking over the terminal, and giving it back.

use std::io;
use std::mem::ManuallyDrop;

use crossterm::event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste};
use crossterm::style::Print;
use crossterm::terminal::{
    Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::layout::{Position, Rect};
use ratatui::{Frame, TerminalOptions, Viewport};

use super::output::FrameWriter;
use crate::files::blocking::stdout;
use crate::files::temporary;

type Surface = ratatui::Terminal<CrosstermBackend<FrameWriter>>;

/// The command that turns on reports of presses, drags and the wheel, in the SGR form.
/// It turns off the reports of every move, which crossterm's own would ask for.
#[cfg(unix)]
const CAPTURE_MOUSE: Print<&str> = Print("\x1b[?1003l\x1b[?1015l\x1b[?1000h\x1b[?1002h\x1b[?1006h");
#[cfg(windows)]
const CAPTURE_MOUSE: crossterm::event::EnableMouseCapture = crossterm::event::EnableMouseCapture;
/// The commands that undo what the last program may have left on: the keypad's own codes, other
/// forms of mouse report, insertion, margins, colours and the letters that draw lines.
const USUAL_MODES: Print<&str> = Print("\x1b>\x1b[?1005l\x1b[?1016l\x1b[4l\x1b[r\x1b[m\x1b(B\x0f");
/// The commands that turn off kitty's keyboard protocol, and that put it back as it was.
const PUSH_PLAIN_KEYS: Print<&str> = Print("\x1b[>0u");
const POP_PLAIN_KEYS: Print<&str> = Print("\x1b[<1u");

pub struct Terminal {
    /// ratatui's terminal, never dropped: that would write to one that may be gone, and panic.
    surface: ManuallyDrop<Surface>,
    /// Whether the program has taken over the terminal. False while the user's shell has it.
    held: bool,
    /// Whether the mouse is captured, or `None` if that is not known.
    has_mouse: Option<bool>,
}

/// The terminal's area. A serial line or a container may report 0×0, which is taken as 80×24.
fn area() -> Rect {
    let (width, height) = crossterm::terminal::size().unwrap_or_default();
    let known_or = |size: u16, usual: u16| if size == 0 { usual } else { size };
    Rect::new(0, 0, known_or(width, 80), known_or(height, 24))
}

fn take_over() -> io::Result<Surface> {
    enable_raw_mode()?;
    execute!(stdout(), EnterAlternateScreen)?;
    if cfg!(unix) {
        execute!(stdout(), PUSH_PLAIN_KEYS)?;
    }
    clear()?;
    let backend = CrosstermBackend::new(FrameWriter::new());
    let viewport = Viewport::Fixed(area());
    Surface::with_options(backend, TerminalOptions { viewport })
}

/// Sets the modes that the program needs, and clears the screen.
fn clear() -> io::Result<()> {
    // On Windows the escape sequences that bracket a paste would arrive as keys.
    if cfg!(unix) {
        execute!(stdout(), USUAL_MODES, EnableBracketedPaste)?;
    }
    execute!(stdout(), Clear(ClearType::All))
}

/// Puts the terminal back in its normal modes. Errors are ignored, since it may be gone.
fn restore() {
    let _ = execute!(stdout(), DisableMouseCapture);
    if cfg!(unix) {
        let _ = execute!(stdout(), DisableBracketedPaste, POP_PLAIN_KEYS);
    }
    let _ = execute!(stdout(), LeaveAlternateScreen, cursor::Show);
    let _ = disable_raw_mode();
}

impl Terminal {
    pub fn enter() -> io::Result<Self> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            temporary::abandon_all();
            report(panic);
            // A panic in a worker must not leave the main thread drawing over its report.
            std::process::exit(101);
        }));
        let surface = ManuallyDrop::new(take_over().inspect_err(|_| restore())?);
        Ok(Self {
            surface,
            held: true,
            has_mouse: None,
        })
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        if !self.held {
            return Ok(());
        }
        if area() != self.surface.get_frame().area() {
            self.start_afresh()?;
        }
        self.surface.draw(draw).map(drop)
    }

    /// Makes the next frame draw every cell, since another program may have written over them.
    pub fn start_afresh(&mut self) -> io::Result<()> {
        if self.held {
            clear()?;
            self.has_mouse = None;
            self.surface.resize(area())?;
        }
        Ok(())
    }

    /// Moves the cursor. It stays hidden, but a screen reader or a magnifier follows it.
    pub fn place_cursor(&mut self, position: Position) -> io::Result<()> {
        match self.held {
            true => self.surface.set_cursor_position(position),
            false => Ok(()),
        }
    }

    /// Turns mouse capture on or off. Errors are ignored, since keys do all that the mouse does.
    pub fn capture_mouse(&mut self, wanted: bool) {
        if self.held && self.has_mouse.replace(wanted) != Some(wanted) {
            let _ = match wanted {
                true => execute!(stdout(), CAPTURE_MOUSE),
                false => execute!(stdout(), DisableMouseCapture),
            };
        }
    }

    pub fn release(&mut self) {
        if std::mem::take(&mut self.held) {
            restore();
        }
    }

    /// Takes over the terminal again after a stop: a shell may have changed its modes and screen.
    pub fn reenter(&mut self) -> io::Result<()> {
        self.release();
        (self.held, self.has_mouse) = (true, None);
        *self.surface = take_over()?;
        Ok(())
    }

    /// Sends SIGTSTP to the whole job, as the terminal itself would outside raw mode.
    pub fn suspend(&mut self) -> io::Result<()> {
        #[cfg(unix)]
        if has_job_control() {
            self.release();
            rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?;
        }
        Ok(())
    }

    /// Handles SIGTSTP: restores the terminal, then stops the process as the signal would have.
    pub fn stop(&mut self) -> io::Result<()> {
        #[cfg(unix)]
        if has_job_control() {
            self.release();
            signal_hook::low_level::raise(signal_hook::consts::SIGSTOP)?;
        }
        Ok(())
    }
}

/// Whether a shell can resume this job. One that leads its session has none, so it must not stop.
#[cfg(unix)]
fn has_job_control() -> bool {
    rustix::process::getsid(None) != Ok(rustix::process::getpgrp())
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.release();
        // The program is ending, and a job may still be writing.
        temporary::abandon_all();
    }
}
