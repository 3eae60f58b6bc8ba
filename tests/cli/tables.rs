//! Tables through the real binary: options, standard input, and advice that is followed.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{command, refusal, succeed};

/// A folder with the table in `in.csv`.
struct Folder(TempDir);

impl Folder {
    fn with(table: impl AsRef<[u8]>) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("in.csv", table);
        folder
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), content).unwrap();
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = command(arguments);
        command.current_dir(self.0.path());
        command
    }

    /// The CSV that a run writes.
    fn result(&self, options: &str) -> String {
        succeed(&mut self.command(&format!("run --data in.csv --output out.csv {options}")));
        fs::read_to_string(self.0.path().join("out.csv")).unwrap()
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&succeed(
            &mut self.command(&format!("run {arguments} --json")),
        ))
        .unwrap()
    }
}

/// Each `--option value` in a message, and `--header no` for `--header yes or no`.
fn offered_options(message: &str) -> Vec<String> {
    let message = message.replace("yes or no", "yes or --header no");
    let words: Vec<&str> = message.split_whitespace().collect();
    let pairs = words.windows(2).filter(|pair| pair[0].starts_with("--"));
    pairs
        .map(|pair| format!("{} {}", pair[0], pair[1].trim_matches(['\'', ','])))
        .collect()
}

#[test]
fn every_option_that_an_error_offers_works() {
    for (table, demand, results) in [
        ("x;y\n1.250;2,5\n", "x+y", &["3.75", "1252.5"][..]),
        ("x;y\n1,250;2.5\n", "x+y", &["1252.5", "3.75"]),
        ("x\n1\n***\n3\n", "x", &["1 \"\" 3"]),
        ("x,y\n1,-inf\n2,-inf\n3,4\n", "y", &["\"\" \"\" 4"]),
        ("12 345\n67 890\n", "X1", &["12 67", "12345 67890"]),
        ("x\n1,5\n2,5\n", "X1", &["1.5 2.5", "1 2"]),
        ("x,y\n5,2,3\n4,5,6\n", "X1", &["2 5", "5 4", "5 4"]),
        ("x,y\n5,2,3,1\n4,5,6,1\n", "X1", &["5 4"]),
        ("2001,2002\n1999,2004\n", "X1", &["1999", "2001 1999"]),
        ("Al,NA\nBo,2\n", "X1", &["2", "\"\" 2"]),
        ("7\n1,2\n3,4\n", "X1", &["1 3"]),
        (
            "day,a,b\n2024-01-01,10,1,7\n2024-01-02,20,2,8\n",
            "X1+X2",
            &["11 22", "11 22", "11 22"],
        ),
        (
            "group,1,2\nprobe,1,1\nside,L,R\n0,10.5,1.5\n1,20.5,2.5\n",
            "X2+X3",
            &["12 23"],
        ),
        ("\"+0\",\"0%\"\n4,1\n6,2\n", "\"+0\"+\"0%\"", &["5 8"]),
    ] {
        let (folder, demand) = (Folder::with(table), format!("--demand {demand}"));
        let message = refusal(&mut folder.command(&format!("run --data in.csv {demand}")));
        let followed = offered_options(&message).into_iter().map(|option| {
            let csv = folder.result(&format!("{demand} {option}"));
            csv.lines().skip(1).collect::<Vec<_>>().join(" ")
        });
        assert_eq!(followed.collect::<Vec<_>>(), results, "{message}");
    }
}

#[test]
fn kept_cells_come_first_and_stay_text() {
    let folder = Folder::with("id,note,x\n007,\"a, \"\"b\"\"\",1.005\n-2,=1+1,NA\n");
    assert_eq!(
        folder.result("--demand 3*x --keep ID --keep 2 --round 2"),
        "id,note,3*x\n007,\"a, \"\"b\"\"\",3.02\n-2,'=1+1,\n"
    );
    let message = refusal(&mut folder.command("run --data in.csv --keep name"));
    assert!(message.contains("one of id, note, x"), "{message}");
    let by_row = Folder::with("town,A,B\nx,1,2\n");
    assert_eq!(
        by_row.result("--by-row --keep town --demand x"),
        "town,x\nA,1\nB,2\n"
    );
}

