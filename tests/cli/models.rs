//! Models as people save them, in `tests/models`.

use std::fs;

use itertools::Itertools;
use serde_json::Value;

use crate::servers::{Machine, connect};
use crate::{command, plt, refusal};

/// Each file of weights, its table, its result to six places, and a part of its notes.
const MODELS: [(&str, &str, &str, &str); 9] = [
    (
        "tiny-weight.csv",
        "wide-range",
        "y 13.289076 8.255109",
        "2 sums are fetched",
    ),
    (
        "three-classes.csv",
        "t",
        "k0,k1,k2 21.5,9.5,-31 43,19,-62",
        "",
    ),
    (
        "zero-sum.csv",
        "z-scores",
        "k0,k1,k2 0.009128,2.530703,-2.539831 -0.312839,0.377704,-0.064865",
        "",
    ),
    ("zero-output.csv", "t", "k0,k1 21,0.5 42,0.5", ""),
    (
        "statistics.csv",
        "t",
        "estimate -7 -15.5",
        r#"left out "std.error""#,
    ),
    (
        "score.tsv",
        "t",
        "effect_weight -11.375 -22.75",
        "alleles are not matched",
    ),
    (
        "long.csv",
        "t",
        "1,2 3,200 6,600",
        "read each line as one weight",
    ),
    ("savetxt.csv", "t", "Z1 321 942", ""),
    ("dummies.csv", "booleans", "w 4 6", ""),
];

fn lines(text: &str) -> String {
    text.lines().join(" ")
}

#[test]
fn each_model_gives_its_result_in_one_process_and_from_real_servers() {
    for (weights, table, expected, note) in MODELS {
        let machine = Machine::new();
        let data = format!("--data tests/models/{table}.csv");
        let servers = machine.serve_two(&data);
        let served = connect(&servers);
        for source in [data, served] {
            let arguments =
                format!("run {source} --weights tests/models/{weights} --round 6 --output -");
            let output = machine.command(&arguments).output().unwrap();
            let notes = String::from_utf8(output.stderr).unwrap();
            assert!(output.status.success() && notes.contains(note), "{notes}");
            assert_eq!(lines(&String::from_utf8(output.stdout).unwrap()), expected);
        }
    }
}

#[test]
fn names_that_match_only_by_position_are_refused() {
    let machine = Machine::new();
    let data = "--data tests/models/indexed.csv";
    let servers = machine.serve_two(data);
    let served = connect(&servers);
    for source in [data, &served] {
        let said = refusal(&mut command(&format!(
            "run {source} --weights tests/models/by-position.csv"
        )));
        assert!(said.contains("fit the model on a DataFrame"), "{said}");
    }
}

#[test]
fn use_picks_outputs_from_the_command_line_or_a_scenario() {
    let run = "run --data tests/models/t.csv --output - --weights tests/models";
    assert_eq!(
        lines(&plt(&format!("{run}/three-classes.csv --use k2 --use k0"))),
        "k0,k2 21.5,-31 43,-62"
    );
    assert_eq!(
        lines(&plt(&format!("{run}/statistics.csv --use std.error"))),
        "std.error 5.2 9.9"
    );
    assert_eq!(lines(&plt(&format!("{run}/long.csv --use 2"))), "2 200 600");
    assert!(
        refusal(&mut command(&format!("{run}/three-classes.csv --use k9")))
            .contains("one of k0, k1, k2")
    );
    assert!(refusal(&mut command("run --use k0")).contains("add --weights FILE"));
    assert!(
        plt("run assets/wine/wine.toml --use LD2 --round 1 --output -")
            .starts_with("cultivar,LD2\nA,-1.6\n")
    );

    let machine = Machine::new();
    let path = scenario(&machine, 5, "three-classes.csv", "t.csv", "use = ['k1']");
    assert_eq!(lines(&plt(&format!("run {path} --output -"))), "k1 9.5 19");
    let path = scenario(&machine, 4, "three-classes.csv", "t.csv", "use = ['k1']");
    assert!(refusal(&mut command(&format!("run {path}"))).contains("format = 5"));
}

/// Writes a scenario on two files of `tests/models`, and returns its path.
fn scenario(machine: &Machine, format: u32, weights: &str, table: &str, more: &str) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/models");
    let path = machine.path("run.toml");
    let keys = format!(
        "format = {format}\nservers = 2\nseed = 1\n{more}\nweights = '{folder}/{weights}'\n[data]\nfile = '{folder}/{table}'"
    );
    fs::write(&path, keys).unwrap();
    path
}

#[test]
fn a_stored_run_replays_unless_its_result_was_wrong() {
    let machine = Machine::new();
    let run = |format: u32, weights: &str, table: &str| -> Value {
        let path = scenario(&machine, format, weights, table, "");
        plt(&format!("run {path} --round 3 --json"))
            .parse()
            .unwrap()
    };
    let outputs = |format: u32| {
        run(format, "statistics.csv", "t.csv")["table"]["outputs"]
            .as_array()
            .unwrap()
            .len()
    };
    assert_eq!([4, 5].map(outputs), [4, 1]);
    assert_eq!(
        run(4, "by-position.csv", "indexed.csv")["table"]["values"][0][0],
        "2.5"
    );
    assert_eq!(
        run(4, "tiny-weight.csv", "wide-range.csv")["table"]["values"][0][0],
        "13.289"
    );

    let messages = |format: u32| {
        let path = machine.path("booleans.toml");
        let table = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/models/booleans.csv");
        fs::write(
            &path,
            format!("format = {format}\nservers = 2\ndemand = 'age'\n[data]\nfile = '{table}'"),
        )
        .unwrap();
        plt(&format!("run {path} --json")).parse::<Value>().unwrap()["messages"].clone()
    };
    assert_eq!([4, 5].map(messages), [1, 3]);
}

#[test]
fn a_run_that_was_saved_from_real_servers_keeps_its_k_when_it_gets_their_table() {
    let machine = Machine::new();
    let path = machine.path("sent.toml");
    let key = "7".repeat(64);
    let keys =
        format!("servers = 2\nmessages = 1\ndemand = 'age'\nseed = '{key}'\nsending_key = '{key}'");
    fs::write(&path, format!("format = 4\n{keys}")).unwrap();
    let printed = plt(&format!(
        "run {path} --data tests/models/booleans.csv --json"
    ));
    assert_eq!(printed.parse::<Value>().unwrap()["messages"], 1);
}
