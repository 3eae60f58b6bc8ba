//! Reading text as people save it, and writing files whole or not at all.

pub mod document;

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result, Subject, require};

pub const MEBIBYTE: u64 = 1 << 20;

/// Puts the file's name before a message about its contents.
pub fn about(path: &Path, error: Error) -> Error {
    match error.subject() {
        Subject::Cancelled => error,
        subject => subject.error(format!("{}: {error}", path.display())),
    }
}

/// The cause without its number, which tells a person nothing.
fn cause(error: &io::Error) -> String {
    error
        .to_string()
        .split(" (os error")
        .next()
        .unwrap_or_default()
        .to_lowercase()
}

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

/// A file to be written, checked before any long work starts.
pub struct Destination {
    path: PathBuf,
    replace: bool,
}

impl Destination {
    pub fn new<'a>(
        path: &Path,
        replace: bool,
        inputs: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Self> {
        require!(
            !path.as_os_str().is_empty() && !path.is_dir(),
            Data,
            "name a file to write, not a folder"
        );
        let is_input =
            |input: &Path| path.is_file() && same_file::is_same_file(input, path).unwrap_or(false);
        require!(
            !inputs.into_iter().any(is_input),
            Data,
            "{} is an input of this run; write to another file",
            path.display()
        );
        require!(
            replace || path.symlink_metadata().is_err(),
            Data,
            "{} exists already; choose another name, or choose to replace it",
            path.display()
        );
        // Writing through a link keeps the link.
        let path = if path.is_file() {
            path.canonicalize().unwrap_or(path.into())
        } else {
            path.into()
        };
        let destination = Self { path, replace };
        let folder = destination.folder();
        require!(
            folder.is_dir(),
            Data,
            "the folder {} does not exist; create it or choose another",
            folder.display()
        );
        Ok(destination)
    }

    pub fn folder(&self) -> &Path {
        self.path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."))
    }

    pub fn write(&self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        match self.try_write(fill) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Subject::Data.error(format!(
                    "cannot write {}: {}; choose another place",
                    self.path.display(),
                    cause(&error)
                )))
            }
            _ => Ok(()),
        }
    }

    fn try_write(&self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let buffered = |file: &File| {
            let mut writer = BufWriter::new(file);
            fill(&mut writer)?;
            writer.flush()
        };
        let existing = self.path.metadata().ok();
        // A pipe or a device cannot be replaced, only written to.
        if existing
            .as_ref()
            .is_some_and(|metadata| !metadata.is_file())
        {
            return buffered(&File::options().write(true).open(&self.path)?);
        }
        let draft =
            tempfile::Builder::new().make_in(self.folder(), |path| File::create_new(path))?;
        if let Some(metadata) = existing {
            if metadata.permissions().readonly() {
                return Err(io::ErrorKind::PermissionDenied.into());
            }
            draft.as_file().set_permissions(metadata.permissions())?;
        }
        buffered(draft.as_file())?;
        draft.as_file().sync_all()?;
        if self.replace {
            draft.persist(&self.path)
        } else {
            draft.persist_noclobber(&self.path)
        }?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        std::fs::write(&path, "old").unwrap();
        assert!(Destination::new(&path, false, []).is_err());
        let failing = |writer: &mut dyn Write| {
            writer
                .write_all(&[b'x'; 100_000])
                .and(Err(io::ErrorKind::StorageFull.into()))
        };
        assert!(
            Destination::new(&path, true, [])
                .unwrap()
                .write(failing)
                .is_err()
        );
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
