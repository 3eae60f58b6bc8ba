//! What a run on a table saves, against the table's own size.

use itertools::Itertools;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use serde_json::Value;

use crate::plt;
use crate::servers::{Machine, connect};

#[test]
fn a_tables_size_has_each_column_at_the_bits_of_its_largest_number() {
    let bits = |table: &str| {
        let printed = plt(&format!(
            "run --data tests/models/{table}.csv --demand X1 --json"
        ));
        printed.parse::<Value>().unwrap()["bits"]["table"].clone()
    };
    assert_eq!(bits("t"), 2 * (2 + 5 + 9));
    assert_eq!(bits("booleans"), 2 * (6 + 1 + 1));
    // 5,000,000,000,000,000 at 16 places, and 21,000,000,000,000.
    assert_eq!(bits("wide-range"), 2 * (53 + 45));
}

#[test]
fn the_wines_are_cheaper_to_fetch_and_the_genes_are_not() {
    assert!(
        plt("run assets/wine/wine.toml")
            .contains("Fetching the table (3.0 kB) is cheaper than this exchange (5.8 kB).")
    );
    assert!(
        plt("run assets/genes.toml")
            .contains("This exchange (45.8 kB) is cheaper than fetching the table (500.0 kB).")
    );
}

#[test]
fn empty_cells_cost_at_most_a_bit_for_each_cell_and_have_their_own_figure() {
    let (rows, columns) = (4000, 20);
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut line = |_| {
        (0..columns)
            .map(|_| if rng.random_bool(0.3) { "" } else { "7" })
            .join(",")
    };
    let header = (0..columns).map(|column| format!("c{column}")).join(",");
    let machine = Machine::new();
    let path = machine.path("holes.csv");
    std::fs::write(
        &path,
        format!("{header}\n{}\n", (0..rows).map(&mut line).join("\n")),
    )
    .unwrap();
    let servers = machine.serve_two(&format!("--data {path}"));

    let run = |source: String| {
        plt(&format!("run {source} --demand c1+c19 --json"))
            .parse::<Value>()
            .unwrap()
    };
    let served = run(connect(&servers));
    assert_eq!(
        served["table"]["values"],
        run(format!("--data {path}"))["table"]["values"]
    );
    let bytes = |name: &str| served["network"]["bytes"][name].as_u64().unwrap();
    let one_bit_each = rows * columns / 8;
    assert!((one_bit_each * 8 / 10..=one_bit_each).contains(&(bytes("descriptions") / 2)));
    assert!(bytes("received") - bytes("answers") - bytes("descriptions") < 5000);
}
