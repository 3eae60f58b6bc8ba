//! Attacks on real servers by someone who has only one server's log. Each must win against the run
//! that it was made for, which the user must ask for by name, and do no better than chance otherwise.

use std::time::Duration;

use itertools::Itertools;
use serde_json::Value;

use super::servers::{Machine, Served, logged, symbols};
use super::succeed;

const K: usize = 10;
const Q: u64 = (1 << 61) - 1;
const TRIALS: usize = 40;
/// Chance wins 1 trial in 12 at best, and so this many of 40 once in a million.
const MOST_BY_CHANCE: usize = 14;

/// Three servers. The attacker is the second.
struct Scene {
    machine: Machine,
    servers: [Served; 3],
}

impl Scene {
    fn new() -> Self {
        let machine = Machine::new();
        let held = machine.path("held.toml");
        let text = format!(
            "format = 2\nservers = 2\nmessages = {K}\nfield = {Q}\ndemand = 'X1'\nscheme = 'one-shot'"
        );
        std::fs::write(&held, text).unwrap();
        let servers = [1, 2, 3].map(|it| {
            machine.serve(&format!(
                "{held} --log {}",
                machine.path(&format!("{it}.log"))
            ))
        });
        Self { machine, servers }
    }

    fn connect(&self, count: usize) -> String {
        self.servers[..count]
            .iter()
            .map(|it| format!("--connect {}", it.address))
            .join(" ")
    }

    fn run(&self, count: usize, options: &str) {
        succeed(
            &mut self
                .machine
                .command(&format!("run {options} {}", self.connect(count))),
        );
    }

    /// A file as `w` saves it.
    fn saved(&self, seed: &str, demand: &str) -> String {
        let path = self.machine.path("saved.toml");
        let text = format!(
            "format = 2\nservers = 3\nmessages = {K}\nfield = {Q}\nscheme = 'one-shot'\nseed = '{seed}'\ndemand = '{demand}'"
        );
        std::fs::write(&path, text).unwrap();
        path
    }

    /// In how many trials the two messages that `suspicion` puts first are in W. `ask` makes two runs.
    fn wins(
        &self,
        trials: usize,
        ask: impl Fn(usize, [usize; 3]),
        suspicion: fn(&[u64], &[u64]) -> Vec<u64>,
    ) -> usize {
        let supports = (2..=K).combinations(3).step_by(2).take(trials).enumerate();
        let wins = supports.filter(|(trial, support)| {
            ask(*trial, support[..].try_into().unwrap());
            let log = logged(&self.machine.path("2.log"));
            let scores = suspicion(&symbols(&log[log.len() - 2]), &symbols(&log[log.len() - 1]));
            let guess = (1..=K).sorted_by_key(|message| scores[message - 1]);
            guess.take(2).all(|message| support.contains(&message))
        });
        wins.count()
    }
}

fn minus(left: u64, right: u64) -> u64 {
    (left + Q - right) % Q
}

/// Low for a small coefficient other than 0.
fn smallness(symbol: u64) -> u64 {
    symbol.min(Q - symbol).wrapping_sub(1)
}

fn secret(trial: usize) -> String {
    format!("{trial:02x}").repeat(31) + "ff"
}

fn alphas_that_stayed(first: &[u64], second: &[u64]) -> Vec<u64> {
    first
        .iter()
        .zip(second)
        .map(|(one, other)| one.abs_diff(*other))
        .collect()
}

#[test]
fn a_saved_run_tells_nothing_when_a_server_has_died() {
    let scene = Scene::new();
    // With shared noise, the table for three servers interleaves V with what the table for two adds it to.
    let subtract = |three: &[u64], two: &[u64]| {
        let mut v = vec![0; K];
        for j in 1..K {
            v[j] = (minus(two[j], three[j]) + if j % 2 == 0 { v[j / 2] } else { 0 }) % Q;
        }
        v.into_iter().map(smallness).collect()
    };
    let wins = |trials, seed: fn(usize) -> String| {
        let ask = |trial, [a, b, c]: [usize; 3]| {
            let saved = scene.saved(&seed(trial), &format!("X{a} + 2X{b} + 3X{c}"));
            scene.run(3, &saved);
            scene.run(2, &saved);
        };
        scene.wins(trials, ask, subtract)
    };
    assert_eq!(wins(5, |trial| trial.to_string()), 5);
    assert!(wins(TRIALS, secret) <= MOST_BY_CHANCE);
}

