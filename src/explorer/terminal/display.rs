//! Taking over the terminal, and giving it back.

use std::io::{self, BufWriter, Stdout};
use std::mem::ManuallyDrop;

use crossterm::terminal::{
    Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use ratatui::Frame;
use ratatui::backend::CrosstermBackend;

type Surface = ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>;

/// The surface is never dropped: ratatui would then print to a terminal that may be gone, and panic.
pub struct Terminal(ManuallyDrop<Surface>);

fn take_over() -> io::Result<Surface> {
    enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All))?;
    Surface::new(CrosstermBackend::new(BufWriter::with_capacity(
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
            .map(|surface| Self(ManuallyDrop::new(surface)))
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
