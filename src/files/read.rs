//! Reading text as people save it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::blame::{about, cause};
use crate::error::{Result, Subject, require};

pub const MEBIBYTE: u64 = 1 << 20;

pub struct Text {
    pub content: String,
    /// The first line that is not Unicode. The whole file was then read as Windows-1252.
    pub legacy_line: Option<usize>,
}

/// Reads a file of at most `limit` bytes.
pub fn read_text(path: &Path, limit: u64) -> Result<Text> {
    let unreadable = |error: io::Error| {
        Subject::Data.error(format!(
            "cannot read {}: {}; check the path",
            path.display(),
            cause(&error)
        ))
    };
    let file = File::open(path).map_err(unreadable)?;
    let stated = file.metadata().map_err(unreadable)?.len();
    let mut bytes = Vec::new();
    if stated <= limit {
        bytes.reserve_exact(stated as usize + 1);
        file.take(limit + 1)
            .read_to_end(&mut bytes)
            .map_err(unreadable)?;
    }
    require!(
        stated.max(bytes.len() as u64) <= limit,
        Data,
        "{} is larger than the limit of {} MiB; use a smaller file",
        path.display(),
        limit / MEBIBYTE
    );
    decode(bytes).map_err(|error| about(path, error))
}

/// UTF-8, UTF-16 or Windows-1252, with any line ends.
pub fn decode(bytes: Vec<u8>) -> Result<Text> {
    let mut legacy_line = None;
    let head = &bytes[..bytes.len().min(512)];
    let zeros = |parity: usize| {
        4 * head
            .iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
            > head.len()
    };
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let mut text = match marked
        .or(zeros(1).then_some(UTF_16LE))
        .or(zeros(0).then_some(UTF_16BE))
    {
        Some(encoding) if encoding != UTF_8 => encoding.decode(&bytes).0.into_owned(),
        _ => String::from_utf8(bytes).unwrap_or_else(|invalid| {
            legacy_line = Some(line_of(
                invalid.as_bytes(),
                invalid.utf8_error().valid_up_to(),
            ));
            WINDOWS_1252.decode(invalid.as_bytes()).0.into_owned()
        }),
    };
    require!(
        !text.contains('\0'),
        Data,
        "this is not a text file; save it as plain text in UTF-8"
    );
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    // DOS ends a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    if text.contains('\r') {
        text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n");
    }
    Ok(Text {
        content: text,
        legacy_line,
    })
}

/// The line, from 1, that a byte is on.
pub fn line_of(text: impl AsRef<[u8]>, offset: usize) -> usize {
    let text = text.as_ref();
    line_ends(&text[..offset.min(text.len())]) + 1
}

pub fn line_ends(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte == b'\n').count()
}
