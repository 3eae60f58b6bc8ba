//! Servers that collude, fall silent or lie: in one process, and as real ones.

use std::process::Command;
use std::time::Duration;

use serde_json::{Value, json};

use super::servers::{Machine, Served, logged};
use super::{command, plt, refusal};

const PEOPLE: &str = "--data assets/people.csv";
const DEMAND: &str = "--demand 0.5*height-2*weight";

/// The status, the JSON if there is any, and the diagnostics.
fn outcome(command: &mut Command) -> (i32, Value, String) {
    let output = command.output().unwrap();
    let json = serde_json::from_slice(&output.stdout).unwrap_or_default();
    (
        output.status.code().unwrap(),
        json,
        String::from_utf8(output.stderr).unwrap(),
    )
}

/// A test that waited for the time limit would hang for an hour.
fn ask(machine: &Machine, addresses: &[String], options: &str) -> (i32, Value, String) {
    let servers = addresses.join(" --connect ");
    outcome(&mut machine.command(&format!(
        "run --json --timeout 3600 {DEMAND} {options} --connect {servers}"
    )))
}

fn start<const N: usize>(machine: &Machine, extras: [&str; N]) -> ([Served; N], [String; N]) {
    let servers = extras.map(|extra| machine.serve(&format!("{PEOPLE} {extra}")));
    let addresses = servers.each_ref().map(|it| it.address.clone());
    (servers, addresses)
}

#[track_caller]
fn assert_survived((status, run, said): (i32, Value, String), silent: &[usize], lying: &[usize]) {
    let truth: Value = plt(&format!("run --json {PEOPLE} {DEMAND}"))
        .parse()
        .unwrap();
    assert_eq!(
        (status, &run["table"]["values"]),
        (0, &truth["table"]["values"]),
        "{said}"
    );
    assert_eq!(
        (&run["silent_servers"], &run["lying_servers"]),
        (&json!(silent), &json!(lying)),
        "{said}"
    );
    for server in silent.iter().chain(lying) {
        assert!(
            said.contains(&format!("warning: server {server} (127.0.0.1:")),
            "{said}"
        );
    }
}

#[test]
fn a_run_in_one_process_names_the_silent_and_the_liar() {
    let run: Value = plt("run -N 7 --colluding 2 --silent 1 --lying 1 --mute 2 --corrupt 4 --json")
        .parse()
        .unwrap();
    assert_eq!(
        run["tolerates"],
        json!({ "colluding": 2, "silent": 1, "lying": 1 })
    );
    let facts = [
        "scheme",
        "field",
        "rate",
        "mismatches",
        "silent_servers",
        "lying_servers",
    ]
    .map(|it| run[it].clone());
    assert_eq!(json!(facts), json!(["one-shot", 7, "2/7", 0, [2], [4]]));
    assert_eq!(run["views"][1]["answers"], json!([]));
    assert!(
        run["privacy"]
            .as_str()
            .unwrap()
            .contains("at most T = 2 servers collude")
    );
}

#[test]
fn no_result_or_a_wrong_one_is_status_1_and_writes_nothing() {
    let machine = Machine::new();
    let file = machine.path("out");
    for (options, cause) in [
        (
            "--mute 2",
            "loses 15 of the result's 16 symbols; -N 3 --silent 1",
        ),
        ("--corrupt 1", "nothing in the answers warns the user; -N 4"),
        (
            "-N 3 --silent 1 --mute 1,2",
            "only 1 of the 3 servers answered",
        ),
        ("-N 3 --silent 1 --corrupt 2", "the answers disagree"),
        (
            "-N 4 --lying 1 --corrupt 1,2,3",
            "more than B = 1 servers lied",
        ),
    ] {
        for action in ["run", "run --json", "export --format markdown"] {
            let (status, _, said) =
                outcome(&mut command(&format!("{action} {options} --output {file}")));
            assert!(status == 1 && said.contains(cause), "{options}: {said}");
            assert!(!std::fs::exists(&file).unwrap());
        }
    }
    for (options, cause) in [
        ("--mute 3", "no server 3"),
        ("--mute 1 --corrupt 1", "both"),
        ("--lying 1", "need 4 servers"),
    ] {
        assert!(refusal(&mut command(&format!("run {options}"))).contains(cause));
    }
}

#[test]
fn the_capacity_the_audit_and_a_handout_carry_t_u_and_b() {
    let figures: Value = plt("capacity -N 3 -K 4 -D 3 --colluding 2 --json")
        .parse()
        .unwrap();
    let rates = json!({ "compact": "3/5", "single-server": "1/2", "private-computation": "27/65", "one-shot": "1/3" });
    assert_eq!(
        (&figures["bound"], &figures["tight"], &figures["rates"]),
        (&json!("3/5"), &json!(true), &rates)
    );
    assert!(!plt("capacity -N 3 -K 4 -D 3").contains("NOT private"));
    assert!(plt("capacity -N 3 -K 4 -D 3 -L 2 --colluding 2").contains("not known to be tight"));
    assert_eq!(
        plt("capacity -N 1..6 -K 4 -D 3 --lying 1 --csv")
            .lines()
            .count(),
        4
    );
    assert!(refusal(&mut command("capacity -N 3 -K 4 -D 3 --lying 1")).contains("need 4 servers"));
    for (observers, bits) in [("1,3", 0.0), ("1,2,3", 2.0)] {
        let audit: Value = plt(&format!(
            "audit -N 3 --colluding 2 -D 3 --as {observers} --json"
        ))
        .parse()
        .unwrap();
        assert_eq!(audit["leaked_bits"], json!(bits));
    }
    let handout = plt("export --format markdown -N 5 --colluding 2 --lying 1 --corrupt 2");
    assert!(
        handout.contains("The repair") && handout.contains("B = 1"),
        "{handout}"
    );
}

