//! Attackers that get only the real queries and the public setting. Each must do just as well as
//! the audit says that it can.

use itertools::Itertools;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{command, plt, refusal};

fn json(arguments: &str) -> Value {
    serde_json::from_str(&plt(&format!("{arguments} --json"))).unwrap()
}

/// All that server 1 has of a run whose queries start with Q.
struct Spy {
    q: u128,
    vectors: Vec<Vec<u128>>,
}

impl Spy {
    fn on(options: &str) -> Self {
        let run = json(&format!("run {options}"));
        Self {
            q: u128::deserialize(&run["field"]).unwrap(),
            vectors: Vec::deserialize(&run["views"][0]["Q"]).unwrap(),
        }
    }

    fn candidates(&self, size: usize) -> Vec<Vec<usize>> {
        (1..=self.vectors[0].len()).combinations(size).collect()
    }

    /// The V that a user with this W must have had. At L = 1, message j has the point j − 1.
    fn needed(&self, support: &[usize]) -> Vec<u128> {
        let entry = |&inside: &usize| {
            let outside = (1..=self.vectors[0].len()).filter(|other| !support.contains(other));
            outside.fold(self.vectors[0][inside - 1], |product, other| {
                product * (self.q + inside as u128 - other as u128) % self.q
            })
        };
        support.iter().map(entry).collect()
    }

    fn suspects(&self, size: usize, fits: impl Fn(&[usize]) -> bool) -> Vec<Vec<usize>> {
        self.candidates(size)
            .into_iter()
            .filter(|support| fits(support))
            .collect()
    }
}

/// The candidates that the audit leaves.
fn left(audit: &Value) -> Vec<Vec<usize>> {
    let entries = audit["posterior"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|entry| entry["probability"] != "0");
    entries
        .map(|entry| Vec::deserialize(&entry["support"]).unwrap())
        .collect()
}

fn probabilities(audit: &Value) -> Vec<&str> {
    audit["posterior"]
        .as_array()
        .unwrap()
        .iter()
        .map(|entry| entry["probability"].as_str().unwrap())
        .collect()
}

fn scenario(text: &str) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

#[test]
fn asking_for_one_message_shows_it_in_three_runs_of_four_unless_v_is_hidden() {
    let exposed = (1..5).filter(|mask| {
        let file = scenario(&format!(
            "format = 1\nservers = 2\nmessages = 2\ndemand = 'X1'\n[pinned]\nmasks = [{mask}]"
        ));
        let (path, spy) = (
            file.path().display(),
            Spy::on(&file.path().display().to_string()),
        );
        let suspects = spy.suspects(1, |support| spy.needed(support) == [1]);
        assert_eq!(
            left(&json(&format!("audit {path} --as 1 --knows-coefficients"))),
            suspects
        );
        assert!(plt(&format!("run {path}")).contains("Typed coefficients can be guessed"));
        suspects.len() == 1
    });
    assert_eq!(exposed.count(), 3);
    assert_eq!(json("run -K 2 --demand X1")["views"][0]["Q"], Value::Null);
    assert_eq!(
        probabilities(&json("audit -K 2 --demand X1 --as 1 --knows-coefficients")),
        ["1/2", "1/2"]
    );
}