#[test]
fn a_saved_run_tells_nothing_when_its_demand_is_edited() {
    let scene = Scene::new();
    let subtract = |first: &[u64], second: &[u64]| {
        first
            .iter()
            .zip(second)
            .map(|(&one, &other)| smallness(minus(one, other)))
            .collect()
    };
    let wins = |trials, seed: fn(usize) -> String| {
        let ask = |trial, [a, b, c]: [usize; 3]| {
            scene.run(
                2,
                &scene.saved(&seed(trial), &format!("X{a} + 2X{b} + 3X{c}")),
            );
            scene.run(
                2,
                &scene.saved(&seed(trial), &format!("5X{a} + X{b} + 3X{c}")),
            );
        };
        scene.wins(trials, ask, subtract)
    };
    assert_eq!(wins(5, |trial| trial.to_string()), 5);
    assert!(wins(TRIALS, secret) <= MOST_BY_CHANCE);
}

#[test]
fn a_demand_with_one_coefficient_changed_tells_nothing() {
    let scene = Scene::new();
    let wins = |trials, scheme: &str| {
        let ask = |_, [a, b, c]: [usize; 3]| {
            for weight in [3, 4] {
                scene.run(
                    2,
                    &format!("--scheme {scheme} --demand X{a}+2X{b}+{weight}X{c}"),
                );
            }
        };
        scene.wins(trials, ask, alphas_that_stayed)
    };
    assert_eq!(wins(2, "compact"), 2);
    assert!(wins(TRIALS, "auto") <= MOST_BY_CHANCE);
}

#[test]
fn asking_twice_tells_nothing_after_a_logout_or_a_failure_or_from_two_processes() {
    let scene = Scene::new();
    let wins = |trials, scheme: &str| {
        let ask = |trial: usize, [a, b, c]: [usize; 3]| {
            let run = format!("run --scheme {scheme} --demand X{a}+2X{b}+3X{c}");
            let whole = format!("{run} {}", scene.connect(2));
            let first = match trial % 3 {
                0 => {
                    succeed(&mut Machine::new().command(&whole));
                    None
                }
                1 => {
                    let dying =
                        scene.servers[0].behind_relay(|it| (it == 0).then_some(Duration::ZERO));
                    let failing = format!(
                        "{run} --connect {dying} --connect {}",
                        scene.servers[1].address
                    );
                    assert_eq!(
                        scene
                            .machine
                            .command(&failing)
                            .output()
                            .unwrap()
                            .status
                            .code(),
                        Some(1)
                    );
                    None
                }
                _ => Some(scene.machine.command(&whole)),
            };
            std::thread::scope(|scope| {
                scope.spawn(|| first.map(|mut command| succeed(&mut command)));
                succeed(&mut scene.machine.command(&whole));
            });
        };
        scene.wins(trials, ask, alphas_that_stayed)
    };
    assert_eq!(wins(3, "compact"), 3);
    assert!(wins(TRIALS, "auto") <= MOST_BY_CHANCE);
}

#[test]
fn rows_that_are_not_in_grs_form_tell_nothing() {
    let machine = Machine::new();
    let log = machine.path("a.log");
    let _servers = [machine.serve(&format!("--log {log}")), machine.serve("")];
    let bits = |scheme: &str| {
        succeed(&mut machine.command(&format!(
            "run --connect local --demand X1+X2 --demand X3 --scheme {scheme}"
        )));
        let audit: Value = succeed(&mut machine.command(&format!("audit --view {log} --json")))
            .parse()
            .unwrap();
        audit["leaked_bits"].as_f64().unwrap()
    };
    assert_eq!([bits("single-server"), bits("auto")], [1.0, 0.0]);
    // The flags say neither that V is in GRS form nor that it is not.
    assert_eq!(logged(&log)[1][41], 0);
}
