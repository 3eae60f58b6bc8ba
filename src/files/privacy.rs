//! Files that only their owner can read: by mode on Unix, and by access list on Windows.

use std::fs::{File, OpenOptions};
use std::io;
use std::path::Path;

pub use self::system::is_open;

/// Makes a file that no one else can have opened, even while it was empty.
pub fn create(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    system::keep_out(options.write(true).create_new(true));
    let file = options.open(path)?;
    if cfg!(windows) {
        system::restrict(path)?;
    }
    Ok(file)
}

/// Opens a private file for appending, and makes it if need be. Returns `None` if another writer
/// has it open.
pub fn append_alone(path: &Path) -> io::Result<Option<File>> {
    if !path.exists() && !path.is_symlink() {
        create(path)?;
    }
    let mut options = OpenOptions::new();
    // A link that leads nowhere yet is made into a file only here.
    system::keep_out(options.read(true).append(true).create(true));
    system::open_alone(&mut options, path)
}

/// Takes away others' rights to the file, and says whether it did. Some drives keep no rights.
pub fn keep_to_owner(path: &Path) -> io::Result<bool> {
    let was_open = is_open(path)?;
    if was_open {
        system::restrict(path)?;
    }
    Ok(was_open && !is_open(path)?)
}

#[cfg(unix)]
mod system {
    use std::os::unix::fs::{OpenOptionsExt, PermissionsExt};

    use super::*;

    pub fn keep_out(options: &mut OpenOptions) {
        options.mode(0o600);
    }

    pub fn open_alone(options: &mut OpenOptions, path: &Path) -> io::Result<Option<File>> {
        let file = options.open(path)?;
        let is_taken = matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock));
        Ok((!is_taken).then_some(file))
    }

    pub fn is_open(path: &Path) -> io::Result<bool> {
        Ok(path.metadata()?.permissions().mode() & 0o077 != 0)
    }

    pub fn restrict(path: &Path) -> io::Result<()> {
        let mode = path.metadata()?.permissions().mode();
        std::fs::set_permissions(path, PermissionsExt::from_mode(mode & 0o700))
    }
}

#[cfg(windows)]
mod system {
    use std::os::windows::fs::OpenOptionsExt;

    use windows_sys::Win32::Foundation::ERROR_SHARING_VIOLATION;
    use windows_sys::Win32::Storage::FileSystem::{FILE_SHARE_DELETE, FILE_SHARE_READ};

    use super::*;
    pub use crate::files::access_list::{is_open, restrict};

    /// Lets others only rename or remove the file while it is open.
    pub fn keep_out(options: &mut OpenOptions) {
        options.share_mode(FILE_SHARE_DELETE);
    }

    /// Shuts out other writers by the sharing mode. A lock would also keep an audit from reading.
    pub fn open_alone(options: &mut OpenOptions, path: &Path) -> io::Result<Option<File>> {
        match options
            .share_mode(FILE_SHARE_READ | FILE_SHARE_DELETE)
            .open(path)
        {
            Err(error) if error.raw_os_error() == Some(ERROR_SHARING_VIOLATION as i32) => Ok(None),
            opened => opened.map(Some),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_made_private_or_becomes_so() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("secret");
        drop(create(&path).unwrap());
        assert!(!is_open(&path).unwrap());
        #[cfg(unix)]
        {
            let open = std::os::unix::fs::PermissionsExt::from_mode(0o644);
            std::fs::set_permissions(&path, open).unwrap();
            assert!(keep_to_owner(&path).unwrap() && !is_open(&path).unwrap());
        }
        assert!(!keep_to_owner(&path).unwrap());
        std::fs::write(&path, "its owner still can").unwrap();
    }
}
