//! Writing a file whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::blame::cause;
use crate::error::{Result, Subject, require};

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
