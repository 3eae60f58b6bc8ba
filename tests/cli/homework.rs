//! Worksheets that can be solved, and a set of them for a class.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use itertools::Itertools;

use crate::solver::{Solver, answer_rows, equations};
use crate::{command, plt, refusal, scheme_names};

/// Fills in every blank from the sheet alone, and compares it with the key.
fn solve(sheet: &str, key: &str) -> Solver {
    let solver = Solver::read(sheet);
    let (asked, mut solved) = (answer_rows(sheet), 0);
    for ((server, row, _, blank), (.., answer)) in asked
        .iter()
        .zip_eq(answer_rows(key))
        .filter(|(it, _)| it.3.contains('_'))
    {
        assert_eq!(
            solver.answers[&(*server, *row)].to_string(),
            answer,
            "S{server} row {row}: {blank}"
        );
        solved += 1;
    }
    // A row with a w is looked up in the tables, since each server has its own w.
    let by_place = |recipe: &str| {
        let with_w = asked.iter().filter(|it| it.2.contains("(w"));
        with_w.fold(recipe.to_string(), |text, (server, row, label, _)| {
            text.replace(&format!("({label})"), &format!("(S{server} row {row})"))
        })
    };
    let blanks = equations(sheet)
        .into_iter()
        .filter(|sides| sides.last().unwrap().contains('_'));
    for (blank, filled) in blanks.zip_eq(
        equations(key)
            .into_iter()
            .filter(|it| !it[0].starts_with('w')),
    ) {
        let (name, answer) = (
            blank[0],
            filled.last().unwrap().split(" (mod").next().unwrap(),
        );
        let length = solver.lists["X1"].len();
        match name {
            "rate" => {
                let wanted = length * solver.lists.keys().filter(|it| it.starts_with('Z')).count();
                let (top, bottom) = answer.split_once('/').unwrap_or((answer, "1"));
                let sent = asked.iter().filter(|it| !it.3.is_empty()).count();
                assert_eq!(
                    top.parse::<usize>().unwrap() * sent,
                    bottom.parse::<usize>().unwrap() * wanted
                );
            }
            "p(x)" => (0..4i64).for_each(|x| {
                let power = |name: &str| {
                    Some(x.pow(name.strip_prefix("x^").map_or(1, |it| it.parse().unwrap())))
                };
                let own: i64 = (0..)
                    .zip(&solver.polynomial)
                    .map(|(it, c)| c * x.pow(it))
                    .sum();
                assert_eq!(
                    solver.evaluate(answer, &power),
                    solver.evaluate(&own.to_string(), &power)
                );
            }),
            _ if answer.starts_with('[') => assert_eq!(
                format!("[{}]", solver.lists[name].iter().join(" ")),
                answer,
                "{name}"
            ),
            // A recipe gives the value; with none, the name stands for itself.
            _ if answer.parse::<u64>().is_ok() => assert_eq!(
                solver
                    .value(&by_place(blank[blank.len() - 2]), 0)
                    .to_string(),
                answer,
                "{blank:?}"
            ),
            _ => (0..length).for_each(|at| {
                assert_eq!(solver.value(name, at), solver.value(answer, at), "{name}")
            }),
        }
        solved += 1;
    }
    assert_eq!(solved, sheet.matches("________").count());
    solver
}

#[test]
fn a_solver_with_only_the_sheet_arrives_at_the_key() {
    let each = scheme_names()
        .into_iter()
        .map(|name| format!("-K 3 -D 2 --scheme {name}"));
    let more = [
        "-K 4 -D 3 --scheme modified-grs",
        "-N 3 -K 3 -D 2 --scheme compact",
        "-K 4 -D 3 -L 2 --scheme compact",
        "-N 3 -K 3 -D 2 --colluding 2 --scheme compact",
        "-K 4 -D 2 -L 2 --scheme single-server",
        "-N 1 -K 4 --demand X1+X2 --demand X3 --scheme single-server",
        "-K 3 -D 2 -L 2 --scheme multi-message",
        "-K 2 -D 2 -L 2 --scheme private-computation",
        "-N 3 -K 3 -D 2 -L 2 --scheme one-shot",
        "-N 5 -K 3 -D 2 --colluding 2 --lying 1 --corrupt 2",
    ];
    for (options, seed) in each
        .chain(more.map(String::from))
        .cartesian_product([17, 18])
    {
        let both = plt(&format!(
            "export --format markdown --worksheet -q 7 --seed {seed} {options}"
        ));
        let (sheet, key) = both.split_once("# Answer key").unwrap();
        println!("{options} --seed {seed}");
        solve(sheet, key);
    }
}

fn files(folder: &Path) -> BTreeMap<String, String> {
    let paths = ["", "sheets", "keys"]
        .into_iter()
        .flat_map(|it| fs::read_dir(folder.join(it)).unwrap())
        .map(|it| it.unwrap().path());
    let read = |path: std::path::PathBuf| {
        (
            path.strip_prefix(folder)
                .unwrap()
                .iter()
                .map(|it| it.to_str().unwrap())
                .join("/"),
            fs::read_to_string(path).unwrap(),
        )
    };
    paths.filter(|path| path.is_file()).map(read).collect()
}

#[test]
fn a_class_set_has_different_sheets_their_keys_and_a_row_for_marking_each() {
    let root = tempfile::tempdir().unwrap();
    let make = |name: &str, options: &str| {
        format!(
            "export --format markdown -K 3 -D 2 -q 7 --copies 60 {options} --output {}",
            root.path().join(name).display()
        )
    };
    plt(&make("a", "--seed 17"));
    let set = files(&root.path().join("a"));
    let marking = set["answers.csv"].lines().collect_vec();
    assert_eq!(
        (set.len(), marking.len(), &marking[0][..16]),
        (121, 61, "sheet,Z[1],Z[2],")
    );
    let mut databases = Vec::new();
    for number in 1..=60 {
        let [sheet, key] = ["sheets", "keys"].map(|it| &set[&format!("{it}/{number:02}.md")]);
        assert!(
            !sheet.contains("(mod 7)") && !sheet.to_lowercase().contains("key"),
            "{sheet}"
        );
        let solver = solve(sheet, key);
        assert_eq!(
            marking[number],
            format!("{number},{}", solver.lists["Z"].iter().join(","))
        );
        databases.push(solver.lists["X1"].clone());
    }
    assert!(databases.iter().all_unique());

    let said = plt(&make("b", ""));
    let seed = said
        .split("--seed ")
        .nth(1)
        .unwrap()
        .split(' ')
        .next()
        .unwrap();
    plt(&make("c", &format!("--seed {seed}")));
    assert!(
        files(&root.path().join("b")) == files(&root.path().join("c"))
            && files(&root.path().join("b")) != set
    );

    plt(&make("a", "--seed 17"));
    assert!(refusal(&mut command(&make("a", "--seed 18"))).contains("holds other files"));
    fs::write(root.path().join("a/keys/notes.txt"), "mine").unwrap();
    assert!(refusal(&mut command(&make("a", "--seed 17"))).contains("notes.txt"));
    assert_eq!(files(&root.path().join("a")).len(), 122);
    let tiny = format!(
        "export --format latex -N 1 -K 1 -D 1 -q 2 --copies 9 --output {}",
        root.path().join("d").display()
    );
    assert!(
        refusal(&mut command(&tiny)).contains("different sheets")
            && !root.path().join("d").exists()
    );
}
