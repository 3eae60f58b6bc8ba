//! `plt capacity` over ranges.

use serde_json::Value;

use crate::{command, plt, refusal};

#[test]
fn a_range_has_a_line_for_each_setting() {
    insta::assert_snapshot!("ranges", plt("capacity -N 1..2 -K 5 -D 2,4..9 -L 1..=2"));
}

#[test]
fn the_csv_has_theorem_2_for_every_valid_setting() {
    let csv = plt("capacity -N 1..4 -K 6,10 -D 1..10 --csv");
    let mut rows = csv.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let headings = rows.next().unwrap();
    assert_eq!(headings[..4], ["N", "K", "D", "L"]);
    assert_eq!(rows.clone().count(), 4 * (6 + 10));
    for row in rows {
        assert_eq!(row.len(), headings.len());
        let cell = |name: &str| row[headings.iter().position(|&it| it == name).unwrap()];
        let number = |name: &str| cell(name).parse::<f64>().unwrap();
        let terms = 0..=(number("K") - number("D")) as i32;
        let capacity = 1.0 / terms.map(|power| number("N").powi(-power)).sum::<f64>();
        for name in ["bound", "best", "modified-grs", cell("best_scheme")] {
            assert!((number(name) - capacity).abs() < 1e-12, "{row:?}");
        }
        assert_eq!(cell("tight"), "true");
        assert_eq!(cell("one-shot").is_empty(), cell("N") == "1");
    }
    assert_eq!(plt("capacity -N 2 -K 4 -D 3 --csv").lines().count(), 2);
}

#[test]
fn the_json_of_a_range_lists_that_of_each_setting() {
    let json = |sizes: &str| -> Value {
        serde_json::from_str(&plt(&format!("capacity -K 5 -D 3 {sizes} --json"))).unwrap()
    };
    let each = Value::from([json("-N 2"), json("-N 3")]);
    assert_eq!(json("-N 2..3")["settings"], each);
    assert_eq!(json("-N 3..3")["settings"][0]["servers"], 3);
}

#[test]
fn a_bad_range_is_refused_at_once() {
    for (sizes, message) in [
        ("-N 4..1 -K 5 -D 3", "use 1..4"),
        ("-N 1.. -K 5 -D 3", "a range such as 1..4"),
        ("-N 1-4 -K 5 -D 3", "a range such as 1..4"),
        ("-N 0..4 -K 5 -D 3", "N = 0 is out of range"),
        ("-N 2 -K 0..5 -D 3", "K = 0 is out of range"),
        ("-N 2 -K 5 -D 0..3", "D = 0 is out of range"),
        ("-N 2 -K 5 -D 3 -L 0..1", "L = 0 is out of range"),
        ("-N 1..99999999999 -K 5 -D 3", "N = 99999999999 is out"),
        ("-N 2 -K 10,000 -D 3", "thousands"),
        ("-N 2 -K 1..3 -D 4..5", "D = 4 is out of range"),
        ("-N 2 -K 9 -D 1..3 -L 4..5", "L = 4 is out of range"),
        ("-N 1..1024 -K 1..10000 -D 1..10000", "over 100,000"),
        ("-N 2 -K 5 -D 3 --csv --json", "cannot be used with"),
    ] {
        let refusal = refusal(&mut command(&format!("capacity {sizes}")));
        assert!(refusal.contains(message), "{sizes}: {refusal}");
    }
}
