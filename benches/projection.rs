//! A table of 60,000 × 784 projected onto 50 outputs of 300 features, from CSV to CSV, beside polars
//! and numpy doing the same with no privacy. Then a short table of 1,000 columns.

mod common;
#[path = "common/peer.rs"]
mod peer;
#[path = "../tests/cli/servers.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod servers;

use std::fs::File;
use std::io::{self, BufWriter, Write};

use common::{measure, measure_beside, measure_once, median, report};
use itertools::Itertools;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use servers::Machine;

const ROWS: usize = 60_000;
const COLUMNS: usize = 784;
const FEATURES: usize = 300;
const OUTPUTS: usize = 50;

/// Numbers from 0 to 255, four in five of them 0, like the pixels of scanned digits.
fn write_pixels(path: &str, rows: usize, columns: usize, rng: &mut ChaCha8Rng) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    writeln!(
        file,
        "{}",
        (0..columns).map(|column| format!("c{column}")).join(",")
    )?;
    for _ in 0..rows {
        let pixel = |_| rng.random_range(1..=255) * u32::from(rng.random_bool(0.2));
        writeln!(file, "{}", (0..columns).map(pixel).format(","))?;
    }
    file.into_inner()?.sync_all()
}

/// Floats at full length, as pandas saves them.
fn write_weights(
    path: &str,
    outputs: usize,
    features: Vec<usize>,
    rng: &mut ChaCha8Rng,
) -> io::Result<()> {
    let mut file = File::create(path)?;
    let names = features.iter().map(|column| format!("c{column}"));
    writeln!(file, ",{}", names.format(","))?;
    for output in 1..=outputs {
        let weights = features
            .iter()
            .map(|_| rng.random_range(-0.1..0.1))
            .join(",");
        writeln!(file, "PC{output},{weights}")?;
    }
    Ok(())
}

/// The arguments that project the table of `source` with the files' weights.
fn projection<'a>(source: &[&'a str], [_, weights, output]: &'a [String; 3]) -> Vec<&'a str> {
    [&["run", "--weights", weights, "--output", output], source].concat()
}

/// Runs in one process, and returns the seconds that polars and numpy took, if they are installed.
fn in_one_process(files: &[String; 3]) -> Option<f64> {
    let mut peers: Vec<f64> = Vec::new();
    let mut with_two: Option<f64> = None;
    for (servers, target, over_two) in [("2", 1.7, 1.0), ("3", 1.9, 1.5), ("5", 2.2, 2.5)] {
        let run = projection(&["-N", servers, "--data", &files[0]], files);
        let ((seconds, size), numpy) =
            measure_beside(&run, || peer::python_figure("numpy_projection.py", files));
        println!("N={servers}: {seconds:.2} s; polars and numpy {numpy:.2?} s");
        report("memory", size, "MB", 570.0);
        match numpy {
            Some(numpy) => report("over polars and numpy", seconds / numpy, "x", target),
            None => println!("pip install polars numpy, to compare"),
        }
        with_two.inspect(|two| report("over N=2", seconds / two, "x", over_two));
        with_two.get_or_insert(seconds);
        peers.extend(numpy);
    }
    (!peers.is_empty()).then(|| median(peers))
}

/// Asks two real servers that have loaded the table.
fn on_real_servers(files: &[String; 3], numpy: Option<f64>) -> io::Result<()> {
    let [input, _, output] = files;
    measure_once(
        env!("CARGO_BIN_EXE_plt").as_ref(),
        &projection(&["--data", input], files),
    );
    let expected = std::fs::read(output)?;
    let machine = Machine::new();
    let [first, second] = machine.serve_two(&format!("--data {input}"));
    let source = ["--connect", &first.address, "--connect", &second.address];
    let (seconds, _) = measure(&projection(&source, files));
    assert!(std::fs::read(output)? == expected);
    println!("two real servers: {seconds:.2} s");
    numpy.inspect(|numpy| report("over polars and numpy", seconds / numpy, "x", 0.8));
    Ok(())
}

/// A short, wide table, on which `auto` changes its scheme as the outputs grow.
fn short_and_wide(files: &[String; 3], rng: &mut ChaCha8Rng) -> io::Result<()> {
    let [input, weights, _] = files;
    write_pixels(input, 20, 1000, rng)?;
    for outputs in [5, 10, 20] {
        write_weights(weights, outputs, (0..1000).collect(), rng)?;
        let (seconds, _) = measure(&projection(&["--data", input], files));
        report(
            &format!("20 × 1,000 onto {outputs} outputs"),
            seconds,
            "s",
            0.2,
        );
    }
    Ok(())
}

fn main() -> io::Result<()> {
    let folder = tempfile::tempdir()?;
    let files = ["in.csv", "weights.csv", "out.csv"]
        .map(|name| folder.path().join(name).display().to_string());
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    write_pixels(&files[0], ROWS, COLUMNS, &mut rng)?;
    let features = (0..FEATURES).map(|feature| feature * COLUMNS / FEATURES);
    write_weights(&files[1], OUTPUTS, features.collect(), &mut rng)?;
    let numpy = in_one_process(&files);
    on_real_servers(&files, numpy)?;
    short_and_wide(&files, &mut rng)
}
