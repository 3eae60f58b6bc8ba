//! The JSON contract.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::{plt, scheme_names};

fn json(arguments: &str) -> Value {
    serde_json::from_str(&plt(&format!("{arguments} --json"))).unwrap()
}

#[derive(Deserialize)]
struct Run {
    field: u128,
    block_length: usize,
    database: Vec<Vec<u128>>,
    views: Vec<View>,
    downloaded: usize,
}

#[derive(Deserialize)]
struct View {
    functions: Vec<Vec<u128>>,
    rows: Vec<Vec<(usize, usize, u128)>>,
    answers: Vec<Vec<u128>>,
}

#[test]
fn every_answer_follows_from_the_printed_database_and_rows() {
    for (scheme, rest) in itertools::iproduct!(
        scheme_names(),
        [
            "-N 3 -K 3 -D 2",
            "--data assets/people.csv --demand age-height"
        ]
    ) {
        let run: Run =
            serde_json::from_str(&plt(&format!("run --scheme {scheme} {rest} --json"))).unwrap();
        let mut downloaded = 0;
        for view in &run.views {
            assert_eq!(
                view.answers.len(),
                run.database[0].len().div_ceil(run.block_length)
            );
            for (block, answers) in view.answers.iter().enumerate() {
                let term = |&(function, position, coefficient): &(usize, usize, u128)| {
                    let symbols = run.database.iter().map(|message| {
                        message
                            .get(block * run.block_length + position - 1)
                            .unwrap_or(&0)
                    });
                    view.functions[function - 1]
                        .iter()
                        .zip(symbols)
                        .map(|(weight, symbol)| weight * symbol % run.field * coefficient)
                        .sum::<u128>()
                        % run.field
                };
                let expected: Vec<u128> = view
                    .rows
                    .iter()
                    .map(|row| row.iter().map(term).sum::<u128>() % run.field)
                    .collect();
                assert_eq!(*answers, expected, "{scheme} {rest}");
                downloaded += answers.len();
            }
        }
        assert_eq!(downloaded, run.downloaded);
    }
}

#[test]
fn the_fields_have_their_documented_values() {
    let run = json("run");
    for (field, value) in [
        ("format", json!(1)),
        ("scheme", json!("modified-grs")),
        ("servers", json!(2)),
        ("messages", json!(4)),
        ("rate", json!("2/3")),
        ("bound", json!("2/3")),
    ] {
        assert_eq!(run[field], value);
    }
    assert_eq!(
        (&run["demand"]["support"], &run["demand"]["coefficients"]),
        (&json!([1, 2, 3]), &json!([[2, 1, 1]]))
    );
    assert_eq!(run["views"][0]["functions"][0], json!([4, 2, 2, 0]));
    assert_eq!(json("run -N 2 -K 100 -D 98 -q 101")["rate"], "4/7");
    assert_eq!(json("run -K 2 -q 2")["demand"]["support"], json!([1]));
    assert_eq!(json("run -N 3 -K 5 -D 3 -L 2")["rate"], "3/4");
    let side = json("run --want 1,4 --have 2");
    assert_eq!(
        side["side_information"]["messages"],
        json!([side["database"][0], side["database"][3]])
    );
    assert_eq!(
        json("run assets/people.toml")["table"]["values"][0][0],
        "-50.15"
    );
    let audit = json("audit --as 2");
    assert_eq!(
        (&audit["posterior"][0], &audit["leaked_bits"]),
        (
            &json!({"support": [1, 2, 3], "probability": "1/4"}),
            &json!(0.0)
        )
    );
    let capacity = json("capacity -N 2 -K 4 -D 3 -L 2");
    assert_eq!(
        (&capacity["bound"], &capacity["rates"]["single-server"]),
        (&json!("4/5"), &json!("2/3"))
    );
    assert!(capacity["rates"].get("modified-grs").is_none());
}

#[test]
fn only_a_seed_makes_a_run_repeat() {
    assert_eq!(
        json("run -N 2 -K 4 --seed 7"),
        json("run -N 2 -K 4 --seed 7")
    );
    assert_ne!(
        json("run -N 2 -K 4")["views"],
        json("run -N 2 -K 4")["views"]
    );
}
