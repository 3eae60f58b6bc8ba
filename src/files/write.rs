//! Writing a file whole or not at all, or adding to a stream.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::blocking::{self, Blocking};
use super::errors::cause;
use super::{privacy, temporary};
use crate::engine::error::{Result, refuse, require};
use crate::engine::progress::Progress;

/// A function that writes a file's contents.
pub trait Fill: FnOnce(&mut dyn Write) -> io::Result<()> {}
impl<T: FnOnce(&mut dyn Write) -> io::Result<()>> Fill for T {}

/// The most symbolic links that are followed in a row, as on Linux.
const MAX_LINKS: usize = 40;
const SYNC_PERIOD: Duration = Duration::from_millis(20);

enum Sink {
    Output,
    Errors,
    /// A pipe, a device or an open descriptor, which cannot be replaced.
    Stream(PathBuf),
    /// A regular file's path after following symbolic links, whether or not the file exists yet.
    File(PathBuf),
}

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

impl Sink {
    /// Finds what kind of sink a path leads to. It follows one symbolic link at a time, since a
    /// descriptor is itself a link to whatever it has open.
    fn of(named: &Path) -> Result<Self> {
        let own = Path::new("/dev/fd").canonicalize().ok();
        let mut path = named.to_path_buf();
        for _ in 0..=MAX_LINKS {
            let folder = folder_of(&path).canonicalize().unwrap_or_default();
            let is_own = own.as_ref() == Some(&folder);
            match path.read_link() {
                _ if is_own && path.ends_with("1") => return Ok(Self::Output),
                _ if is_own && path.ends_with("2") => return Ok(Self::Errors),
                _ if is_own || (folder.starts_with("/proc") && folder.ends_with("fd")) => {
                    return Ok(Self::Stream(path));
                }
                Ok(target) => path = folder.join(target),
                Err(_) if path.exists() && !path.is_file() => return Ok(Self::Stream(path)),
                Err(_) => return Ok(Self::File(path)),
            }
        }
        refuse!(
            Data,
            "{} is a link that leads round in a circle; write to another file",
            named.display()
        )
    }
}

/// Whether the name is `-`, which stands for standard output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A place to write to, checked before any long work starts.
pub struct Destination {
    named: PathBuf,
    sink: Sink,
    replace: bool,
    secret: bool,
}

impl Destination {
    pub fn new<'a>(
        path: &Path,
        replace: bool,
        inputs: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Self> {
        let (named, sink) = match is_dash(path) {
            true => ("standard output".into(), Sink::Output),
            false => {
                check(path, replace, inputs)?;
                (path.into(), Sink::of(path)?)
            }
        };
        let destination = Self {
            named,
            sink,
            replace,
            secret: false,
        };
        let folder = destination.folder();
        require!(
            folder.is_dir(),
            Data,
            "the folder {} does not exist; create it or choose another",
            folder.display()
        );
        Ok(destination)
    }

    /// Sets whether only its owner may read the file, whoever could read the one that it replaces.
    pub fn secret(self, secret: bool) -> Self {
        Self { secret, ..self }
    }

    /// The destination's name for messages: the path as it was given, or `standard output`.
    pub fn name(&self) -> impl std::fmt::Display {
        self.named.display()
    }

    /// Whether the destination is this process's standard output or error.
    pub fn is_standard(&self) -> bool {
        matches!(self.sink, Sink::Output | Sink::Errors)
    }

    pub fn folder(&self) -> &Path {
        match &self.sink {
            Sink::File(path) => folder_of(path),
            _ => Path::new("."),
        }
    }

    /// Writes what `fill` produces. Nothing is written if `progress` is cancelled before the write
    /// is committed, and it cannot be cancelled afterwards. A failure is an I/O error, not a
    /// refusal of bad input: it keeps its kind, and names the destination.
    pub fn write(&self, progress: &Progress, fill: impl Fill) -> io::Result<()> {
        let commit = || progress.commit().map_err(io::Error::other);
        let stream = |out: &mut dyn Write, fill| commit().and_then(|()| buffered(out, fill));
        let written = match &self.sink {
            Sink::Output => stream(&mut blocking::stdout(), fill),
            Sink::Errors => stream(&mut Blocking(io::stderr().lock()), fill),
            Sink::Stream(path) => File::options()
                .append(true)
                .open(path)
                .and_then(|mut file| stream(&mut file, fill)),
            Sink::File(path) => self.write_whole(path, fill, commit),
        };
        written.map_err(|error| {
            let (name, cause) = (self.name(), cause(&error));
            io::Error::new(
                error.kind(),
                format!("cannot write {name}: {cause}; choose another place"),
            )
        })
    }

    fn write_whole(
        &self,
        path: &Path,
        fill: impl Fill,
        commit: impl FnOnce() -> io::Result<()>,
    ) -> io::Result<()> {
        let existing = path.metadata().ok().map(|old| old.permissions());
        if existing.as_ref().is_some_and(|old| old.readonly()) {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        // Windows permissions do not say who may read, so a shared file's draft starts out shared.
        let is_shared = cfg!(windows) && privacy::is_open(path).unwrap_or(false);
        let starts_private = self.secret || (existing.is_some() && !is_shared);
        let draft = temporary::create(self.folder(), starts_private)?;
        if let Some(permissions) = existing.filter(|_| !self.secret) {
            draft.as_file().set_permissions(permissions)?;
        }
        write_durably(draft.as_file(), fill)?;
        commit()?;
        match self.replace {
            true => draft.persist(path),
            false => draft.persist_noclobber(path),
        }?;
        Ok(())
    }
}

fn check<'a>(path: &Path, replace: bool, inputs: impl IntoIterator<Item = &'a Path>) -> Result<()> {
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
        replace || !path.exists(),
        Data,
        "{} exists already; choose another name, or choose to replace it",
        path.display()
    );
    Ok(())
}

/// Fills `file` and syncs it to disk. It also syncs while filling, so the last sync is short.
fn write_durably(mut file: &File, fill: impl Fill) -> io::Result<()> {
    let (filling, filled) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let syncing = scope.spawn(move || -> io::Result<()> {
            while filled.recv_timeout(SYNC_PERIOD) == Err(RecvTimeoutError::Timeout) {
                file.sync_data()?;
            }
            Ok(())
        });
        let written = buffered(&mut file, fill);
        drop(filling);
        written.and(syncing.join().expect("it only syncs"))
    })?;
    file.sync_all()
}

fn buffered(out: &mut dyn Write, fill: impl Fill) -> io::Result<()> {
    let mut writer = BufWriter::with_capacity(1 << 16, out);
    fill(&mut writer)?;
    writer.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_or_cancelled_write_leaves_the_old_file_and_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        std::fs::write(&path, "old").unwrap();
        assert!(Destination::new(&path, false, []).is_err());
        let destination = Destination::new(&path, true, []).unwrap();
        for cancels in [false, true] {
            let progress = Progress::default();
            let written = destination.write(&progress, |out| {
                out.write_all(&[b'x'; 100_000])?;
                match cancels && progress.cancel() {
                    true => Ok(()),
                    false => Err(io::ErrorKind::StorageFull.into()),
                }
            });
            assert!(written.is_err());
            assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
            assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
        }
        let progress = Progress::default();
        destination
            .write(&progress, |out| out.write_all(b"new"))
            .unwrap();
        assert!(!progress.cancel(), "it is too late");
    }
}
