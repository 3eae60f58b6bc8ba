//! A table of 1,000,000 rows and 20 columns from end to end, and a tenth of it.

mod common;
#[path = "common/keys.rs"]
mod keys;
#[path = "../tests/cli/pty.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod pty;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use common::{measure, report};
use itertools::Itertools;
use rand::{RngExt, SeedableRng};

const COLUMNS: usize = 20;

/// Numbers from −10,000 to 10,000 with two decimals.
fn write_table(path: &Path, rows: usize) -> io::Result<()> {
    let (mut file, mut dice) = (
        BufWriter::new(File::create(path)?),
        rand_chacha::ChaCha8Rng::seed_from_u64(1),
    );
    writeln!(
        file,
        "{}",
        (1..=COLUMNS).map(|column| format!("c{column}")).join(",")
    )?;
    for _ in 0..rows {
        writeln!(
            file,
            "{:.2}",
            (0..COLUMNS)
                .map(|_| dice.random_range(-1e4..1e4))
                .format(",")
        )?;
    }
    file.flush()
}

fn main() -> io::Result<()> {
    let folder = tempfile::tempdir()?;
    let [input, output] =
        ["in.csv", "out.csv"].map(|name| folder.path().join(name).display().to_string());
    let options = [
        "--data",
        &input,
        "--demand",
        "0.5*c1 - 2*c7",
        "--demand",
        "c3 + c20",
    ];
    let run = |rows: usize| {
        write_table(input.as_ref(), rows)
            .map(|()| measure(&[&["run", "--output", &output], &options[..]].concat()))
    };
    let (tenth, whole) = (run(100_000)?, run(1_000_000)?);
    report("1,000,000 rows", whole.0, "s", 5.0);
    report("1,000,000 rows: memory", whole.1, "MB", 1000.0);
    println!(
        "100,000 rows: {:.2} s and {:.0} MB, so ten times the rows take {:.1} times the time and {:.1} times the memory",
        tenth.0,
        tenth.1,
        whole.0 / tenth.0,
        whole.1 / tenth.1
    );
    keys::time_keys(
        "explorer on 1,000,000 rows",
        &mut keys::open(&options),
        &keys::tour(),
    );
    Ok(())
}
