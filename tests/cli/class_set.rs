//! A class's sheets are the same work, are quick to mark, and are written whole.

use std::collections::BTreeMap;
use std::fs;

use itertools::Itertools;

use crate::homework::files;
use crate::solver::numbered;
use crate::{command, plt, refusal};

fn class(options: &str) -> BTreeMap<String, String> {
    let folder = tempfile::tempdir().unwrap();
    let place = folder.path().display();
    plt(&format!(
        "export --format markdown --seed 1 --copies 12 {options} --output {place}"
    ));
    files(folder.path())
}

fn each<'a>(set: &'a BTreeMap<String, String>, kind: &str) -> Vec<&'a str> {
    (1..=12)
        .map(|number| &*set[&format!("{kind}/{number:02}.md")])
        .collect()
}

#[test]
fn every_sheet_has_the_same_blanks_and_prints_none_of_its_rows_by_the_rule() {
    for options in [
        "-K 3 -D 2 -q 7",
        "-K 4 -D 3 -q 11",
        "-K 4 -D 2 -q 7 --scheme compact",
        "-K 2 -D 1 -q 7 --scheme modified-grs",
        "-N 3 -K 3 -D 2 -q 7 --scheme modified-grs",
        "-N 3 -K 3 -D 2 -q 3 --scheme one-shot",
        "-N 4 -K 3 -D 2 -L 2 -q 7 --lying 1",
        "-N 4 -K 3 -D 2 -q 7 --lying 1 --scheme compact",
        "-K 4 -D 2 -q 7 --scheme partition",
    ] {
        let set = class(options);
        let blanks = |sheet: &str| {
            let lines = sheet.lines().filter_map(numbered);
            let blanks = lines
                .map(|(number, line)| (number, line.rsplit(" = ").next().unwrap().to_string()));
            blanks.collect_vec()
        };
        let all = each(&set, "sheets").into_iter().map(blanks).collect_vec();
        assert!(all.iter().all_equal(), "{options}");
        assert!(all[0].iter().map(|it| it.0).eq(1..=all[0].len()));
        let boxes = all[0].iter().filter(|it| it.1.starts_with("[[")).count();
        assert!((1..=6).contains(&boxes), "{options}");
        for (sheet, key) in each(&set, "sheets").into_iter().zip(each(&set, "keys")) {
            let rows = key
                .split("The columns")
                .next()
                .unwrap()
                .lines()
                .filter_map(numbered)
                .filter(|it| it.1.starts_with("row a") || it.1.starts_with("row b"));
            for (_, row) in rows {
                assert!(!sheet.contains(row.split(" = ").last().unwrap()), "{sheet}");
            }
        }
    }
}

#[test]
fn no_w_is_left_out_to_make_the_blanks_alike() {
    let set = class("-K 3 -D 2 -q 7");
    let wanted = each(&set, "sheets").into_iter();
    let wanted = wanted.map(|sheet| &sheet.split("You want ").nth(1).unwrap()[..1]);
    assert_eq!(wanted.sorted().dedup().join(""), "abc");
}

#[test]
fn the_key_gives_the_boxes_first_and_names_each_blanks_column() {
    let set = class("-K 3 -D 2 -q 7");
    let rows = set["answers.csv"]
        .lines()
        .map(|it| it.split(',').collect_vec())
        .collect_vec();
    // These are the columns of release 0.4.0.
    let released = "sheet,Z[1],Z[2],Z[3],Z[4],Z[5],Z[6],Z[7],Z[8],p(x),α,Q1,Q2,X̂1,X̂2,β1,β2,β3,Y1,Y2,Y3,Z,\
        row ab,row ac,row bc,row abc,row 1 as sent,row 1 answer,row 2 as sent,row 2 answer,row 3 as sent,\
        row 3 answer,symbol 1 decoded,symbol 1 place,symbol 1 in Z,symbol 1 directly,symbol 2 place,\
        symbol 2 in Z,symbol 2 directly,twin 1,twin 2,twin 3,row 4 as sent,row 4 answer,symbol 2 decoded";
    assert!(
        released
            .split(',')
            .sorted()
            .eq(rows[0].iter().copied().sorted())
    );
    let sheets = each(&set, "sheets").into_iter();
    for ((sheet, key), cells) in sheets.zip(each(&set, "keys")).zip(&rows[1..]) {
        let (working, columns) = key.split_once("The columns of answers.csv").unwrap();
        let [asked, working, columns] =
            [sheet, working, columns].map(|it| it.lines().filter_map(numbered));
        for (((number, line), worked), column) in asked.zip_eq(working).zip_eq(columns) {
            assert_eq!([worked.0, column.0], [number; 2]);
            let answer = worked
                .1
                .rsplit(" = ")
                .next()
                .unwrap()
                .split(" (mod")
                .next()
                .unwrap();
            let place = rows[0].iter().position(|it| *it == column.1).unwrap();
            assert_eq!(cells[place].trim_start_matches('\''), answer);
            let summary = format!("| ({number}) | `{answer}` |");
            assert_eq!(key.contains(&summary), line.contains("[["));
        }
    }
}

#[test]
fn a_set_keeps_its_scenarios_title() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("week.toml");
    fs::write(
        &path,
        "format = 2\nservers = 2\ntitle = 'Week 3'\nmessages = 3\nrandom_demand = { support = 2 }",
    )
    .unwrap();
    let set = class(&path.display().to_string());
    assert!(set["sheets/02.md"].starts_with("# Week 3: worksheet 2\n"));
    assert!(set["keys/02.md"].starts_with("# Week 3: key to worksheet 2\n"));
    assert!(class("")["sheets/02.md"].starts_with("# Worksheet 2\n"));
}

#[test]
fn letter_paper_changes_only_the_paper() {
    let [a4, letter] = ["", "--paper Letter"].map(|it| plt(&format!("export --format latex {it}")));
    assert!(a4 != letter && a4.replace("a4paper", "letterpaper") == letter);
    assert!(
        refusal(&mut command("export --format markdown --paper letter")).contains("--format latex")
    );
}

#[cfg(unix)]
#[test]
fn an_interrupted_set_is_whole_or_absent() {
    use rustix::process::{Pid, Signal, kill_process};

    let is_cut_off = || {
        let root = tempfile::tempdir().unwrap();
        let mut make = command("export --format latex -K 2 -D 1 -q 101 --copies 400 --output set");
        let mut child = make
            .current_dir(root.path())
            .stdout(std::process::Stdio::null())
            .spawn()
            .unwrap();
        let entries = || fs::read_dir(root.path()).unwrap().count();
        while entries() == 0 {
            assert!(child.try_wait().unwrap().is_none() || entries() > 0);
            std::thread::yield_now();
        }
        let _ = kill_process(Pid::from_child(&child), Signal::TERM);
        child.wait().unwrap();
        assert!(entries() == 0 || (entries(), files(&root.path().join("set")).len()) == (1, 804));
        entries() == 0
    };
    assert!((0..30).any(|_| is_cut_off()), "the write always won");
}
