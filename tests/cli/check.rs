//! `plt check` on designs whose figures are known.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::{command, refusal};

const TWO_ROUNDS: &str = include_str!("../../assets/designs/two-rounds.toml");
const TABLE_1: &str = include_str!("../../assets/designs/table-1.toml");

/// Two messages and a block of 1.
fn small(servers: usize, tables: &[(&str, &str)]) -> String {
    let head =
        format!("format = 1\nservers = {servers}\nmessages = 2\nblock = 1\nshuffle = 'none'\n");
    tables.iter().fold(head, |text, (want, rows)| {
        text + &format!("[[table]]\nwant = ['{want}']\nrows = {rows}\n")
    })
}

/// Table I without the rows that have neither a nor b.
fn sent_rows() -> String {
    let pieces = TABLE_1.split_inclusive([',', '\n']);
    pieces
        .filter(|piece| {
            !["\"c", "\"d", "\"-c"]
                .iter()
                .any(|start| piece.trim().starts_with(start))
        })
        .collect()
}

fn check(folder: &Path, arguments: &str) -> (i32, String) {
    let output = command(&format!("check {arguments}"))
        .current_dir(folder)
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
    )
}

fn check_text(design: &str, arguments: &str) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("design.toml"), design).unwrap();
    check(folder.path(), &format!("design.toml {arguments}"))
}

#[test]
fn known_designs_get_their_known_figures() {
    let just_ask = small(2, &[("a", "[['a1'], []]"), ("b", "[['b1'], []]")]);
    let everything = small(1, &[("a", "[['a1', 'b1']]"), ("b", "[['a1', 'b1']]")]);
    let coin = small(
        2,
        &[
            ("a", "[[], ['a1']]"),
            ("a", "[['a1 + b1'], ['b1']]"),
            ("b", "[[], ['b1']]"),
            ("b", "[['a1 + b1'], ['a1']]"),
        ],
    );
    let unsigned = sent_rows().replace("signs = true", "signs = false");
    for (design, leaks, rate, bound) in [
        (just_ask, &[1.0, 0.0][..], "1", "2/3"),
        (everything, &[0.0], "1/2", "1/2"),
        (coin, &[0.0, 0.0], "2/3", "2/3"),
        (TWO_ROUNDS.into(), &[0.0, 0.0], "2/3", "2/3"),
        (
            TWO_ROUNDS.replace("each", "none"),
            &[1.0, 1.0],
            "2/3",
            "2/3",
        ),
        (TABLE_1.into(), &[0.0, 0.0], "8/15", "2/3"),
        (sent_rows(), &[0.0, 0.0], "2/3", "2/3"),
        (unsigned, &[2.0, 2.0], "2/3", "2/3"),
    ] {
        let (status, output) = check_text(&design, "--json");
        let private = leaks.iter().all(|&bits| bits == 0.0);
        assert_eq!(
            serde_json::from_str::<Value>(&output).unwrap(),
            json!({ "format": 1, "decodes": true, "private": private, "leaked_bits": leaks, "rate": rate, "bound": bound }),
            "{design}"
        );
        assert_eq!(status, i32::from(!private));
    }
}

#[test]
fn a_verdict_comes_with_its_evidence() {
    for (old, new, status, evidence) in [
        ("", "", 0, "a3 = S1(a3 + b2) - S2(b2)"),
        ("", "", 0, "The disguise: a3→a2, b2→b3."),
        (
            "a3 + b2",
            "a3 + b3",
            1,
            "S1(a3 + b3) has it, but nothing cancels b3",
        ),
        (
            "a3 + b2",
            "a3 + b1",
            1,
            "reads 1 symbol of b if you want a, but 2 if you want b",
        ),
        (
            "a3 + b2",
            "a3 - b2",
            1,
            "1 row of the form a - b if you want a, but 0",
        ),
        (
            "each",
            "none",
            1,
            "sees your own positions: 1 row a3 + b2 if you want a",
        ),
        ("[\"b\"]", "[\"a\"]", 1, "every server knows what you want"),
    ] {
        let (found, report) = check_text(&TWO_ROUNDS.replace(old, new), "");
        let report = report.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(found == status && report.contains(evidence), "{report}");
        assert_eq!(
            report.contains("stays private"),
            status == 0 || new == "a3 + b3"
        );
    }
}

#[test]
fn a_folder_is_marked_to_the_end_and_the_worst_mark_is_the_status() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    assert!(refusal(command("check .").current_dir(&folder)).contains("holds no .toml file"));
    write("ada.toml", TWO_ROUNDS);
    write("notes.txt", "not a design");
    assert_eq!(check(folder.path(), ". --puzzle no-coin").0, 0);
    write("cy.toml", TABLE_1);
    assert_eq!(check(folder.path(), "ada.toml cy.toml").0, 0);
    let (status, marks) = check(folder.path(), ". --puzzle no-coin");
    assert!(
        status == 1 && marks.contains("the puzzle needs: 2 servers, 2 messages"),
        "{marks}"
    );
    write("bo.toml", &TWO_ROUNDS.replace("a4", "a5"));
    let (status, marks) = check(folder.path(), ". --puzzle 3 --json");
    let marks: Value = serde_json::from_str(&marks).unwrap();
    let passed = [0, 1, 2].map(|file| marks["designs"][file]["passed"].as_bool().unwrap());
    assert_eq!((status, passed), (2, [true, false, false]));
    let message = refusal(command("check bo.toml").current_dir(&folder));
    assert!(
        message.contains("bo.toml: line 12: table 1, server 2, row 3: a5"),
        "{message}"
    );
    assert!(
        refusal(&mut command("check assets/puzzles/coin.toml")).contains("give it to --puzzle")
    );
}

#[test]
fn a_design_with_one_demand_is_not_private() {
    let (status, printed) = check_text(&small(1, &[("a", "[['a1']]")]), "--json");
    let verdict: Value = serde_json::from_str(&printed).unwrap();
    assert_eq!((status, &verdict["private"]), (1, &json!(false)));
}
