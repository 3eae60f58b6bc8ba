//! Writing a folder of files, all of them or none.

use std::collections::BTreeMap;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::temporary::{self, DRAFT_FOLDER_PREFIX};

/// Each file's text, by its path within the folder.
#[derive(Default)]
pub struct FileSet(BTreeMap<PathBuf, String>);

impl FileSet {
    pub fn add(&mut self, path: impl Into<PathBuf>, text: String) {
        self.0.insert(path.into(), text);
    }

    /// The first entry in `folder` that is not a file of this set with the same contents.
    pub fn other_file(&self, folder: &Path) -> io::Result<Option<PathBuf>> {
        match folder.exists() {
            true => self.other_file_within(folder, Path::new("")),
            false => Ok(None),
        }
    }

    fn other_file_within(&self, root: &Path, within: &Path) -> io::Result<Option<PathBuf>> {
        for entry in fs::read_dir(root.join(within))? {
            let entry = entry?;
            let (path, kind) = (within.join(entry.file_name()), entry.file_type()?);
            let other = match self.0.get(&path) {
                Some(text)
                    if kind.is_file()
                        && entry.metadata()?.len() == text.len() as u64
                        && fs::read(entry.path())? == text.as_bytes() =>
                {
                    None
                }
                None if kind.is_dir() && self.0.keys().any(|own| own.starts_with(&path)) => {
                    self.other_file_within(root, &path)?
                }
                // A process that is killed outright leaves its draft behind.
                None if path.to_string_lossy().starts_with(DRAFT_FOLDER_PREFIX) => None,
                _ => Some(path),
            };
            if other.is_some() {
                return Ok(other);
            }
        }
        Ok(None)
    }

    /// Writes the files into a draft folder, and then moves those that `folder` lacks into it.
    pub fn write(&self, folder: &Path) -> io::Result<()> {
        let folder = std::path::absolute(folder)?;
        // The draft must be on the folder's own file system.
        let nearest = folder.ancestors().find(|place| place.exists());
        let draft = temporary::create_folder(nearest.unwrap_or(&folder))?;
        for (path, text) in &self.0 {
            let path = draft.path().join(path);
            temporary::uninterrupted(|| {
                path.parent().map_or(Ok(()), fs::create_dir_all)?;
                fs::write(&path, text)
            })?;
        }
        temporary::uninterrupted(|| {
            folder.parent().map_or(Ok(()), fs::create_dir_all)?;
            move_missing(draft.path(), &folder)
        })
    }
}

/// Moves `from` to `to`, or if both are folders, each entry that `to` lacks. It replaces nothing.
fn move_missing(from: &Path, to: &Path) -> io::Result<()> {
    if !to.exists() {
        return fs::rename(from, to);
    }
    if from.is_dir() {
        let entries: Vec<fs::DirEntry> = fs::read_dir(from)?.collect::<io::Result<_>>()?;
        for entry in entries {
            move_missing(&entry.path(), &to.join(entry.file_name()))?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_fails_part_way_leaves_nothing() {
        let root = tempfile::tempdir().unwrap();
        let mut files = FileSet::default();
        files.add("a", "1".into());
        // This cannot be written, as a is a file.
        files.add("a/b", "2".into());
        for folder in [root.path().into(), root.path().join("new/set")] {
            assert!(files.write(&folder).is_err());
            assert_eq!(fs::read_dir(root.path()).unwrap().count(), 0);
        }
    }

    #[test]
    fn neither_part_of_the_set_nor_a_dead_draft_blocks_a_retry() {
        let root = tempfile::tempdir().unwrap();
        let mut files = FileSet::default();
        files.add("keys/1", "1".into());
        files.write(root.path()).unwrap();
        fs::create_dir(root.path().join(format!("{DRAFT_FOLDER_PREFIX}x"))).unwrap();
        files.add("keys/2", "2".into());
        assert_eq!(files.other_file(root.path()).unwrap(), None);
        files.write(root.path()).unwrap();
        assert_eq!(fs::read_to_string(root.path().join("keys/2")).unwrap(), "2");
    }
}
