//! Standard output and error: safe text, JSON and a progress bar.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use serde::Serialize;

use crate::engine::progress::Progress;
use crate::files::signals;
use crate::files::write::Destination;
use crate::text::bar::Bar;
use crate::text::charset::Charset;

/// The exit status.
pub const BAD_INPUT: u8 = 2;

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(200);
const BAR_WIDTH: usize = 30;

/// How a command ends: a refusal of ours, or a failure of the system.
pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// A file or a pipe always gets UTF-8.
fn write_lines(mut stream: impl Write + IsTerminal, lines: &[String]) -> io::Result<()> {
    let charset = if stream.is_terminal() {
        Charset::of_locale()
    } else {
        Charset::Unicode
    };
    let text: String = lines
        .iter()
        .map(|line| charset.show(line.trim_end()) + "\n")
        .collect();
    stream.write_all(text.as_bytes())
}

pub fn print(lines: &[String]) -> io::Result<()> {
    write_lines(io::stdout(), lines)
}

/// If standard error is closed there is nowhere left to say so.
pub fn warn(lines: &[String]) {
    let _ = write_lines(io::stderr(), lines);
}

pub fn print_json(value: &impl Serialize) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    value.serialize(&mut serde_json::Serializer::with_formatter(
        &mut out, NoControls,
    ))?;
    out.write_all(b"\n")?;
    out.flush()
}

/// JSON escapes only the C0 controls, but a terminal obeys DEL and the C1 controls too.
struct NoControls;

impl serde_json::ser::Formatter for NoControls {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        writer: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        fragment
            .chars()
            .try_for_each(|character| match character.is_control() {
                true => write!(writer, "\\u{:04x}", u32::from(character)),
                false => write!(writer, "{character}"),
            })
    }
}

/// Writes what `--output` asks for. A signal that ends the process meanwhile leaves no draft.
pub fn write(
    destination: &Destination,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if destination.is_standard() {
        // A bar would run into the text.
        return destination.write(&Progress::default(), fill);
    }
    signals::watch(&[], |signal| signals::die(signal))?;
    with_progress(|progress| {
        progress
            .report("Writing the file", 0, 1)
            .map_err(io::Error::other)?;
        destination.write(progress, fill)
    })
}

/// Runs the work, with a bar on standard error if that is a terminal and the work is long.
pub fn with_progress<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    let (running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let (mut shown, has_terminal) = (0, io::stderr().is_terminal());
            while has_terminal && finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout)
            {
                let (task, share) = progress.current();
                let line = format!("{task} {} {:.0}%", Bar::of(share, BAR_WIDTH), share * 100.0);
                shown = shown.max(line.chars().count());
                let _ = write!(
                    io::stderr(),
                    "\r{:shown$}",
                    Charset::of_locale().show(&line)
                );
            }
            if shown > 0 {
                let _ = write!(io::stderr(), "\r{:shown$}\r", "");
            }
        });
        let _running = running;
        work(progress)
    })
}

/// The version in the JSON of every command.
pub const JSON_FORMAT: u32 = 1;
