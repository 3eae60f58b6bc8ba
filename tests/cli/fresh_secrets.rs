//! What one server could read from equal bytes in its log. Each attack wins against a numeric seed,
//! which repeats its bytes on purpose, and finds nothing to go on otherwise.

use itertools::Itertools;

use super::pty::{BINARY, Pty, command};
use super::servers::{Machine, logged, symbols, tag};
use super::succeed;

const COLUMNS: [&str; 4] = ["a", "b", "c", "d"];

/// Whether two packed queries share their tag or any symbol.
fn are_alike(first: &[u8], second: &[u8]) -> bool {
    tag(first) == tag(second) || symbols(first).iter().any(|it| symbols(second).contains(it))
}

/// Writes a table in which the first `finer` columns have a decimal place, and returns its path.
fn table(machine: &Machine, finer: usize) -> String {
    let row = (0..COLUMNS.len()).map(|column| if column < finer { "1.5" } else { "1" });
    let path = machine.path("table.csv");
    std::fs::write(
        &path,
        format!("{}\n{}\n", COLUMNS.join(","), row.format(",")),
    )
    .unwrap();
    path
}

fn explorer(machine: &Machine, options: &str) -> Pty {
    let words = [BINARY, "--connect=local", "--scheme=one-shot"];
    let mut plt = command(
        &words
            .into_iter()
            .chain(options.split_whitespace())
            .collect_vec(),
    );
    plt.env("XDG_RUNTIME_DIR", machine.0.path());
    let mut pty = Pty::start(plt);
    pty.expect("ready");
    pty
}

#[test]
fn a_saved_run_does_not_show_which_columns_gained_a_decimal_place() {
    let queries = |seed: &str| {
        let machine = Machine::new();
        let [log, saved] = ["b.log", "saved.toml"].map(|name| machine.path(name));
        for finer in 0..=COLUMNS.len() {
            let held = format!("--data {} --listen 127.0.0.1:0", table(&machine, finer));
            let _servers =
                [("a", String::new()), ("b", format!("--log {log}"))].map(|(name, log)| {
                    machine.serve(&format!("{held} --identity {} {log}", machine.path(name)))
                });
            if finer == 0 {
                let mut explorer = explorer(&machine, &format!("--demand b+d {seed}"));
                explorer.send("\x1b[F").expect("has answered");
                explorer.send(&format!("w\x15{saved}\r")).expect("Wrote");
            } else {
                succeed(&mut machine.command(&format!("run {saved} --connect local")));
            }
        }
        logged(&log)
    };
    let numeric = queries("--seed 7");
    let changed = numeric
        .iter()
        .tuple_windows()
        .positions(|(old, new)| old != new);
    assert_eq!(changed.map(|it| COLUMNS[it]).collect_vec(), ["b", "d"]);

    let secret = queries("");
    assert_eq!(secret.len(), COLUMNS.len() + 1);
    let mut pairs = secret.iter().array_combinations();
    assert!(pairs.all(|[old, new]| !are_alike(old, new)));
}

#[test]
fn the_request_for_x1_does_not_repeat_the_explorers_opening_one() {
    let queries = |seed: &str| {
        let machine = Machine::new();
        let (held, log) = (table(&machine, 0), machine.path("b.log"));
        let [_first, mut second] = ["", &format!("--log {log}")]
            .map(|options| machine.serve(&format!("--data {held} {options}")));
        let mut explorer = explorer(&machine, seed);
        assert!(second.line().starts_with("200 info"));
        let down = "\x1b[B".repeat(4);
        let edits = ["c", "a", "d", "b"].map(|column| format!("e{down}\x15{column}\r"));
        for edit in [String::new()].iter().chain(&edits) {
            explorer.send(&format!("{edit}\x1b[F"));
            assert!(second.line().starts_with("200 query"));
        }
        logged(&log)
    };
    let numeric = queries("--seed 7");
    let repeats = numeric[1..].iter().positions(|it| *it == numeric[0]);
    assert_eq!(repeats.collect_vec(), [1]);

    let secret = queries("");
    assert_eq!(secret.len(), COLUMNS.len() + 1);
    let mut pairs = secret.iter().array_combinations();
    assert!(pairs.all(|[old, new]| !are_alike(old, new)));
}
