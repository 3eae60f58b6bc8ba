//! The first frame, the largest runs, and the time that a key takes.

mod common;
#[path = "common/keys.rs"]
mod keys;
#[path = "../tests/cli/pty.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod pty;

#[path = "../examples/tian_sun_chen.rs"]
#[expect(dead_code, reason = "only its design is timed")]
mod tian_sun_chen;

use std::time::Instant;

use common::{measure, median, report};

const LARGEST: [&str; 6] = ["-N", "2", "-K", "6", "-D", "3"];

const WINE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/wine/wine.toml");
const TABLE_1: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/designs/table-1.toml");

/// The whole command, and then keys that each have the design judged anew.
fn workbench() {
    let seconds = measure(&["check", TABLE_1]).0;
    report("check on Table I", seconds * 1e3, "ms", 50.0);
    let judge = |_: usize| {
        let start = Instant::now();
        let verdicts = tian_sun_chen::design(3, 6).and_then(|design| design.judge());
        assert!(verdicts.is_ok_and(|it| it.private == Some(true)));
        start.elapsed().as_secs_f64()
    };
    report(
        "Tian, Sun and Chen at N=3 K=6, built and judged",
        median((0..5).map(judge).collect()),
        "s",
        5.0,
    );
    let edits = ["x", "u", "\x1b[B"].repeat(10);
    let mut table_1 = keys::open(&["design", TABLE_1]);
    keys::time_keys("workbench on Table I", &mut table_1, &edits);
    let mut large = keys::open(&["-N", "3", "-K", "4", "-D", "3"]);
    large.send("d").expect("WORKBENCH");
    keys::time_keys("workbench at N=3 K=4 D=3", &mut large, &edits);
}

fn main() {
    let first_frame = |_: usize| {
        let start = Instant::now();
        let _explorer = keys::open(&[]);
        start.elapsed().as_secs_f64() * 1e3
    };
    report(
        "first frame of Example 1",
        median((0..21).map(first_frame).collect()),
        "ms",
        50.0,
    );
    let (seconds, megabytes) = measure(&[&["run"], &LARGEST[..]].concat());
    report("run -N 2 -K 6 -D 3", seconds, "s", 3.0);
    report("run -N 2 -K 6 -D 3: memory", megabytes, "MB", 500.0);
    report(
        "audit -N 2 -K 6 -D 3 --as 1",
        measure(&[&["audit", "--as", "1"], &LARGEST[..]].concat()).0,
        "s",
        5.0,
    );
    for run in ["run -N 2 -K 100 -D 98 -q 101", "run -N 3 -K 5 -D 3 -L 2"] {
        report(
            run,
            measure(&run.split(' ').collect::<Vec<&str>>()).0 * 1e3,
            "ms",
            1000.0,
        );
    }
    let toured = [
        ("explorer at N=2 K=6 D=3", &LARGEST[..]),
        ("explorer on Example 1", &[]),
        ("explorer on the wines", &[WINE]),
    ];
    for (what, arguments) in toured {
        let mut explorer = keys::open(arguments);
        let tour = keys::tour(&explorer);
        keys::time_keys(what, &mut explorer, &tour);
    }
    workbench();
    let (mut capacity, sweep) = (
        keys::open(&[]),
        [
            "\x1b[C", "+", "\x1b[5~", "\x1b[5~", "\x1b[5~", "-", "\x1b[B",
        ],
    );
    capacity.send("c\x1b[C10000").expect("K = 10,000");
    keys::time_keys(
        "capacity at K=10,000",
        &mut capacity,
        &[&["-", "+"][..], &sweep, &sweep, &["\x1b[D"; 3], &["+"; 5]].concat(),
    );
    keys::time_keys(
        "the map at K=10,000",
        &mut capacity,
        &["\t", "\x1b[C", "\x1b[A", "-", "+", "\x1b[D", "\x1b[B"],
    );
}
