//! Worksheets that can be solved, and a set of them for a class.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use itertools::Itertools;

use crate::solver::{Solver, equations, numbers, terms};
use crate::{command, plt, refusal, scheme_names};

/// Whether a polynomial in x has these coefficients.
fn is_polynomial(solver: &Solver, text: &str, coefficients: &[i64]) -> bool {
    (0..solver.q).all(|x| {
        let power =
            |name: &str| Some(x.pow(name.strip_prefix("x^").map_or(1, |it| it.parse().unwrap())));
        let own = coefficients
            .iter()
            .rev()
            .fold(0, |sum, it| (sum * x + it) % solver.q);
        solver.evaluate(text, &power) == own
    })
}

/// The weight of one name in a sum.
fn weight(solver: &Solver, sum: &str, name: &str) -> i64 {
    solver.evaluate(sum, &|it| Some((it == name).into()))
}

/// Works out one of the twin's secrets from the lines that the sheet gives of it.
fn check_twin(solver: &Solver, given: &[Vec<&str>], name: &str, answer: &str) {
    let (q, messages) = (
        solver.q,
        (1..)
            .take_while(|it| solver.lists.contains_key(&format!("X{it}")))
            .count(),
    );
    let line = |name: &str| {
        given
            .iter()
            .find(|it| it[0] == format!("its {name}"))
            .map(|it| it[1])
    };
    let rows = given
        .iter()
        .filter(|it| !it[0].starts_with("its Z") && !it[0].starts_with("its w"));
    let rows = rows.map(|it| (&it[0]["its ".len()..], it[1])).collect_vec();
    let pairs = terms(rows[0].0).into_iter().zip(terms(rows[0].1));
    if let Some(support) = line("W").map(numbers) {
        let (points, alpha) = (&solver.lists["ω"], &solver.lists["Q1"]);
        let roots = (1..)
            .zip(points)
            .filter(|it| !support.contains(&it.0))
            .map(|it| *it.1)
            .collect_vec();
        match name.strip_prefix('α') {
            Some(number) => assert_eq!(
                answer,
                alpha[number.parse::<usize>().unwrap() - 1].to_string()
            ),
            None if name == "p(x)" => assert!(is_polynomial(
                solver,
                answer,
                &solver.with_roots(roots.into_iter())
            )),
            None => (0..messages).for_each(|at| {
                let own = roots.iter().map(|root| points[at] - root).product::<i64>() * alpha[at];
                assert_eq!(
                    weight(solver, answer, &format!("X{}", at + 1)),
                    own.rem_euclid(q)
                )
            }),
        }
    } else if let Some((message, index)) = name.strip_prefix('π').and_then(|it| it.split_once('('))
    {
        let letter = char::from(b'a' - 1 + message.parse::<u8>().unwrap());
        let symbol = format!("{letter}{}", index.trim_end_matches(')'));
        let mut own = pairs.filter(|(own, _)| own.1.ends_with(&symbol));
        assert!(
            own.next()
                .unwrap()
                .1
                .1
                .ends_with(&format!("X{message}[{answer}]"))
        );
    } else if name.starts_with('u') {
        let inside = |term: &str| term.split(['(', ')', '[', ']']).nth(1).unwrap().to_string();
        let signed = |sign: i64, sent: &str| {
            numbers(&inside(sent))
                .iter()
                .map(|it| sign * it)
                .collect_vec()
        };
        let seen: BTreeMap<_, _> = pairs
            .map(|(own, sent)| (inside(own.1), signed(own.0 * sent.0, sent.1)))
            .collect();
        let hiding = name.replace('u', "w");
        for (at, entry) in numbers(answer).into_iter().enumerate() {
            let made = solver.evaluate(line(&hiding).unwrap(), &|it| {
                Some(if it == name { entry } else { seen[it][at] })
            });
            assert_eq!(made, seen[&hiding][at].rem_euclid(q));
        }
    } else {
        let lists = rows
            .iter()
            .flat_map(|it| terms(it.0))
            .filter_map(|it| it.1.strip_suffix("·X"));
        let lists = lists
            .map(|it| &it[it.find('h').unwrap()..])
            .unique()
            .collect_vec();
        for (place, entry) in numbers(answer).into_iter().enumerate() {
            let (message, position) = (
                format!("X{}", place % messages + 1),
                format!("[{}]", place / messages + 1),
            );
            let fits = |guess: &Vec<i64>| {
                let atom = |atom: &str| match lists.iter().position(|it| atom == format!("{it}·X"))
                {
                    Some(list) => Some(guess[list]),
                    None => Some(
                        atom.strip_suffix(&position)
                            .map_or(0, |it| weight(solver, line(it).unwrap(), &message)),
                    ),
                };
                let is_sent = |it: &str| match it.split_once('·') {
                    Some((own, weights)) if own == message => {
                        Some(numbers(weights)[place / messages])
                    }
                    _ => Some((it == message).into()),
                };
                rows.iter().all(|(own, sent)| {
                    solver.evaluate(own, &atom) == solver.evaluate(sent, &is_sent)
                })
            };
            let guesses = lists.iter().map(|_| 0..q).multi_cartesian_product();
            let own = guesses.filter(fits).exactly_one().unwrap();
            assert_eq!(own[lists.iter().position(|it| *it == name).unwrap()], entry);
        }
    }
}