#[test]
fn an_output_reads_back_as_it_was_written() {
    let first = Folder::with("x,y\n0.30000000000000004,1\nNA,2\n-1e-20,3\n").result("--demand x");
    assert_eq!(
        first,
        "x\n0.30000000000000004\n\"\"\n-0.00000000000000000001\n"
    );
    assert_eq!(Folder::with(&first).result("--demand x"), first);
}

#[test]
fn a_table_can_come_through_a_pipe() {
    let mut run = command("run --data - --demand x+y --json");
    let mut child = run
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(b"x,y\n1,2\n")
        .unwrap();
    let run: Value = serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(run["table"]["values"], json!([["3"]]));
    assert!(refusal(&mut command("run --data -")).contains("standard input: it has no rows"));
}

#[test]
fn a_file_that_is_not_text_is_named_with_the_way_to_csv() {
    for (start, cure) in [
        (&b"\x1f\x8b\x08\0"[..], "gzip -dc"),
        (b"PK\x03\x04\x14\0", "Excel"),
        (b"\xd0\xcf\x11\xe0\xa1", "Save As"),
        (b"PAR1\x15\x04", "read_parquet"),
    ] {
        let message = refusal(&mut Folder::with(start).command("run --data in.csv"));
        assert!(message.contains(cure), "{message}");
    }
}

#[test]
fn the_limbs_in_the_json_add_up_to_its_values() {
    let folder = Folder::with("id,x,y\nA,0.30000000000000004,-250.5\n");
    let run = folder.json("--data in.csv --demand x+y --keep id");
    let table = &run["table"];
    assert_eq!(table["values"], json!([["-250.19999999999999996"]]));
    assert_eq!(
        (&table["limbs"], &table["scales"]),
        (&json!(3), &json!([17, 17]))
    );
    assert_eq!(run["database"][0], json!([3, 0, 4]));
    assert_eq!(table["kept"], json!([{ "name": "id", "cells": ["A"] }]));
}

#[test]
fn format_1_keeps_its_database() {
    let folder = Folder::with("price,x,y\n$5,2,0.30000000000000004\n");
    let database = |format: u32| {
        folder.write(
            "s.toml",
            format!("format = {format}\nservers = 2\ndemand = 'X1'\n[data]\nfile = 'in.csv'"),
        );
        let run = folder.json("s.toml");
        assert_eq!(run["table"]["values"], json!([["2"]]));
        run["database"].clone()
    };
    assert_eq!(database(1), json!([[2], [30_000_000_000_000_004u64]]));
    assert_eq!(database(2), json!([[20, 0, 0], [3, 0, 4], [50, 0, 0]]));
}

#[test]
fn a_kept_cell_keeps_its_spacing_and_its_letters() {
    let spaced = Folder::with("note,a\n\"two\nlines\",1\n\"  padded\ttab \",2\n\"\t=1+1\",3\n");
    assert_eq!(
        spaced.result("--demand a --keep note"),
        "note,a\n\"two\nlines\",1\n\"  padded\ttab \",2\n\"'\t=1+1\",3\n"
    );
    let stray = Folder::with(["name,a\nZoë,1\nMüller,2\nbad".as_bytes(), b"\xff,3\n"].concat());
    assert_eq!(
        stray.result("--demand a --keep name"),
        "name,a\nZoë,1\nMüller,2\nbadÿ,3\n"
    );
}

#[test]
fn a_scenario_keeps_the_column_that_has_no_name() {
    let folder = Folder::with("day,a,b\nMon,10,1,7\n");
    let values = |file: &str| folder.json(file)["table"]["values"].clone();
    folder.write(
        "old.toml",
        "format = 2\nservers = 2\ndemand = 'a+b'\n[data]\nfile = 'in.csv'",
    );
    assert_eq!(values("old.toml"), json!([["8"]]));
    for (column, sum) in [("first", "8"), ("last", "11")] {
        folder.write("new.toml", format!("format = 3\nservers = 2\ndemand = 'a+b'\n[data]\nfile = 'in.csv'\nunnamed = '{column}'"));
        assert_eq!(values("new.toml"), json!([[sum]]));
    }
}

#[test]
fn an_empty_file_of_any_kind_is_called_empty() {
    let folder = Folder::with("");
    folder.write("e.toml", "\u{feff}\n# nothing yet\n");
    for arguments in [
        "run e.toml",
        "lesson e.toml",
        "check e.toml",
        "puzzle e.toml",
    ] {
        let output = folder.command(arguments).output().unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(said.contains("it is empty"), "{arguments}: {said}");
    }
}
