//! Each kind of stored file, with what its release made of it.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use itertools::Itertools;
use serde_json::Value;

/// These fields are sentences for people, and may be reworded.
const SENTENCES: [&str; 5] = ["privacy", "assumptions", "conclusion", "evidence", "reason"];

/// Words that a placeholder, a step or a built-in puzzle gave, and that have been corrected since.
const CORRECTED: [(&str, &str); 3] = [
    (
        "You want b. c = a + 2b, so c1 stays home. Write server 1's rows by the rule: lone ones at 1, [a] = 3, \
        [c] = 4, [ac] = 7. Names with b reuse server 2's: lone at 2, [a] = 5, [c] = 6. Then add server 2's last \
        row, with [ac] = 8.",
        "You want b, and c = a + 2b stays home. Write server 1's rows by the rule. New: [a] = 3, [c] = 4, [ac] = 7. \
        Reused: [b] = 2, [ab] = 5, [bc] = 6. Then add server 2's last row, where [ab] = 3, [bc] = 4 and [ac] = 8.",
    ),
    (
        "and V is random and secret. Choose",
        "and V is random and secret and serves one run. Choose",
    ),
    ("Z = 2·Y1, θ = 1", "Z = 2·Y1"),
];

/// Bounds that left out the price of silent and lying servers, with the right ones.
const CORRECTED_BOUNDS: [(&str, &str, &str); 3] = [
    ("bound-faults.json", "25/31", "8/35"),
    ("secret-lying.json", "10/11", "18/35"),
    ("silent-and-lying.json", "5/6", "4/15"),
];

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/released")
        .join(name)
}

/// The TOML files of one kind, from every release that has any.
fn files(kind: &str) -> Vec<PathBuf> {
    (1..=4)
        .flat_map(|format| fs::read_dir(fixture(&format!("format-{format}/{kind}"))))
        .flatten()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().unwrap() == "toml")
        .sorted()
        .collect()
}

fn plt<'a>(arguments: impl IntoIterator<Item = &'a str>) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_plt"))
        .args(arguments)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// Fields may be added, but none is removed or changed.
fn assert_kept(old: &Value, new: &Value, place: &str) {
    match old {
        Value::Object(fields) => {
            for (name, old) in fields {
                let new = new
                    .get(name)
                    .unwrap_or_else(|| panic!("{place}.{name} is gone"));
                match SENTENCES.contains(&name.as_str()) {
                    true => assert!(new.is_string(), "{place}.{name}"),
                    false => assert_kept(old, new, &format!("{place}.{name}")),
                }
            }
        }
        Value::Array(items) if items.iter().any(Value::is_object) => {
            for (old, new) in items.iter().zip_eq(new.as_array().unwrap()) {
                assert_kept(old, new, place);
            }
        }
        _ => assert_eq!(old, new, "{place}"),
    }
}

fn assert_prints(transcript: &Path, printed: &str) {
    let mut old: Value = fs::read_to_string(transcript).unwrap().parse().unwrap();
    for (name, was, is) in CORRECTED_BOUNDS {
        if transcript.ends_with(name) {
            assert_eq!(std::mem::replace(&mut old["bound"], is.into()), was);
        }
    }
    assert_kept(
        &old,
        &serde_json::from_str(printed).unwrap(),
        &transcript.display().to_string(),
    );
}

#[test]
fn every_scenario_replays_its_transcript() {
    let scenarios = files("scenarios");
    assert_eq!(scenarios.len(), 24 + 19 + 14 + 5);
    for path in scenarios {
        // This one alone has no seed of its own.
        let seed = path.ends_with("people.toml").then_some("--seed=42");
        let printed = plt(["run", path.to_str().unwrap(), "--json"]
            .into_iter()
            .chain(seed));
        assert_prints(&path.with_extension("json"), &printed);
    }
}