/// Fills in every blank from the sheet alone, and compares it with the key. Returns the answers too.
fn solve(sheet: &str, key: &str) -> (Solver, Vec<String>) {
    let (mut solver, mut answers) = (Solver::read(sheet), Vec::new());
    let after = |words: &str| sheet.split(words).nth(1).and_then(|it| it.chars().next());
    let (lines, mut filled) = (
        equations(sheet),
        equations(key)
            .into_iter()
            .filter(|it| !it[0].starts_with('S')),
    );
    let twin = lines
        .iter()
        .filter(|it| it[0].starts_with("its ") && !it[1].contains('_'))
        .cloned()
        .collect_vec();
    // The rows so far, each with its place, and the servers found to have lied.
    let (mut rows, mut liars): (Vec<(&str, &str)>, Vec<usize>) = Default::default();
    let mut place = 0;
    for sides in &lines {
        let name = sides[0];
        if !sides.last().unwrap().contains('_') {
            if name.starts_with('w') {
                solver.define(name, sides[1]);
            } else if name.starts_with('S') {
                rows.push((name, sides[1]));
            } else if name.starts_with(['c', 'd']) {
                assert_eq!(solver.value(name, 0), solver.value(sides[1], 0), "{name}");
            }
            continue;
        }
        let worked = filled.next().unwrap();
        let answer = worked.last().unwrap().split(" (mod").next().unwrap();
        assert_eq!(worked[0], name);
        answers.push(answer.to_string());
        let written = |list: &[i64]| format!("[{}]", list.iter().join(" "));
        match name.split(' ').collect_vec()[..] {
            ["its", secret] => check_twin(&solver, &twin, secret, answer),
            ["row", letters] => {
                assert_eq!(solver.by_rule(letters, after("You want ").unwrap()), answer)
            }
            ["as", "sent"] => {
                let value = solver.value(rows.last().unwrap().1, 0);
                assert!(
                    !answer.contains(['a', 'b', 'c', 'h', 'u', 'w', 'Z'])
                        && solver.value(answer, 0) == value
                );
            }
            ["answer"] => {
                let (place, label) = rows.last().unwrap();
                let (server, row) = place[1..].split_once(" row ").unwrap();
                let value = solver.value(label, 0);
                solver
                    .answers
                    .insert((server.parse().unwrap(), row.parse().unwrap()), value);
                assert_eq!(value.to_string(), answer);
            }
            ["true", "for", "row", row] => {
                let said = solver.given[&format!("said to row {row}")].trim_matches(['[', ']']);
                let said = said.split(' ').map(|it| it.parse().ok()).collect_vec();
                let truth = solver.mended(
                    &said,
                    after("degree at most ").map_or(1, |it| it as usize - 48),
                );
                liars.extend(
                    (0..said.len()).filter(|&it| said[it].is_some_and(|said| said != truth[it])),
                );
                assert_eq!(written(&truth), answer);
                solver.answers.extend(
                    (1..)
                        .zip(truth)
                        .map(|(server, it)| ((server, row.parse().unwrap()), it)),
                );
            }
            [.., "lied"] => assert_eq!(liars.iter().map(|it| it + 1).join(" "), answer),
            ["place", "of", symbol] => {
                place = solver.place(symbol);
                assert_eq!((place + 1).to_string(), answer);
            }
            [result, "there", ..] => assert_eq!(solver.lists[result][place].to_string(), answer),
            [symbol, "directly"] => assert_eq!(solver.value(symbol, 0).to_string(), answer),
            ["p(x)"] => assert!(is_polynomial(&solver, answer, &solver.polynomial)),
            _ if answer.starts_with('[') => {
                assert_eq!(written(&solver.lists[name]), answer, "{name}")
            }
            // A sum in a recipe is looked up among the answers, as each server has its own w.
            _ if sides.len() == 3 => {
                let by_place = |text: String, (place, label): &(&str, &str)| {
                    text.replace(&format!("({label})"), &format!("({place})"))
                };
                let recipe = rows.iter().fold(sides[1].to_string(), by_place);
                assert_eq!(solver.value(&recipe, 0).to_string(), answer, "{recipe}");
            }
            _ => (0..solver.lists["X1"].len()).for_each(|at| {
                assert_eq!(solver.value(name, at), solver.value(answer, at), "{name}")
            }),
        }
    }
    // The one other blank is for the student's name.
    assert_eq!(
        (filled.next(), answers.len() + 1),
        (None, sheet.matches(" _").count())
    );
    (solver, answers)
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
        "-N 4 -K 3 -D 2 -L 2 --lying 1 --corrupt 1",
        "-N 4 -K 3 -D 2 --colluding 2 --silent 1 --mute 2",
        "-N 3 -K 3 -D 2 --scheme modified-grs",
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
        // There is no other W at D = K, and no twin to work out for the echelon form.
        let has_end = !options.contains("-K 2 -D 2") && !options.contains("--demand X3");
        let last = if options.contains("corrupt") {
            "the server that lied = [[ _"
        } else {
            "## The twin"
        };
        assert_eq!(sheet.contains(last), has_end, "{sheet}");
    }
}

