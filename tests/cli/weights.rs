//! `--weights`, on the wine table and the weights that were fitted to it.

use std::collections::HashMap;
use std::fs;

use itertools::Itertools;
use num_rational::BigRational;
use num_traits::Signed;

use crate::exact::exact;
use crate::servers::{Machine, connect};
use crate::{command, plt, refusal, succeed};

const WINE: &str = "assets/wine/wine.csv";

fn cells(text: &str) -> Vec<Vec<String>> {
    let row = |line: &str| line.split(',').map(|it| it.replace('"', "")).collect();
    text.lines().map(row).collect()
}

/// Each weight, by the names of its row and its column in either order.
fn weights(path: &str) -> HashMap<(String, String), BigRational> {
    let file = cells(&fs::read_to_string(path).unwrap());
    let mut weights = HashMap::new();
    for row in &file[1..] {
        for (name, cell) in file[0].iter().zip(row).skip(1) {
            weights.insert((row[0].clone(), name.clone()), exact(cell));
            weights.insert((name.clone(), row[0].clone()), exact(cell));
        }
    }
    weights
}

#[test]
fn each_sample_is_within_its_stated_error_in_one_process_and_from_real_servers() {
    let machine = Machine::new();
    let servers = machine.serve_two(&format!("--data {WINE}"));
    let table = cells(&fs::read_to_string(WINE).unwrap());
    for (sample, first_row) in [
        ("discriminant", "LD1 3.1598 LD2 -1.6029"),
        ("rotation", "PC1 3.5319 PC2 4.5329 PC3 1.4594"),
        ("lasso", "0 13.5394"),
    ] {
        let path = format!("assets/wine/{sample}.csv");
        let [own, served] = [format!("--data {WINE}"), connect(&servers)]
            .map(|data| format!("run {data} --weights {path} --output -"))
            .map(|arguments| machine.command(&arguments).output().unwrap());
        assert!(
            own.status.success() && own.stdout == served.stdout,
            "{served:?}"
        );
        let result = cells(&String::from_utf8(own.stdout).unwrap());
        let rounded = |(name, cell): (&String, &String)| {
            format!("{name} {:.4}", cell.parse::<f64>().unwrap())
        };
        assert_eq!(
            result[0].iter().zip(&result[1]).map(rounded).join(" "),
            first_row
        );

        let notes = String::from_utf8(own.stderr).unwrap();
        let (_, stated) = notes.split("off by up to ").collect_tuple().unwrap();
        let (stated, weights) = (exact(stated.lines().next().unwrap()), weights(&path));
        assert!(stated < exact("1e-8"));
        for (wine, outputs) in table.iter().zip_eq(&result).skip(1) {
            for (output, cell) in result[0].iter().zip(outputs) {
                let features = table[0].iter().zip(wine).map(|(name, it)| (&**name, &**it));
                let terms = features
                    .chain([("intercept", "1"), ("const", "1")])
                    .filter_map(|(name, value)| {
                        Some(weights.get(&(output.clone(), name.into()))? * exact(value))
                    });
                assert!((terms.sum::<BigRational>() - exact(cell)).abs() <= stated);
            }
        }
    }
}

#[test]
fn a_scenario_names_its_weights_and_the_output_never_replaces_them() {
    assert!(
        plt("run assets/wine/wine.toml --round 2 --output -")
            .starts_with("cultivar,LD1,LD2\nA,3.16,-1.6\n")
    );
    let machine = Machine::new();
    let path = machine.path("weights.csv");
    fs::write(&path, "hue\n2\n").unwrap();
    refusal(&mut command(&format!(
        "run --data {WINE} --weights {path} --output {path}"
    )));
    assert_eq!(fs::read_to_string(&path).unwrap(), "hue\n2\n");
    assert!(refusal(&mut command(&format!("run --weights {path}"))).contains("add --data FILE"));
    assert!(refusal(&mut command("run --demand X1+3")).contains("only a row on a table"));
}

#[test]
fn the_summary_of_fifty_outputs_fits_one_screen() {
    let machine = Machine::new();
    let line = |row: usize| {
        (0..60)
            .map(|it| (row * it * it % 97 + usize::from(row == it)) as f64 / 7.0)
            .join(",")
    };
    let header = (0..60).map(|it| format!("feature_{it}")).join(",");
    let path = machine.path("table.csv");
    fs::write(
        &path,
        format!("{header}\n{}\n", (0..50).map(line).join("\n")),
    )
    .unwrap();
    let typed = (0..50)
        .map(|row| {
            format!(
                "--demand {}",
                (row..60).map(|it| format!("feature_{it}")).join("+")
            )
        })
        .join(" ");
    for demand in [format!("--weights {path}"), typed] {
        let summary = succeed(&mut command(&format!("run --data {path} {demand}")));
        let lines: usize = summary
            .lines()
            .map(|it| it.chars().count().div_ceil(80))
            .sum();
        assert!(lines <= 20 && summary.contains("and 48 more"), "{summary}");
    }
}
