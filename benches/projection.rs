//! A table of 60,000 × 784 projected onto 50 outputs of 300 features, from CSV to CSV, beside polars
//! and numpy doing the same with no privacy.

#[expect(dead_code, reason = "the other benchmarks use the rest")]
mod common;
#[path = "common/peer.rs"]
mod peer;

use std::fs::File;
use std::io::{self, BufWriter, Write};

use common::{measure_beside, report};
use itertools::Itertools;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

const ROWS: usize = 60_000;
const COLUMNS: usize = 784;
const FEATURES: usize = 300;
const OUTPUTS: usize = 50;

/// Numbers from 0 to 255, four in five of them 0, like the pixels of scanned digits.
fn write_pixels(path: &str, rng: &mut ChaCha8Rng) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    writeln!(
        file,
        "{}",
        (0..COLUMNS).map(|it| format!("c{it}")).join(",")
    )?;
    for _ in 0..ROWS {
        let pixel = |_| rng.random_range(1..=255) * u32::from(rng.random_bool(0.2));
        writeln!(file, "{}", (0..COLUMNS).map(pixel).format(","))?;
    }
    file.into_inner()?.sync_all()
}

/// Floats at full length, as pandas saves them.
fn write_weights(path: &str, rng: &mut ChaCha8Rng) -> io::Result<()> {
    let mut file = File::create(path)?;
    let features = (0..FEATURES).map(|it| format!("c{}", it * COLUMNS / FEATURES));
    writeln!(file, ",{}", features.format(","))?;
    for output in 1..=OUTPUTS {
        let weights = (0..FEATURES).map(|_| rng.random_range(-0.1..0.1)).join(",");
        writeln!(file, "PC{output},{weights}")?;
    }
    Ok(())
}

fn main() -> io::Result<()> {
    let folder = tempfile::tempdir()?;
    let files =
        ["in.csv", "weights.csv", "out.csv"].map(|it| folder.path().join(it).display().to_string());
    let ([input, weights, output], mut rng) = (&files, ChaCha8Rng::seed_from_u64(1));
    write_pixels(input, &mut rng)?;
    write_weights(weights, &mut rng)?;
    let mut with_two: Option<f64> = None;
    for (servers, target) in [("2", 1.0), ("3", 1.5), ("5", 2.5)] {
        let run = [
            "run",
            "-N",
            servers,
            "--data",
            input,
            "--weights",
            weights,
            "--output",
            output,
        ];
        let ((seconds, size), numpy) =
            measure_beside(&run, || peer::python_figure("numpy_projection.py", &files));
        println!("N={servers}: {seconds:.2} s; polars and numpy {numpy:.2?} s");
        report("memory", size, "MB", 1000.0);
        match (with_two, numpy) {
            (Some(two), _) => report("over N=2", seconds / two, "x", target),
            (None, Some(numpy)) => report("over polars and numpy", seconds / numpy, "x", 2.5),
            (None, None) => println!("pip install polars numpy, to compare"),
        }
        with_two.get_or_insert(seconds);
    }
    Ok(())
}