#[test]
fn a_design_is_judged_on_every_t_servers_rows_together() {
    let machine = Machine::new();
    let path = machine.path("design.toml");
    let judge = |colluding: usize, [first, second]: [&str; 2]| {
        let tables = format!(
            "[[table]]\nwant = ['a']\nrows = {first}\n[[table]]\nwant = ['b']\nrows = {second}"
        );
        std::fs::write(&path, format!("format = 2\nservers = 3\ncolluding = {colluding}\nmessages = 2\nblock = 3\nshuffle = 'each'\n{tables}")).unwrap();
        let (_, verdicts, _) = outcome(&mut command(&format!("check --json {path}")));
        verdicts
            .pointer("/designs/0/leaked_bits")
            .or(verdicts.get("leaked_bits"))
            .unwrap()
            .clone()
    };
    // Servers 1 and 2 share a symbol of whichever letter is not wanted.
    let shared = [
        "[['a1','b1'], ['a2','b1'], ['a3','b2']]",
        "[['a1','b1'], ['a1','b2'], ['a2','b3']]",
    ];
    assert_eq!(judge(1, shared), json!([0.0, 0.0, 0.0]));
    assert_eq!(judge(2, shared), json!([1.0, 0.0, 0.0]));
    // Together they have the same rows, but each knows which are its own.
    assert_eq!(
        judge(3, ["[['a1'], ['b1'], []]", "[['b1'], ['a1'], []]"]),
        json!([1.0])
    );
}

#[test]
fn real_servers_may_lie_die_or_be_stale() {
    let machine = Machine::new();
    let (mut servers, mut addresses) = start(&machine, ["", "--lie", "", "", "", ""]);
    let options = "--colluding 2 --silent 1 --lying 1";
    assert_survived(ask(&machine, &addresses, options), &[], &[2]);
    servers[0].kill();
    assert_survived(ask(&machine, &addresses, options), &[1], &[2]);
    let log = machine.path("stale.log");
    let stale = machine.serve(&format!("--log {log}"));
    addresses[0] = stale.address.clone();
    assert_survived(ask(&machine, &addresses, options), &[1], &[2]);
    assert!(logged(&log).is_empty());
    servers[5].kill();
    let (status, _, said) = ask(&machine, &addresses, options);
    assert!(
        status == 1 && said.contains("the answers disagree"),
        "{said}"
    );
    servers[4].kill();
    let (status, _, said) = ask(&machine, &addresses, options);
    assert!(
        status == 1 && said.contains("only 3 of the 6 servers describe"),
        "{said}"
    );
}

#[test]
fn compact_and_private_computation_survive_a_real_liar_and_a_dead_server() {
    let machine = Machine::new();
    let (mut servers, addresses) = start(&machine, ["", "--lie", "", "", ""]);
    servers[0].kill();
    for scheme in ["compact", "private-computation"] {
        let options = format!("--silent 1 --lying 1 --scheme {scheme}");
        assert_survived(ask(&machine, &addresses, &options), &[1], &[2]);
    }
}

#[test]
fn liars_who_agree_on_a_false_description_get_no_query() {
    let machine = Machine::new();
    let (_servers, honest) = start(&machine, [""; 4]);
    let liars = machine.serve_two("");
    let addresses = [&liars.each_ref().map(|it| it.address.clone())[..], &honest].concat();
    assert_survived(ask(&machine, &addresses, "--lying 2"), &[1, 2], &[]);
}

#[cfg(unix)]
#[test]
fn a_stopped_server_is_not_waited_for() {
    let machine = Machine::new();
    let (servers, addresses) = start(&machine, [""; 3]);
    super::succeed(
        Command::new("sh").args(["-c", &format!("kill -STOP {}", servers[1].child.id())]),
    );
    let run = ask(&machine, &addresses, "--silent 1");
    assert!(run.2.contains("a second after the others"), "{}", run.2);
    assert_survived(run, &[2], &[]);
}

#[test]
fn a_late_server_still_gets_its_own_query_and_logs_carry_t() {
    let machine = Machine::new();
    let logs = [1, 2, 3, 4].map(|it| machine.path(&format!("{it}.log")));
    let options = logs.each_ref().map(|it| format!("--log {it}"));
    let (servers, mut addresses) = start(&machine, options.each_ref().map(String::as_str));
    // Its first description never arrives, and every other server's answer is slow.
    addresses[3] = servers[3]
        .behind_relay(|number| Some(Duration::from_secs(if number == 0 { 600 } else { 0 })));
    addresses[0] =
        servers[0].behind_relay(|number| Some(Duration::from_millis(number as u64 * 300)));
    assert_survived(
        ask(&machine, &addresses, "--colluding 2 --silent 1"),
        &[],
        &[],
    );
    assert!(
        logs.iter()
            .all(|log| logged(log).len() == 1 && logged(log)[0][4] == 2)
    );
    let leak = |count: usize| {
        let audit: Value = plt(&format!(
            "audit --json --view {}",
            logs[4 - count..].join(" --view ")
        ))
        .parse()
        .unwrap();
        audit["leaked_bits"].as_f64().unwrap()
    };
    assert!(leak(2) == 0.0 && leak(3) > 1.0);
}
