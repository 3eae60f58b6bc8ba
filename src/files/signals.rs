//! The signals that end the process, caught so that it can tidy up first.

use std::io;

use super::temporary;

/// Gives each of them, and each of `others`, to `receive` in a thread of its own. One that the
/// process was told to ignore, as by `nohup`, stays ignored.
#[cfg(unix)]
pub fn watch(others: &[i32], receive: impl FnMut(i32) + Send + 'static) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};

    let ignored = ignored().unwrap_or(0);
    let fatal = [SIGHUP, SIGINT, SIGQUIT, SIGTERM].into_iter();
    let fatal = fatal.filter(|signal| ignored & (1 << (signal - 1)) == 0);
    let mut signals = signal_hook::iterator::Signals::new(fatal.chain(others.iter().copied()))?;
    // Once this is caught, a write past the limit on a file's size fails like any other.
    signals.add_signal(SIGXFSZ)?;
    std::thread::spawn(move || {
        signals
            .forever()
            .filter(|&signal| signal != SIGXFSZ)
            .for_each(receive)
    });
    Ok(())
}

#[cfg(not(unix))]
pub fn watch(_others: &[i32], _receive: impl FnMut(i32) + Send + 'static) -> io::Result<()> {
    Ok(())
}

/// A bit for each ignored signal. Only Linux tells without unsafe code.
#[cfg(unix)]
fn ignored() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status
        .lines()
        .find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

/// Ends by the signal, so that the parent sees what happened, and leaves no draft.
pub fn die(signal: i32) -> ! {
    temporary::abandon_all();
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}