#[test]
fn a_server_that_expects_small_coefficients_gets_the_audits_posterior() {
    for (options, size, guess, sentence) in [
        ("", 3, vec![1, 3, 4], "is wrong"),
        (
            "-K 6 -q 1000003 --demand X1+X2 --seed 1",
            2,
            vec![1, 2],
            "is right",
        ),
    ] {
        let spy = Spy::on(options);
        let weight = |support: &Vec<usize>| {
            spy.needed(support)
                .iter()
                .map(|&v| (v.min(spy.q - v) as f64).powi(-2))
                .product::<f64>()
        };
        let weights = spy.candidates(size).iter().map(weight).collect_vec();
        assert_eq!(
            spy.candidates(size)[weights
                .iter()
                .position_max_by(|a, b| a.total_cmp(b))
                .unwrap()],
            guess
        );
        let audit = json(&format!("audit {options} --as 1 --expects-small"));
        for (weight, told) in weights.iter().zip_eq(probabilities(&audit)) {
            let (over, under) = told.split_once('/').unwrap();
            let told = over.parse::<f64>().unwrap() / under.parse::<f64>().unwrap();
            assert!((weight / weights.iter().sum::<f64>() - told).abs() < 1e-9);
        }
        // A typed V gets these bars with no flag.
        assert_eq!(
            json(&format!("audit {options} --as 1"))["if_small"]["posterior"],
            audit["posterior"]
        );
        assert!(plt(&format!("audit {options} --as 1")).contains(sentence));
    }
    assert_eq!(
        probabilities(&json("audit --as 1 --expects-small")),
        ["16/85", "1/85", "64/85", "4/85"]
    );
    assert_eq!(
        json("audit --as 1 --expects-small --hide-coefficients")["leaked_bits"],
        0.0
    );
    assert_eq!(json("audit --as 1 -D 3")["if_small"], Value::Null);
}

#[test]
fn the_default_q_no_longer_names_the_largest_coefficient() {
    let demand = "482913X1+77120X2+905531X3";
    let old = scenario(&format!(
        "format = 1\nservers = 2\nmessages = 4\nseed = 1\ndemand = '{demand}'"
    ));
    for (options, q, prime_below, count) in [
        (old.path().display().to_string(), 905_551, 905_507, 1),
        (format!("--demand {demand} --seed 1"), 1_000_003, 999_983, 0),
    ] {
        let spy = Spy::on(&options);
        let suspects = spy.suspects(3, |support| {
            spy.needed(support).iter().any(|&v| v >= prime_below)
        });
        assert_eq!((spy.q, suspects.len()), (q, count));
        // With no suspect, the attack leaves every W.
        let suspects = if count == 0 {
            spy.candidates(3)
        } else {
            suspects
        };
        assert_eq!(left(&json(&format!("audit {options} --as 1"))), suspects);
    }
    for (coefficient, q) in [(4, 5), (5, 11), (9, 11), (10, 101), (-999, 1009)] {
        assert_eq!(
            json(&format!("run --demand {coefficient}X1+X2"))["field"],
            q
        );
    }
}

#[test]
fn asking_twice_changes_only_the_masks() {
    let options = "-K 5 -q 101 --demand 17X1+58X3+90X4 --scheme compact";
    let [first, second] = [1, 2].map(|seed| Spy::on(&format!("{options} --seed {seed}")));
    assert_eq!(
        first.suspects(3, |support| first.needed(support) == second.needed(support)),
        [[1, 3, 4]]
    );
    let audit = json(&format!("audit {options} --seed 1 --as 1 --runs 2"));
    assert_eq!(
        (left(&audit), &audit["alphas"][0]),
        (vec![vec![1, 3, 4]], &json!(first.vectors[0]))
    );
    let text = plt(&format!(
        "audit {options} --seed 1 --as 1 --runs 2 --witness 1,3,4"
    ));
    assert!(
        [
            "run 2: α",
            "changed: {2,5}",
            "send the same Q",
            "the very same view"
        ]
        .iter()
        .all(|it| text.contains(it)),
        "{text}"
    );
    assert!(plt(&format!("run {options}")).contains("one run"));
    assert_eq!(
        json("audit --as 1 --runs 3 --hide-coefficients")["leaked_bits"],
        0.0
    );
}

