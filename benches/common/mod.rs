//! Timing the real binary.

use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

const REPEATS: usize = 3;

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

/// The median seconds from start to exit, and the largest resident size in MB.
pub fn measure(arguments: &[&str]) -> (f64, f64) {
    let once = |_: usize| {
        let start = Instant::now();
        let child = Command::new(env!("CARGO_BIN_EXE_plt"))
            .args(arguments)
            .stdout(Stdio::null())
            .spawn();
        let usage = child
            .and_then(|mut child| child.wait4())
            .expect("plt starts");
        assert!(usage.status.success());
        (
            start.elapsed().as_secs_f64(),
            usage.rusage.maxrss as f64 / 1e6,
        )
    };
    let (seconds, sizes): (Vec<f64>, Vec<f64>) = (0..REPEATS).map(once).unzip();
    (median(seconds), sizes.into_iter().fold(0.0, f64::max))
}
