//! Tables to measure on.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use itertools::Itertools;
use rand::{RngExt, SeedableRng};

/// Random numbers from −10,000 to 10,000, with that many decimals or else at full length.
pub fn write_table(
    path: &str,
    rows: usize,
    columns: usize,
    places: Option<usize>,
) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    let mut rng = rand::rngs::ChaCha8Rng::seed_from_u64(1);
    let header = (1..=columns).map(|column| format!("c{column}")).join(",");
    writeln!(file, "{header}")?;
    for _ in 0..rows {
        let row = (0..columns)
            .map(|_| rng.random_range(-1e4..1e4))
            .format(",");
        match places {
            Some(places) => writeln!(file, "{row:.places$}")?,
            None => writeln!(file, "{row}")?,
        }
    }
    // Or the system would write it out during a timed run.
    file.into_inner()?.sync_all()
}
