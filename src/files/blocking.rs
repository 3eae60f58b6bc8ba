//! Standard streams that wait, even if the last program left them non-blocking.
//!
//! That mode is shared with other programs, which may rely on it, so it is left as it is.

use std::io::{self, ErrorKind, Read, Write};
use std::time::Duration;

/// A stream whose reads and writes are tried again until it is ready.
pub struct Blocking<T>(pub T);

pub fn stdout() -> Blocking<io::StdoutLock<'static>> {
    Blocking(io::stdout().lock())
}

fn when_ready<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match attempt() {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            outcome => return outcome,
        }
        std::thread::sleep(Duration::from_millis(2));
    }
}

impl<T: Read> Read for Blocking<T> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        when_ready(|| self.0.read(bytes))
    }
}

impl<T: Write> Write for Blocking<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        when_ready(|| self.0.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        when_ready(|| self.0.flush())
    }
}
