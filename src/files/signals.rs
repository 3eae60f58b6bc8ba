//! The signals that end the process, caught so that it can tidy up first.

use std::io;

use super::temporary;

/// Passes SIGHUP, SIGINT, SIGQUIT, SIGTERM and `others` to `receive`, in a thread of its own. Any
/// of the first four that the process was told to ignore, as by `nohup`, stays ignored.
#[cfg(unix)]
pub fn watch(others: &[i32], receive: impl FnMut(i32) + Send + 'static) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};

    let fatal = [SIGHUP, SIGINT, SIGQUIT, SIGTERM].into_iter();
    let fatal = fatal.filter(|&signal| !is_ignored(signal));
    let mut signals = signal_hook::iterator::Signals::new(fatal.chain(others.iter().copied()))?;
    // With SIGXFSZ caught, a write past the limit on a file's size fails like any other.
    signals.add_signal(SIGXFSZ)?;
    std::thread::spawn(move || {
        signals
            .forever()
            .filter(|&signal| signal != SIGXFSZ)
            .for_each(receive)
    });
    Ok(())
}

/// Passes Ctrl-C and similar events to `receive` as SIGINT. Only the first call has any effect.
#[cfg(windows)]
pub fn watch(_others: &[i32], mut receive: impl FnMut(i32) + Send + 'static) -> io::Result<()> {
    const SIGINT: i32 = 2;
    match ctrlc::set_handler(move || receive(SIGINT)) {
        Ok(()) | Err(ctrlc::Error::MultipleHandlers) => Ok(()),
        Err(error) => Err(io::Error::other(error)),
    }
}

#[cfg(unix)]
#[expect(unsafe_code, reason = "no crate reads a signal's action safely")]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Removes unfinished files, then ends the process by `signal`, so that the parent sees the cause.
pub fn die(signal: i32) -> ! {
    temporary::abandon_all();
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}
