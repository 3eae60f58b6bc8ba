//! Standard output and error: safe text, JSON and a progress bar.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use crate::engine::progress::Progress;
use crate::files::blocking::{self, Blocking};
use crate::files::signals;
use crate::files::write::{Destination, Fill};
use crate::text::charset::Charset;

/// The `format` field in the JSON of every command.
pub const JSON_FORMAT: u32 = 1;

/// The time between two draws of the progress bar. Work that ends sooner shows none.
const BAR_INTERVAL: Duration = Duration::from_millis(200);
const BAR_STEPS: u64 = 1000;

/// Writes lines with no control characters. A terminal gets its own charset, and all else UTF-8.
fn write_lines(stream: impl Write + IsTerminal, lines: &[String]) -> io::Result<()> {
    let charset = if stream.is_terminal() {
        Charset::of_locale()
    } else {
        Charset::Unicode
    };
    let text: String = lines
        .iter()
        .map(|line| charset.show(line.trim_end()) + "\n")
        .collect();
    Blocking(stream).write_all(text.as_bytes())
}

pub fn print(lines: &[String]) -> io::Result<()> {
    write_lines(io::stdout(), lines)
}

/// Writes to standard error, and ignores a failure, which could not be reported anywhere.
pub fn warn(lines: &[String]) {
    let _ = write_lines(io::stderr(), lines);
}

/// Writes each line to standard error as a note.
pub fn note(notes: &[String]) {
    warn(&Vec::from_iter(
        notes.iter().map(|it| format!("note: {it}")),
    ));
}

pub fn print_json(value: &impl Serialize) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, blocking::stdout());
    value.serialize(&mut serde_json::Serializer::with_formatter(
        &mut out, NoControls,
    ))?;
    out.write_all(b"\n")?;
    out.flush()
}

/// A JSON formatter that also escapes DEL and the C1 controls, which a terminal would obey.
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
pub fn write(destination: &Destination, fill: impl Fill) -> io::Result<()> {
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
            let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%")
                .expect("the template is valid")
                .progress_chars(&Charset::of_locale().show("█░"));
            let bar = ProgressBar::new(BAR_STEPS).with_style(style);
            while finished.recv_timeout(BAR_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let (task, share) = progress.current();
                bar.set_message(task);
                bar.set_position((share * BAR_STEPS as f64) as u64);
            }
            bar.finish_and_clear();
        });
        let _running = running;
        work(progress)
    })
}
