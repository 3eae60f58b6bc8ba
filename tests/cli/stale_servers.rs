//! Real servers that hold old data, or that have stopped.

use std::time::Duration;

use serde_json::{Value, json};

use super::servers::{Machine, Served, logged};

/// Serves a table whose only result is `value`.
fn serve(machine: &Machine, value: u32, options: &str) -> Served {
    let path = machine.path(&format!("{value}.csv"));
    std::fs::write(&path, format!("a,b\n{value},0\n")).unwrap();
    machine.serve(&format!("--data {path} {options}"))
}

const OLD: u32 = 1;
const NEW: u32 = 2;

/// The status, the JSON if there is any, and the diagnostics.
fn ask(machine: &Machine, addresses: &[String], options: &str) -> (i32, Value, String) {
    let servers = addresses.join(" --connect ");
    let run = format!("run --json --demand a {options} --connect {servers}");
    let output = machine.command(&run).output().unwrap();
    let json = serde_json::from_slice(&output.stdout).unwrap_or_default();
    let said = String::from_utf8(output.stderr).unwrap();
    (output.status.code().unwrap(), json, said)
}

fn addresses(servers: &[Served]) -> Vec<String> {
    servers.iter().map(|it| it.address.clone()).collect()
}

/// The diagnostics of a run that must give `value`.
#[track_caller]
fn gives(value: u32, (status, run, said): (i32, Value, String)) -> String {
    let result = (status, &run["table"]["values"]);
    assert_eq!(result, (0, &json!([[value.to_string()]])), "{said}");
    said
}

/// The diagnostics of a run that must give no result.
#[track_caller]
fn fails((status, run, said): (i32, Value, String)) -> String {
    assert_eq!((status, run), (1, Value::Null), "{said}");
    said
}

#[test]
fn two_old_servers_and_two_new_give_no_result_and_neither_is_blamed() {
    let machine = Machine::new();
    let log = machine.path("old.log");
    let servers = [
        (OLD, &*format!("--log {log}")),
        (OLD, ""),
        (NEW, ""),
        (NEW, ""),
    ]
    .map(|(value, options)| serve(&machine, value, options));
    let said = fails(ask(&machine, &addresses(&servers), "--silent 2"));
    assert!(logged(&log).is_empty());
    for first in [0, 2] {
        let (_, run, _) = ask(&machine, &addresses(&servers[first..first + 2]), "");
        let version = format!(
            "server {} ({}) and server {} ({}) has digest {}",
            first + 1,
            servers[first].place(),
            first + 2,
            servers[first + 1].place(),
            &run["network"]["digest"].as_str().unwrap()[..8]
        );
        assert!(said.contains(&version), "{said}");
    }
    assert!(
        !said.contains("stale") && !said.contains("--silent"),
        "{said}"
    );
}

#[test]
fn two_quick_old_servers_do_not_beat_three_slower_new_ones() {
    let machine = Machine::new();
    let servers = [OLD, OLD, NEW, NEW, NEW].map(|value| serve(&machine, value, ""));
    let mut addresses = addresses(&servers);
    for slow in 2..5 {
        addresses[slow] = servers[slow].after_delay(|_| Duration::from_millis(350));
    }
    let said = gives(NEW, ask(&machine, &addresses, "--silent 3"));
    assert_eq!(
        said.matches("holds a different database").count(),
        2,
        "{said}"
    );
    assert!(!said.contains("old data"), "{said}");
}

#[test]
fn new_data_that_shows_only_at_the_sending_still_stops_the_old_result() {
    let machine = Machine::new();
    let servers = [OLD, OLD, NEW, NEW].map(|value| serve(&machine, value, ""));
    let mut addresses = addresses(&servers);
    for late in 2..4 {
        let first_never_comes = |number| Duration::from_secs(if number == 0 { 600 } else { 0 });
        addresses[late] = servers[late].after_delay(first_never_comes);
    }
    let said = fails(ask(&machine, &addresses, "--silent 2"));
    assert!(said.contains("hold different databases"), "{said}");
}