#[test]
fn an_echelon_form_shows_which_w_would_have_an_unused_message() {
    let options = "-N 1 -K 4 --demand X1+X2 --demand X3";
    let spy = Spy::on(options);
    let combine = |weights: Vec<u128>| {
        (0..4)
            .map(|at| {
                weights
                    .iter()
                    .zip(&spy.vectors)
                    .map(|(weight, row)| weight * row[at])
                    .sum::<u128>()
                    % 5
            })
            .collect_vec()
    };
    let span = std::iter::repeat_n(0..5, 3)
        .multi_cartesian_product()
        .map(combine)
        .collect_vec();
    let suspects = spy.suspects(3, |support| {
        let within = span
            .iter()
            .filter(|row| (1..=4).all(|at| support.contains(&at) || row[at - 1] == 0))
            .collect_vec();
        support
            .iter()
            .all(|at| within.iter().any(|row| row[at - 1] != 0))
    });
    let audit = json(&format!("audit {options} --as 1"));
    assert_eq!(
        (left(&audit), probabilities(&audit)),
        (suspects, vec!["1/2", "1/2", "0", "0"])
    );
    assert!(plt(&format!("audit {options} --as 1 --witness 1,3,4")).contains("does not use X"));
    assert!(plt(&format!("run {options}")).contains("NOT PRIVATE"));
}

#[test]
fn the_one_row_scheme_repeated_leaks_and_is_not_called_private() {
    let rules_one_out = (1..=8).filter(|seed| {
        let spy = |row: &str, seed| {
            Spy::on(&format!(
                "-q 5 --demand {row} --scheme compact --seed {seed}"
            ))
        };
        let (first, second) = (spy("X1+X2+X3", *seed), spy("X1+2X2+3X3", seed + 100));
        let ratio = |&at: &usize| {
            (0..5).find(|ratio| ratio * first.vectors[0][at - 1] % 5 == second.vectors[0][at - 1])
        };
        let suspects = first.suspects(3, |support| support.iter().map(ratio).all_unique());
        assert!(suspects.contains(&vec![1, 2, 3]));
        suspects.len() < 4
    });
    assert!(rules_one_out.count() > 0);
    let table = plt("capacity -N 2 -K 4 -D 3 -L 2");
    assert!(
        table
            .lines()
            .any(|line| line.starts_with("L = 1, repeated") && line.ends_with("NOT private"))
    );
}

#[test]
fn a_sample_that_misses_w_is_called_a_lower_bound() {
    let options = "-K 30 -D 15 --scheme one-shot --seed 1";
    let run = json(&format!("run {options}"));
    let weight = |server: usize, message: usize| &run["views"][server]["rows"][0][message - 1][2];
    let named = (1..=30)
        .filter(|&message| weight(0, message) != weight(1, message))
        .collect_vec();
    assert_eq!(json!(named), run["demand"]["support"]);
    let audit = json(&format!("audit {options} --as 1,2"));
    assert!(
        audit["at_least"] == true
            && audit["leaked_bits"].as_f64().unwrap() <= 155_117_520f64.log2()
    );
    assert_eq!(json(&format!("audit {options} --as 1"))["at_least"], false);
}

#[test]
fn hiding_the_coefficients_is_insisted_on() {
    assert_eq!(
        json("run --hide-coefficients")["scheme"],
        "private-computation"
    );
    assert!(
        refusal(&mut command("run --hide-coefficients --scheme compact"))
            .contains("does not hide the coefficients")
    );
    assert_eq!(json("run -K 2 --without masks")["scheme"], "modified-grs");
}

#[test]
fn costs_are_counted_in_bits() {
    // Each server gets 16 symbols of 3 bits, and 15 positions of 4 bits and a sign.
    assert_eq!(
        json("run")["bits"],
        json!({ "uploaded": 246, "downloaded": 72, "download_everything": 192 })
    );
    assert_eq!(
        json("run")["views"][1]["beta"],
        json!([[4, 2], [3, 1], [1, 4], [0, 3]])
    );
    // Three blocks cost 246 + 3·72 = 462 bits, and the database 12 bits for each position.
    assert!(
        plt("run").contains("costs more than the database")
            && plt("run").contains("39 symbols or more")
    );
}