#[test]
fn each_sheet_has_a_liar_of_its_own_that_its_layout_does_not_give_away() {
    let folder = tempfile::tempdir().unwrap();
    let options = "--format markdown -N 4 --lying 1 -K 3 -D 2 -q 7 --seed 1 --copies 20";
    plt(&format!(
        "export {options} --output {}",
        folder.path().display()
    ));
    let set = files(folder.path());
    let sheets =
        (1..=20).map(|number| ["sheets", "keys"].map(|it| &set[&format!("{it}/{number:02}.md")]));
    let (liars, layouts): (Vec<_>, Vec<_>) = sheets
        .map(|[sheet, key]| {
            solve(sheet, key);
            let liar = key.split("lied = ").nth(1).unwrap().lines().next().unwrap();
            let (lines, from) = (equations(sheet), sheet.find("## Find the liar").unwrap());
            let rows = lines
                .iter()
                .filter(|it| it[0].starts_with('S'))
                .map(|it| it.join(" "));
            let rest = sheet[from..].lines().filter(|it| !it.starts_with("said"));
            (liar, rows.chain(rest.map(String::from)).collect_vec())
        })
        .unzip();
    assert_eq!(
        liars.into_iter().sorted().dedup().collect_vec(),
        ["1", "2", "3", "4"]
    );
    assert!(layouts.iter().all_equal());
}

#[test]
fn a_latex_set_has_all_its_sheets_and_keys_in_one_file_too_and_a_table_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let make = |options: &str| {
        format!(
            "export --format latex {options} --copies 3 --output {}",
            folder.path().display()
        )
    };
    let table = "--data assets/people.csv --demand height";
    assert!(refusal(&mut command(&make(table))).contains("too many to work by hand"));
    plt(&make("-K 3 -D 2 -q 7"));
    let set = files(folder.path());
    let body = |text: &str| {
        text.split("raggedright")
            .nth(1)
            .unwrap()
            .replace("\\end{document}", "")
    };
    for kind in ["sheets", "keys"] {
        let each = (1..=3).map(|number| body(&set[&format!("{kind}/0{number}.tex")]));
        assert_eq!(
            body(&set[&format!("{kind}.tex")])
                .split("\\newleaf")
                .map(str::trim)
                .collect_vec(),
            each.map(|it| it.trim().to_string()).collect_vec()
        );
    }
    assert!(set["sheets/02.tex"].contains("\\markright{Worksheet 2}"));
}

pub fn files(folder: &Path) -> BTreeMap<String, String> {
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
        (122, 61, "sheet,Z[1],Z[2],")
    );
    let mut databases = Vec::new();
    for number in 1..=60 {
        let [sheet, key] = ["sheets", "keys"].map(|it| &set[&format!("{it}/{number:02}.md")]);
        assert!(
            !sheet.contains("(mod 7)") && !sheet.to_lowercase().contains("key"),
            "{sheet}"
        );
        let (solver, answers) = solve(sheet, key);
        let symbols = [number as i64].into_iter().chain(solver.lists["Z"].clone());
        let cells = marking[number]
            .split(',')
            .map(|it| it.trim_start_matches('\''));
        let (own, further): (Vec<_>, Vec<_>) = (
            cells.clone().take(9).collect(),
            cells.skip(9).filter(|it| !it.is_empty()).sorted().collect(),
        );
        assert_eq!(own.join(","), symbols.map(|it| it.to_string()).join(","));
        assert_eq!(further, answers.iter().sorted().collect_vec());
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
    assert_eq!(files(&root.path().join("b"))["keys/seed.txt"].trim(), seed);
    plt(&make("c", &format!("--seed {seed}")));
    assert!(
        files(&root.path().join("b")) == files(&root.path().join("c"))
            && files(&root.path().join("b")) != set
    );

    plt(&make("a", "--seed 17"));
    assert!(refusal(&mut command(&make("a", "--seed 18"))).contains("holds other files"));
    fs::write(root.path().join("a/keys/notes.txt"), "mine").unwrap();
    assert!(refusal(&mut command(&make("a", "--seed 17"))).contains("notes.txt"));
    assert_eq!(files(&root.path().join("a")).len(), 123);
    let tiny = format!(
        "export --format latex -N 1 -K 1 -D 1 -q 2 --copies 9 --output {}",
        root.path().join("d").display()
    );
    assert!(
        refusal(&mut command(&tiny)).contains("different sheets")
            && !root.path().join("d").exists()
    );
}
