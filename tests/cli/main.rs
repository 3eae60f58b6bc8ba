//! The real binary: its commands, and the explorer in a pseudo-terminal.

mod attacks;
mod capacity;
mod check;
mod class_set;
mod commands;
mod exact;
mod export;
mod faults;
#[cfg(unix)]
mod fresh_secrets;
mod homework;
#[cfg(unix)]
mod input;
mod json;
mod lessons;
mod models;
#[cfg(unix)]
mod mouse;
mod network;
mod one_log;
#[cfg(unix)]
mod output;
mod partition;
#[cfg(unix)]
mod picture;
#[cfg(unix)]
mod progress_bar;
#[cfg(unix)]
mod pty;
mod published;
#[cfg(unix)]
mod readme;
mod resending;
mod saving;
#[cfg(unix)]
mod server_screen;
mod servers;
mod solver;
mod stale_servers;
mod tables;
#[cfg(unix)]
mod terminal;
mod weights;

use std::process::{Command, Output, Stdio};

/// Arguments are parted by spaces, so a demand has none.
fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_plt"));
    command
        .args(arguments.split_whitespace())
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .stdin(Stdio::null());
    command
}

fn succeed(command: &mut Command) -> String {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    assert!(status.success(), "{}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}

fn plt(arguments: &str) -> String {
    succeed(&mut command(arguments))
}

/// The message of a refusal, which must be short and have status 2.
fn refusal(command: &mut Command) -> String {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    let message = String::from_utf8(stderr).unwrap();
    assert!(
        status.code() == Some(2) && stdout.is_empty() && message.lines().count() <= 2,
        "{status}: {message}"
    );
    message
}

/// Every scheme, so that a new one is tested with the rest.
fn scheme_names() -> Vec<String> {
    let figures: serde_json::Value =
        serde_json::from_str(&plt("capacity -N 2 -K 2 -D 1 --json")).unwrap();
    figures["schemes"]
        .as_object()
        .unwrap()
        .keys()
        .cloned()
        .collect()
}