#[test]
fn the_other_commands_keep_their_fields() {
    for (format, arguments) in [
        (1, "audit --as 1 --without masks --json"),
        (1, "capacity -N 3 -K 5 -D 3 -L 2 --json"),
        (3, "audit -N 3 --colluding 2 --as 1,2 --seed 7 --json"),
        (3, "capacity -N 4 -K 4 -D 3 --colluding 2 --json"),
    ] {
        let (command, _) = arguments.split_once(' ').unwrap();
        assert_prints(
            &fixture(&format!("format-{format}/commands/{command}.json")),
            &plt(arguments.split(' ')),
        );
    }
}

#[test]
fn every_lesson_has_the_same_pages_and_answers() {
    let lessons = files("lessons");
    assert_eq!(lessons.len(), 7 + 7 + 3 + 5);
    for path in lessons {
        let old = fs::read_to_string(path.with_extension("txt")).unwrap();
        let old = CORRECTED
            .iter()
            .fold(old.split_whitespace().join(" "), |text, (was, is)| {
                text.replace(was, is)
            });
        let new = plt(["lesson", path.to_str().unwrap(), "--print", "--seed=42"]);
        assert_eq!(new.split_whitespace().join(" "), old);
        let name = path.file_stem().unwrap().to_str().unwrap();
        assert!(plt(["lesson", name, "--print"]).contains("1. "), "{name}");
    }
}

#[test]
fn every_design_gets_the_same_verdicts() {
    let designs = files("designs");
    assert_eq!(designs.len(), 3 + 2);
    for path in designs {
        let mut check = Command::new(env!("CARGO_BIN_EXE_plt"));
        let printed = check
            .args(["check", "--json"])
            .arg(&path)
            .output()
            .unwrap()
            .stdout;
        assert_prints(
            &path.with_extension("json"),
            &String::from_utf8(printed).unwrap(),
        );
    }
}

#[test]
fn every_puzzle_has_the_same_goal_and_start() {
    let puzzles = files("puzzles");
    assert_eq!(puzzles.len(), 7 + 3);
    for path in puzzles {
        let old = fs::read_to_string(path.with_extension("txt")).unwrap();
        assert_eq!(plt(["puzzle", path.to_str().unwrap(), "--print"]), old);
        let name = path.file_stem().unwrap().to_str().unwrap();
        assert!(
            plt(["puzzle", name, "--print"]).contains("[[table]]"),
            "{name}"
        );
    }
}

/// `schemes` names the runs of the folder's two logs, in order.
fn assert_same_audits(folder: &str, schemes: &[&str]) {
    let [a, b] = ["a.log", "b.log"].map(|name| fixture(folder).join(name));
    let [a, b] = [&a, &b].map(|path| path.to_str().unwrap());
    for (run, scheme) in (1..).zip(schemes) {
        let run = format!("--run={run}");
        let printed = plt(["audit", "--view", a, "--view", b, &run, "--json"]);
        assert_prints(&fixture(folder).join(format!("{scheme}.json")), &printed);
    }
}

#[test]
fn the_logs_give_the_same_audits() {
    let schemes = [
        "modified-grs",
        "compact",
        "single-server",
        "multi-message",
        "private-computation",
        "one-shot",
    ];
    assert_same_audits("format-2/network", &schemes);
    let against_faults = ["compact", "private-computation", "one-shot"];
    assert_same_audits("format-3/network", &against_faults);
    assert_same_audits("format-4/network", &["modified-grs", "one-shot", "compact"]);
}

#[test]
fn an_identity_file_gives_the_same_key_and_fingerprint() {
    let folder = tempfile::tempdir().unwrap();
    // The server makes the file private, so it gets a copy.
    let copy = folder.path().join("identity.toml");
    fs::copy(fixture("format-3/network/identity.toml"), &copy).unwrap();
    let mut server = Command::new(env!("CARGO_BIN_EXE_plt"))
        .args(["serve", "--listen=127.0.0.1:0", "--identity"])
        .arg(&copy)
        .env("XDG_RUNTIME_DIR", folder.path())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let address = BufReader::new(server.stdout.take().unwrap()).lines().next();
    server.kill().unwrap();
    server.wait().unwrap();
    let old = fs::read_to_string(fixture("format-3/network/identity.txt")).unwrap();
    assert_eq!(
        address.unwrap().unwrap().rsplit('/').next(),
        old.trim().rsplit('/').next()
    );
}
