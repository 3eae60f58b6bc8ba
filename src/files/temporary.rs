//! Drafts: files that are still being written, under a temporary name. None outlives the process.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::{NamedTempFile, TempDir};

pub const DRAFT_FOLDER_PREFIX: &str = ".plt-draft-";

/// The paths of the drafts to remove on an early exit, or `None` once the process is ending.
static DRAFTS: Mutex<Option<Vec<PathBuf>>> = Mutex::new(Some(Vec::new()));

fn drafts() -> MutexGuard<'static, Option<Vec<PathBuf>>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Creates a draft in `folder`, which is removed on drop. Only its owner can read a `secret` one.
pub fn create(folder: &Path, secret: bool) -> io::Result<NamedTempFile> {
    let mut drafts = drafts();
    let drafts = drafts.as_mut().ok_or(io::ErrorKind::Interrupted)?;
    let draft = tempfile::Builder::new().make_in(folder, |path| match secret {
        true => super::privacy::create(path),
        false => File::create_new(path),
    })?;
    drafts.retain(|earlier| earlier.exists());
    drafts.push(draft.path().into());
    Ok(draft)
}

/// Creates a draft folder in `folder`, which is removed on drop with all that it holds.
pub fn create_folder(folder: &Path) -> io::Result<TempDir> {
    let mut drafts = drafts();
    let drafts = drafts.as_mut().ok_or(io::ErrorKind::Interrupted)?;
    let draft = tempfile::Builder::new()
        .prefix(DRAFT_FOLDER_PREFIX)
        .tempdir_in(folder)?;
    drafts.push(draft.path().into());
    Ok(draft)
}

/// Does short `work` on a draft, which an early exit waits for. It fails if the process is ending.
pub fn uninterrupted(work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    let drafts = drafts();
    drafts.as_ref().ok_or(io::ErrorKind::Interrupted)?;
    work()
}

/// Removes every draft and forbids new ones, for a process that ends without awaiting its writers.
pub fn abandon_all() {
    let mut drafts = drafts();
    for draft in drafts.take().unwrap_or_default() {
        let _ = std::fs::remove_file(&draft).or_else(|_| std::fs::remove_dir_all(&draft));
    }
}
