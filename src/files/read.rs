//! Reading a file or standard input, up to a limit.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use super::blocking::Blocking;
use super::built_in;
use super::errors::{about, cause};
use super::text::decode;
pub use super::text::{Text, line_of};
use crate::engine::error::{Error, Result, Subject, refuse, require};

pub const MEBIBYTE: u64 = 1 << 20;
pub const STANDARD_INPUT: &str = "standard input";
/// Formats that may hold a table but are not read: (first bytes, description, how to get CSV).
const FOREIGN_FORMATS: [(&[u8], &str, &str); 10] = [
    (
        b"\x1f\x8b",
        "a gzip file",
        "unpack it, as in gzip -dc FILE | plt run --data -",
    ),
    (
        b"BZh91AY",
        "a bzip2 file",
        "unpack it, as in bzip2 -dc FILE | plt run --data -",
    ),
    (
        b"\xfd7zXZ\0",
        "an xz file",
        "unpack it, as in xz -dc FILE | plt run --data -",
    ),
    (
        b"\x28\xb5\x2f\xfd",
        "a zstd file",
        "unpack it, as in zstd -dc FILE | plt run --data -",
    ),
    (
        b"PK\x03\x04",
        "an Excel or OpenDocument workbook, or a zip archive",
        "save the sheet as CSV with File > Save As, or unzip the archive",
    ),
    (
        b"\xd0\xcf\x11\xe0",
        "an Excel workbook",
        "save the sheet as CSV with File > Save As",
    ),
    (
        b"PAR1\x15",
        "a Parquet file",
        "convert it to CSV, as with polars.read_parquet(FILE).write_csv(\"table.csv\")",
    ),
    (
        b"ARROW1\0",
        "an Arrow or Feather file",
        "convert it to CSV, as with polars.read_ipc(FILE).write_csv(\"table.csv\")",
    ),
    (
        b"SQLite format 3\0",
        "an SQLite database",
        "export a table as CSV, as with sqlite3 -header -csv FILE \"select * from TABLE\"",
    ),
    (b"\xff\xfe\0\0", "in UTF-32", "save it as CSV in UTF-8"),
];

/// Reads a file of at most `limit` bytes, and decodes it as text.
pub fn read_text(path: &Path, limit: u64) -> Result<Text> {
    decode(read_file(path, limit)?).map_err(|error| about(path, error))
}

/// Reads the text of a table of at most `limit` bytes, from standard input if there is no `path`.
pub fn read_table(path: Option<&Path>, limit: u64) -> Result<Text> {
    let name = path.unwrap_or(Path::new(STANDARD_INPUT));
    let bytes = match path {
        Some(path) => read_file(path, limit)?,
        None => read_standard_input(limit)?,
    };
    let mut formats = FOREIGN_FORMATS.iter();
    if let Some((_, format, cure)) = formats.find(|(start, ..)| bytes.starts_with(start)) {
        refuse!(Data, "{} is {format}; {cure}", name.display());
    }
    decode(bytes).map_err(|error| about(name, error))
}

fn read_standard_input(limit: u64) -> Result<Vec<u8>> {
    static IS_SPENT: AtomicBool = AtomicBool::new(false);
    require!(
        !io::stdin().is_terminal(),
        Data,
        "--data - reads a table from a pipe, and there is none; pipe one in, or name a file"
    );
    require!(
        !IS_SPENT.swap(true, Ordering::Relaxed),
        Data,
        "standard input can be read only once; save the table in a file, and name that"
    );
    let input = Blocking(io::stdin());
    read_rest(input, Vec::new(), Path::new(STANDARD_INPUT), limit)
}

pub fn read_file(path: &Path, limit: u64) -> Result<Vec<u8>> {
    if let Some(bytes) = built_in::contents(path) {
        return Ok(bytes);
    }
    let unreadable = |error: io::Error| unreadable(path, &error);
    let file = File::open(path).map_err(unreadable)?;
    let stated = file.metadata().map_err(unreadable)?.len();
    check_length(path, stated, limit)?;
    let start = read_start(&file, stated as usize).map_err(unreadable)?;
    read_rest(file, start, path, limit)
}

/// Reads a large file on all cores, since most of that time goes to mapping fresh memory.
#[cfg(unix)]
fn read_start(mut file: &File, length: usize) -> io::Result<Vec<u8>> {
    use std::io::{Seek, SeekFrom};
    use std::os::unix::fs::FileExt;

    use rayon::prelude::*;

    const PART: usize = 4 * MEBIBYTE as usize;
    if length <= PART {
        return Ok(Vec::with_capacity(length));
    }
    let mut bytes = vec![0; length];
    let parts = bytes.par_chunks_mut(PART).enumerate();
    parts.try_for_each(|(index, part)| file.read_exact_at(part, (index * PART) as u64))?;
    file.seek(SeekFrom::Start(length as u64))?;
    Ok(bytes)
}

#[cfg(not(unix))]
fn read_start(_: &File, length: usize) -> io::Result<Vec<u8>> {
    Ok(Vec::with_capacity(length))
}

fn read_rest(reader: impl Read, mut bytes: Vec<u8>, name: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut rest = reader.take(limit + 1 - bytes.len() as u64);
    rest.read_to_end(&mut bytes)
        .map_err(|error| unreadable(name, &error))?;
    check_length(name, bytes.len() as u64, limit)?;
    Ok(bytes)
}

pub fn unreadable(name: &Path, error: &io::Error) -> Error {
    Subject::Data.error(format!(
        "cannot read {}: {}; check the path",
        name.display(),
        cause(error)
    ))
}

fn check_length(name: &Path, length: u64, limit: u64) -> Result<()> {
    require!(
        length <= limit,
        Data,
        "{} is larger than the limit of {} MiB; use a smaller file",
        name.display(),
        limit / MEBIBYTE
    );
    Ok(())
}
