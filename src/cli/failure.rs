//! How a command ends when it fails: one line for a foreseen failure, and color-eyre's report for
//! a panic or an unexpected error.

use std::error::Error as StandardError;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use color_eyre::Report;
use color_eyre::config::{HookBuilder, Theme};

use super::console;
use crate::engine::error::{Error, Subject};
use crate::text::charset::allows_colour;

/// The exit status for bad input.
pub const BAD_INPUT: u8 = 2;

/// The result of a command. A bare [`Error`] or [`io::Error`] is foreseen, and any other is not.
pub type Outcome<T = ()> = color_eyre::Result<T>;

/// Has color-eyre report panics and errors. The explorer restores the terminal before it does.
pub fn install_reporter() {
    let theme = match io::stderr().is_terminal() && allows_colour() {
        true => Theme::dark(),
        false => Theme::new(),
    };
    // This fails only if the calling program has a reporter of its own, which will do as well.
    let _ = HookBuilder::new().theme(theme).install();
}

/// The exit status of a foreseen failure, or `None` for an unexpected one.
fn foreseen_status(report: &Report) -> Option<u8> {
    let error: &(dyn StandardError + 'static) = report.as_ref();
    match error.downcast_ref::<Error>().map(Error::subject) {
        Some(Subject::Network) => Some(1),
        Some(_) => Some(BAD_INPUT),
        None => error.is::<io::Error>().then_some(1),
    }
}

/// Prints why a command failed, and returns its exit status. A closed pipe is no failure.
pub fn report(report: &Report) -> ExitCode {
    if report.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    let status = foreseen_status(report);
    match status {
        Some(_) => console::warn(&[format!("error: {report}")]),
        None => drop(writeln!(io::stderr(), "error: {report:?}")),
    }
    status.unwrap_or(1).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_our_own_errors_and_those_of_files_are_foreseen() {
        let full = || Report::new(io::Error::from(io::ErrorKind::StorageFull));
        for (report, status) in [
            (Subject::Demand.error("bad").into(), Some(2)),
            (Subject::Network.error("down").into(), Some(1)),
            (full(), Some(1)),
            (full().wrap_err("the terminal failed"), None),
            (Report::msg("a fault in plt"), None),
        ] {
            assert_eq!(foreseen_status(&report), status, "{report}");
        }
    }
}
