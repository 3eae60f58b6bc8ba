//! `partition` and each message's chance, on the command line and on real servers.

use serde_json::{Value, json};

use super::servers::{Machine, connect};
use super::{command, plt, refusal, succeed};

fn parsed(arguments: &str) -> Value {
    plt(arguments).parse().unwrap()
}

#[test]
fn a_run_is_compared_with_its_own_capacity_and_the_joint_one() {
    let run = parsed("run --scheme partition -K 6 -D 2 --json");
    assert_eq!([&run["rate"], &run["bound"]], ["4/7", "4/7"]);
    let summary = plt("run --scheme partition -K 6 -D 2");
    assert!(summary.contains("4/7 = capacity under individual privacy"));
    assert!(summary.contains("the capacity is 16/31"));
    let hidden = refusal(&mut command(
        "run --scheme partition -D 2 --hide-coefficients",
    ));
    assert!(
        hidden.contains("does not hide the coefficients"),
        "{hidden}"
    );
    let table = refusal(&mut command(
        "run --scheme partition --data assets/people.csv --demand age",
    ));
    assert!(table.contains("on a table"), "{table}");
}

#[test]
fn the_capacity_keeps_it_apart_from_the_schemes_that_hide_w() {
    let figures = parsed("capacity -N 2 -K 4 -D 2 --json");
    assert_eq!([&figures["individual"], &figures["bound"]], ["2/3", "4/7"]);
    assert!(figures["rates"]["partition"].is_null() && figures["schemes"]["partition"].is_null());
    assert_eq!(
        parsed("capacity -N 2 -K 4 -D 3 --json").get("individual"),
        Some(&Value::Null)
    );
    assert!(!plt("capacity -N 2 -K 4 -D 2 --csv").contains("partition"));
}

#[test]
fn every_audit_that_is_no_sample_has_each_messages_chance() {
    let members =
        |options: &str| parsed(&format!("audit --as 1 --json {options}"))["members"].take();
    assert_eq!(members(""), json!(["3/4", "3/4", "3/4", "3/4"]));
    assert_eq!(members("--without masks"), json!(["1/2", "1", "1", "1/2"]));
    // The four sets have 16/85, 1/85, 64/85 and 4/85.
    assert_eq!(
        members("--expects-small"),
        json!(["81/85", "21/85", "84/85", "69/85"])
    );
    assert_eq!(members("-K 40 -D 20"), Value::Null);
    assert_eq!(
        members("-K 40 -D 20 --scheme partition"),
        json!(vec!["1/2"; 40])
    );
    let known = plt("audit --as 1 --scheme partition --demand X1+X3 --knows-member 4");
    assert!(
        known.contains("If X4 is known to be in W, W must be {2,4}"),
        "{known}"
    );
    let refused = refusal(&mut command("audit --as 1 --knows-member 5"));
    assert!(refused.contains("use 1 to K = 4"), "{refused}");
}

#[test]
fn a_handout_has_the_parts_and_a_worksheet_has_a_twin() {
    let export = "export --format markdown --scheme partition --demand 2X1+3X3 --seed 1";
    let handout = plt(export);
    assert!(handout.contains("a decoy") && handout.contains("individual privacy"));
    assert!(plt(&format!("{export} --worksheet")).contains("The twin"));
}

#[test]
fn real_servers_get_the_same_parts_for_one_seed_and_a_log_catches_a_second_partition() {
    let machine = Machine::new();
    let log = machine.path("first.log");
    let data = machine.path("data.toml");
    let scenario = "format = 5\nservers = 2\nmessages = 16\nfield = 101\ndemand = 'X1'\nseed = 1";
    std::fs::write(&data, scenario).unwrap();
    let servers = [
        machine.serve(&format!("{data} --log {log}")),
        machine.serve(&data),
    ];
    let ask = |scheme: &str, demand: &str, seed: &str| -> Value {
        let options = format!(
            "--scheme {scheme} --demand {demand} --seed {}",
            seed.repeat(64)
        );
        let arguments = format!("run --json {options} {}", connect(&servers));
        succeed(&mut machine.command(&arguments)).parse().unwrap()
    };
    let parts = |run: &Value| -> Vec<Vec<bool>> {
        let vectors: Vec<Vec<u64>> = serde_json::from_value(run["views"][0]["Q"].clone()).unwrap();
        vectors
            .iter()
            .map(|row| row.iter().map(|&it| it != 0).collect())
            .collect()
    };
    let exposed = || {
        let audit: Value = plt(&format!("audit --json --view {log}")).parse().unwrap();
        let shared = audit["shared"].as_array().unwrap().iter();
        shared
            .map(|it| it["exposed"].clone())
            .find(|it| *it != json!([]))
    };
    let demand = "X1+2X5+3X6+4X9";
    let first = ask("partition", demand, "a");
    let truth = ask("one-shot", demand, "a");
    assert_eq!(first["result"], truth["result"]);
    assert_eq!(parts(&ask("partition", "7X1+X5+X6+X9", "a")), parts(&first));
    assert_eq!(exposed(), None);

    assert_ne!(parts(&ask("partition", demand, "b")), parts(&first));
    let together = plt(&format!("audit --view {log} --run 1,4"));
    assert!(together.contains("W is exposed"), "{together}");

    ask("single-server", demand, "c");
    assert_eq!(exposed(), Some(json!([1, 5, 6, 9])));
}
