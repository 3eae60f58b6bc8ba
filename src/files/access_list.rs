//! The access lists of Windows, which say who may read a file.
#![expect(unsafe_code, reason = "no kept crate reads an access list safely")]

use std::fs::{File, OpenOptions};
use std::io;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::AsRawHandle;
use std::path::Path;
use std::ptr::null_mut;

use windows_sys::Win32::Foundation::{HANDLE, LocalFree};
use windows_sys::Win32::Security::Authorization::{
    GetSecurityInfo, SE_FILE_OBJECT, SetSecurityInfo,
};
use windows_sys::Win32::Security::*;
use windows_sys::Win32::Storage::FileSystem::{FILE_ALL_ACCESS, READ_CONTROL, WRITE_DAC};

/// The system and its administrators, who can read anything, as root can.
const PRIVILEGED: [WELL_KNOWN_SID_TYPE; 2] = [WinLocalSystemSid, WinBuiltinAdministratorsSid];
/// The error codes of a drive that has no access lists, such as a FAT stick.
const NOT_SUPPORTED: [u32; 2] = [1, 50];
/// The handle that always stands for this process's token.
const OWN_TOKEN: HANDLE = -4isize as HANDLE;
/// The type of an entry that grants access.
const ALLOWS: u8 = 0;

/// Aligned room for one security identifier, of at most 68 bytes, and a header before it.
type Room = [u64; 16];

/// Whether anyone but the user and the privileged has a right to the file.
pub fn is_open(path: &Path) -> io::Result<bool> {
    let (file, part) = (open(path, READ_CONTROL)?, DACL_SECURITY_INFORMATION);
    let (handle, mut list, mut whole) = (file.as_raw_handle(), null_mut(), null_mut());
    // SAFETY: `list` stays null or points into `whole`, which is freed after its last use.
    unsafe {
        let (kind, none) = (SE_FILE_OBJECT, null_mut());
        let code = GetSecurityInfo(
            handle,
            kind,
            part,
            none,
            none,
            &mut list,
            null_mut(),
            &mut whole,
        );
        let is_open = check(code).and_then(|()| with_user(|user| admits_others(list, user)));
        LocalFree(whole);
        is_open
    }
}

/// Gives the file a list with only the user in it, which takes nothing from its folder's.
pub fn restrict(path: &Path) -> io::Result<()> {
    // SAFETY: the identifier is valid while it is lent.
    with_user(|user| unsafe { allow_only(path, user) })?
}

fn open(path: &Path, rights: u32) -> io::Result<File> {
    OpenOptions::new().access_mode(rights).open(path)
}

fn check(code: u32) -> io::Result<()> {
    match code == 0 || NOT_SUPPORTED.contains(&code) {
        true => Ok(()),
        false => Err(io::Error::from_raw_os_error(code as i32)),
    }
}

/// Lends `work` the security identifier of the user who runs the process.
fn with_user<T>(work: impl FnOnce(PSID) -> T) -> io::Result<T> {
    let (mut room, size) = (Room::default(), size_of::<Room>() as u32);
    let token = room.as_mut_ptr().cast::<TOKEN_USER>();
    // SAFETY: the call writes at most `size` bytes, which start with a `TOKEN_USER` on success.
    match unsafe { GetTokenInformation(OWN_TOKEN, TokenUser, token.cast(), size, &mut 0) } {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(work(unsafe { (*token).User.Sid })),
    }
}

/// Whether a list grants anything to a stranger. A missing list, as on a FAT drive, grants all.
///
/// # Safety
/// `list` must be null or a valid list, and `user` a valid identifier.
unsafe fn admits_others(list: *const ACL, user: PSID) -> bool {
    let admits = |index: u16| unsafe {
        let mut entry: *mut ACCESS_ALLOWED_ACE = null_mut();
        if GetAce(list, index.into(), (&raw mut entry).cast()) == 0 {
            return true;
        }
        let who: PSID = (&raw mut (*entry).SidStart).cast();
        let is_privileged = || PRIVILEGED.iter().any(|&it| IsWellKnownSid(who, it) != 0);
        (*entry).Header.AceType == ALLOWS && EqualSid(who, user) == 0 && !is_privileged()
    };
    list.is_null() || (0..unsafe { (*list).AceCount }).any(admits)
}

/// Replaces the file's list by one that grants everything to `who`.
///
/// # Safety
/// `who` must be a valid identifier.
unsafe fn allow_only(path: &Path, who: PSID) -> io::Result<()> {
    let (file, mut room) = (open(path, READ_CONTROL | WRITE_DAC)?, Room::default());
    let (handle, list) = (file.as_raw_handle(), room.as_mut_ptr().cast::<ACL>());
    let parts = DACL_SECURITY_INFORMATION | PROTECTED_DACL_SECURITY_INFORMATION;
    // SAFETY: `room` holds a list of one entry, and outlives the calls.
    unsafe {
        if InitializeAcl(list, size_of::<Room>() as u32, ACL_REVISION) == 0
            || AddAccessAllowedAce(list, ACL_REVISION, FILE_ALL_ACCESS, who) == 0
        {
            return Err(io::Error::last_os_error());
        }
        let (kind, none) = (SE_FILE_OBJECT, null_mut());
        check(SetSecurityInfo(
            handle,
            kind,
            parts,
            none,
            none,
            list,
            null_mut(),
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_everyone_may_read_becomes_private() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("secret");
        std::fs::write(&path, "").unwrap();
        // S-1-1-0: revision 1, one part, authority 1, part 0.
        let mut everyone: [u32; 3] = [0x0101, 1 << 24, 0];
        unsafe { allow_only(&path, everyone.as_mut_ptr().cast()) }.unwrap();
        assert!(is_open(&path).unwrap());
        restrict(&path).unwrap();
        assert!(!is_open(&path).unwrap());
        std::fs::write(&path, "its owner still can").unwrap();
    }

    #[test]
    fn a_drive_without_access_lists_is_open_and_no_error() {
        assert!(with_user(|user| unsafe { admits_others(std::ptr::null(), user) }).unwrap());
        assert!(check(1).is_ok() && check(50).is_ok() && check(5).is_err());
    }
}
