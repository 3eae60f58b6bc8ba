//! Tables of 1,000,000 rows from end to end, beside polars doing the same sums with no privacy.

mod common;
#[path = "common/csv.rs"]
mod csv;
#[path = "common/keys.rs"]
mod keys;
#[path = "common/peer.rs"]
mod peer;
#[path = "../tests/cli/pty.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod pty;

use std::io;

use common::{measure, measure_beside, report};
use csv::write_table;

const ROWS: usize = 1_000_000;

fn main() -> io::Result<()> {
    let folder = tempfile::tempdir()?;
    let files = ["in.csv", "out.csv"].map(|name| folder.path().join(name).display().to_string());
    let [input, output] = &files;
    let options = [
        "--data",
        input,
        "--demand",
        "0.5*c1 - 2*c7",
        "--demand",
        "c3 + c8",
    ];
    let run = [&["run", "--output", output], &options[..]].concat();
    let compare = |what: &str, target: f64| {
        let (own, polars) = measure_beside(&run, || peer::python_figure("polars_sums.py", &files));
        let beside = polars.map_or("not measured (pip install polars)".into(), |polars| {
            format!("{polars:.3} s, a ratio of {:.2}", own.0 / polars)
        });
        println!(
            "{what}: {:.3} s and {:.0} MB; polars {beside}",
            own.0, own.1
        );
        if let Some(polars) = polars {
            report(&format!("{what}, over polars"), own.0 / polars, "x", target);
        }
        own
    };
    write_table(input, ROWS, 8, None)?;
    compare("1,000,000 × 8 floats at full length", 2.0);
    write_table(input, ROWS, 8, Some(2))?;
    compare("1,000,000 × 8", 2.5);
    write_table(input, ROWS / 10, 20, Some(2))?;
    let tenth = measure(&run);
    write_table(input, ROWS, 20, Some(2))?;
    let whole = compare("1,000,000 × 20", 2.0);
    report("1,000,000 × 20: memory", whole.1, "MB", 410.0);
    println!(
        "100,000 × 20: {:.3} s and {:.0} MB, so ten times the rows take {:.1} times the time and {:.1} times the memory",
        tenth.0,
        tenth.1,
        whole.0 / tenth.0,
        whole.1 / tenth.1
    );
    let mut explorer = keys::open(&options);
    let tour = keys::tour(&explorer);
    keys::time_keys("explorer on 1,000,000 rows", &mut explorer, &tour);
    Ok(())
}
