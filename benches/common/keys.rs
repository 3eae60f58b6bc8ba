//! Timing keys in a pseudo-terminal, from the write of a key to the last byte of its frame.

use std::time::{Duration, Instant};

use crate::common::{median, report};
use crate::pty::{BINARY, PATIENCE, Pty, command};

const QUIET: Duration = Duration::from_millis(30);

/// Every stop and back, and then single steps, jumping, selecting, zooming and changing eyes, in every phase.
pub fn tour(pty: &Pty) -> Vec<&'static str> {
    let screen = pty.parser.screen().contents();
    let counter = screen
        .split("stop 1/")
        .nth(1)
        .and_then(|rest| rest.split_whitespace().next());
    let stops: usize = counter
        .and_then(|total| total.parse().ok())
        .expect("the first stop is shown");
    let in_phase = [
        ">", ">", "\t", "\x1b[F", "\x1b[A", "z", "z", "\x1b", "s", "v", "V", "s", "g", "g", "b",
        "b", "<",
    ];
    let by_steps = ["]"; 8]
        .into_iter()
        .flat_map(|jump| in_phase.into_iter().chain([jump]));
    let by_stops = [vec!["\x1b[C"; stops - 1], vec!["\x1b[D"; stops - 1]].concat();
    by_stops
        .into_iter()
        .chain(by_steps)
        .chain(["\x1b[F", "\x1b[H"])
        .collect()
}

pub fn open(arguments: &[&str]) -> Pty {
    let mut pty = Pty::start(command(&[&[BINARY], arguments].concat()));
    pty.expect("q quit");
    pty
}

pub fn time_keys(what: &str, pty: &mut Pty, keys: &[&str]) {
    let time = |key: &&str| {
        while pty.read(QUIET) {}
        let start = Instant::now();
        assert!(pty.send(key).read(PATIENCE));
        let mut end = Instant::now();
        while pty.read(QUIET) {
            end = Instant::now();
        }
        (end - start).as_secs_f64() * 1e3
    };
    // A lone Esc waits on purpose, to see whether it starts a sequence.
    let timed = keys
        .iter()
        .map(time)
        .zip(keys)
        .filter(|(_, key)| **key != "\x1b");
    let times: Vec<f64> = timed.map(|(time, _)| time).collect();
    report(
        &format!("{what}: median of {} keys", times.len()),
        median(times.clone()),
        "ms",
        16.0,
    );
    report(
        &format!("{what}: slowest key"),
        times.into_iter().fold(0.0, f64::max),
        "ms",
        16.0,
    );
}