#[test]
fn a_result_from_half_of_the_servers_comes_with_a_note() {
    let machine = Machine::new();
    let mut servers = [OLD, OLD, OLD, NEW].map(|value| serve(&machine, value, ""));
    let addresses = addresses(&servers);
    assert!(!gives(OLD, ask(&machine, &addresses, "--silent 2")).contains("old data"));
    servers[2].kill();
    // One server that differs is enough, since none may lie.
    fails(ask(&machine, &addresses, "--silent 2"));
    servers[3].kill();
    let said = gives(OLD, ask(&machine, &addresses, "--silent 2"));
    assert!(said.contains("note: only 2 of the 4 servers"), "{said}");
    assert!(said.contains("old data cannot be ruled out"), "{said}");
}

#[test]
fn a_description_that_only_as_many_give_as_may_lie_counts_as_silent() {
    let machine = Machine::new();
    let mut servers = [NEW, NEW, NEW, OLD, NEW, NEW].map(|value| serve(&machine, value, ""));
    servers[4..].iter_mut().for_each(Served::kill);
    let said = gives(
        NEW,
        ask(&machine, &addresses(&servers), "--silent 2 --lying 1"),
    );
    assert!(said.contains("old data cannot be ruled out"), "{said}");
}

#[test]
fn a_local_server_that_has_stopped_counts_as_silent() {
    let machine = Machine::new();
    let mut servers = [NEW; 3].map(|value| serve(&machine, value, ""));
    servers[1].kill();
    let (local, saved) = (["local".into()], machine.path("saved.toml"));
    let text = "format = 3\nservers = 3\nsilent = 1\nmessages = 2\ndemand = 'X1'";
    std::fs::write(&saved, text).unwrap();
    for options in ["-N 3 --silent 1", &saved] {
        let outcome = ask(&machine, &local, options);
        assert_eq!(outcome.1["silent_servers"], json!([3]));
        assert!(gives(NEW, outcome).contains("warning: server 3 (missing)"));
    }
    for (options, advice) in [("-N 3", "add --silent 1"), ("--silent 1", "add -N 3")] {
        let (status, _, said) = ask(&machine, &local, options);
        assert!(status == 2 && said.contains(advice), "{said}");
    }
    assert!(fails(ask(&machine, &local, "-N 4 --silent 1")).contains("use --silent 2."));
    gives(NEW, ask(&machine, &local, "-N 4 --silent 2"));
}

#[test]
fn a_failure_names_every_failed_server_and_options_that_work() {
    for (down, liars, options, advice) in [
        (2, 1, "--silent 1 --lying 1", "--silent 2 --lying 1"),
        (0, 1, "--silent 1", "--silent 0 --lying 1"),
        (0, 2, "--silent 1 --lying 1", "--silent 0 --lying 2"),
        (3, 0, "--lying 1", "--silent 2 --lying 1"),
        (2, 0, "", "--silent 2"),
    ] {
        let machine = Machine::new();
        let options_of = |server| if server >= 6 - liars { "--lie" } else { "" };
        let mut servers = [0, 1, 2, 3, 4, 5].map(|it| serve(&machine, NEW, options_of(it)));
        servers[..down].iter_mut().for_each(Served::kill);
        let said = fails(ask(&machine, &addresses(&servers), options));
        let error = said.lines().last().unwrap();
        for (server, served) in servers.iter().enumerate() {
            let name = format!("erver {} ({})", server + 1, served.place());
            assert_eq!(error.contains(&name), server < down, "{error}");
        }
        assert!(error.contains(&format!("use {advice}.")), "{error}");
        gives(NEW, ask(&machine, &addresses(&servers), advice));
    }
}

#[test]
fn advice_that_needs_a_larger_field_says_how_to_get_one() {
    let machine = Machine::new();
    let ask = |field: u64, options: &str| {
        let mut servers = [(); 6].map(|()| machine.serve(&format!("-q {field}")));
        servers[0].kill();
        let servers = addresses(&servers).join(" --connect ");
        let output = machine
            .command(&format!("run {options} --connect {servers}"))
            .output();
        let output = output.unwrap();
        (
            output.status.code(),
            String::from_utf8(output.stderr).unwrap(),
        )
    };
    for (options, advice) in [
        ("", "use --silent 1, and restart"),
        ("--silent 1", "; restart"),
    ] {
        let (_, said) = ask(5, options);
        assert!(
            said.contains(&format!("{advice} the servers with plt serve -q 7")),
            "{said}"
        );
    }
    assert_eq!(ask(7, "--silent 1").0, Some(0));
}
