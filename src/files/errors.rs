//! Errors about files.

use std::io;
use std::path::Path;

use crate::engine::error::{Error, Subject};

/// Puts the file's name before a message about its contents.
pub fn about(path: &Path, error: Error) -> Error {
    match error.subject() {
        Subject::Cancelled => error,
        subject => subject.error(format!("{}: {error}", path.display())),
    }
}

/// An I/O error's message in lower case, without the OS error number, which tells a person nothing.
pub fn cause(error: &io::Error) -> String {
    error
        .to_string()
        .split(" (os error")
        .next()
        .unwrap_or_default()
        .to_lowercase()
}
