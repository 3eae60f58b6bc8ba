//! The servers that this user runs on this machine, for `--connect local`.
//!
//! Each leaves its address in a private folder and keeps a lock on that file. The system drops the
//! lock however the server ends, so a file that can be locked is stale.

use std::fs::{self, DirBuilder, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use itertools::Itertools;

use super::address::Address;

const EXTENSION: &str = "server";
const MAX_BYTES: u64 = 1024;

/// A folder that only this user can enter, and that need not outlast a restart of the machine.
pub struct PrivateFolder(PathBuf);

impl PrivateFolder {
    pub fn of_user() -> io::Result<Self> {
        let runtime = std::env::var_os("XDG_RUNTIME_DIR").map(PathBuf::from);
        let runtime = runtime.filter(|path| path.is_absolute() && path.is_dir());
        Self::within(&runtime.unwrap_or_else(std::env::temp_dir))
    }

    #[cfg(unix)]
    pub fn within(parent: &Path) -> io::Result<Self> {
        use std::os::unix::fs::{DirBuilderExt, MetadataExt};

        let user = rustix::process::geteuid().as_raw();
        let path = parent.join(format!("plt-{user}"));
        DirBuilder::new()
            .recursive(true)
            .mode(0o700)
            .create(&path)?;
        // In a shared folder, someone else may have made it first, to plant or to read addresses.
        let found = fs::symlink_metadata(&path)?;
        if !found.is_dir() || found.uid() != user || found.mode() & 0o077 != 0 {
            return Err(io::Error::other(format!(
                "{} is not yours alone; remove it, or set XDG_RUNTIME_DIR",
                path.display()
            )));
        }
        Ok(Self(path))
    }

    /// Opens or makes the folder in `parent`. Outside Unix the temporary folder is the user's own.
    #[cfg(not(unix))]
    pub fn within(parent: &Path) -> io::Result<Self> {
        let path = parent.join("plt");
        DirBuilder::new().recursive(true).create(&path)?;
        Ok(Self(path))
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    /// Lists a server for `--connect local`, until the returned `Announcement` is dropped.
    pub fn announce(&self, address: &Address) -> io::Result<Announcement> {
        let mut draft = tempfile::NamedTempFile::new_in(&self.0)?;
        writeln!(draft, "{address}")?;
        draft.as_file().lock_shared()?;
        let started = SystemTime::now().duration_since(UNIX_EPOCH);
        let started = started.unwrap_or_default().as_nanos();
        let path = self.file(&format!("{started:024}-{}.{EXTENSION}", address.port));
        Ok(Announcement {
            _locked: draft.persist(&path)?,
            path,
        })
    }

    /// The addresses of this user's running servers, in the order in which they started.
    pub fn servers(&self) -> io::Result<Vec<Address>> {
        let paths = fs::read_dir(&self.0)?.filter_map(|entry| Some(entry.ok()?.path()));
        let paths = paths.filter(|path| path.extension().is_some_and(|it| it == EXTENSION));
        // Another search holds a stale file's lock for a moment, which would make it look alive.
        let turn = File::create(self.file("search.lock"))?;
        turn.lock()?;
        Ok(paths.sorted().filter_map(|path| running(&path)).collect())
    }
}

fn running(path: &Path) -> Option<Address> {
    let file = File::open(path).ok()?;
    if file.try_lock().is_ok() {
        let _ = fs::remove_file(path);
        return None;
    }
    io::read_to_string(file.take(MAX_BYTES)).ok()?.parse().ok()
}

pub struct Announcement {
    path: PathBuf,
    _locked: File,
}

impl Drop for Announcement {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
