//! Timing the real binary.

use std::ffi::OsStr;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

const REPEATS: usize = 5;

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn report(what: &str, measured: f64, unit: &str, target: f64) {
    println!(
        "{what:<52} {measured:>8.2} {unit:<3} target {target} {}",
        if measured <= target { "" } else { "MISSED" }
    );
}

/// The seconds from start to exit, and the largest resident size in MB.
pub fn measure_once(program: &OsStr, arguments: &[&str]) -> (f64, f64) {
    let start = Instant::now();
    let child = Command::new(program)
        .args(arguments)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn();
    let usage = child
        .and_then(|mut child| child.wait4())
        .expect("plt starts");
    assert!(usage.status.success());
    (
        start.elapsed().as_secs_f64(),
        usage.rusage.maxrss as f64 / 1e6,
    )
}

/// The median seconds of several runs, and the largest size.
pub fn measure(arguments: &[&str]) -> (f64, f64) {
    measure_beside(arguments, || None).0
}

/// The same, taking turns with a peer, whose median seconds come second.
pub fn measure_beside(
    arguments: &[&str],
    peer: impl Fn() -> Option<f64>,
) -> ((f64, f64), Option<f64>) {
    let (mut seconds, mut largest, mut peers): (Vec<f64>, f64, Vec<f64>) = Default::default();
    for _ in 0..REPEATS {
        let (time, size) = measure_once(env!("CARGO_BIN_EXE_plt").as_ref(), arguments);
        seconds.push(time);
        largest = largest.max(size);
        peers.extend(peer());
    }
    (
        (median(seconds), largest),
        (!peers.is_empty()).then(|| median(peers)),
    )
}
