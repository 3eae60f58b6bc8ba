//! The bytes of a frame on their way to the terminal.

use std::io::{self, Write};

use crate::explorer::theme::basic_colour;
use crate::files::blocking;
use crate::text::charset::is_basic_terminal;

/// The prefix with which crossterm sets every foreground colour, even one of the first sixteen.
const INDEXED: &str = "\x1b[38;5;";

/// A writer that sends each frame in one write, and in eight colours if the terminal has no more.
pub struct FrameWriter {
    frame: Vec<u8>,
    is_basic: bool,
}

impl FrameWriter {
    pub fn new() -> Self {
        Self {
            frame: Vec::new(),
            is_basic: is_basic_terminal(),
        }
    }
}

fn with_basic_colours(frame: &str) -> String {
    let mut parts = frame.split(INDEXED);
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |frame, part| {
        let (index, rest) = part.split_at(part.find([';', 'm']).unwrap_or(0));
        let colour = index.parse().map_or(9, basic_colour);
        frame + &format!("\x1b[3{colour}{rest}")
    })
}

impl Write for FrameWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.frame.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        let mut frame = std::mem::take(&mut self.frame);
        if self.is_basic {
            frame = with_basic_colours(&String::from_utf8_lossy(&frame)).into();
        }
        let mut out = blocking::stdout();
        out.write_all(&frame).and_then(|()| out.flush())
    }
}
