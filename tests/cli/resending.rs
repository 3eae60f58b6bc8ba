//! Sending a run again, to the same servers or to restarted ones, and what their logs then show.

use std::time::Duration;

use serde_json::{Value, json};

use super::servers::{Machine, Served, logged};
use super::{refusal, succeed};

fn logging(machine: &Machine, options: &str) -> ([String; 2], [Served; 2]) {
    let logs = [machine.path("a.log"), machine.path("b.log")];
    let servers = logs
        .each_ref()
        .map(|log| machine.serve(&format!("{options} --log {log}")));
    (logs, servers)
}

fn json_of(machine: &Machine, arguments: &str) -> Value {
    succeed(&mut machine.command(&format!("{arguments} --json")))
        .parse()
        .unwrap()
}

#[test]
fn a_failure_says_who_has_a_query_and_how_to_send_the_same_q() {
    let machine = Machine::new();
    let (logs, [first, second]) = logging(&machine, "");
    let fail = |options: &str| {
        let flaky = second.behind_relay(|it| (!(1..=3).contains(&it)).then_some(Duration::ZERO));
        let run = format!(
            "run {options} --connect {} --connect {flaky}",
            first.address
        );
        let error = String::from_utf8(machine.command(&run).output().unwrap().stderr).unwrap();
        assert!(error.contains("Server 1 has its query already."), "{error}");
        (run, error)
    };
    let (run, error) = fail("-D 2");
    let advice = error.split("repeat the command with ").nth(1).unwrap();
    succeed(&mut machine.command(&format!("{run} {advice}")));
    let queries = logged(&logs[0]);
    assert!(queries.len() == 2 && queries[0] != queries[1]);
    let audit = json_of(&machine, &format!("audit --view {} --runs 2", logs[0]));
    assert!(audit["alphas"][0].is_array() && audit["alphas"][0] == audit["alphas"][1]);
    // With V hidden, any new run is safe.
    assert!(!fail("--demand X1+X2").1.contains("--seed"));
}

#[test]
fn a_transfer_that_keeps_moving_outlasts_the_timeout() {
    let machine = Machine::new();
    let table = machine.path("long.csv");
    std::fs::write(&table, format!("a,b\n{}", "1,2\n".repeat(12_000))).unwrap();
    let [first, second] = machine.serve_two(&format!("--data {table}"));
    // The answer has 90 kB, and so takes over 4 s.
    let slow = second.behind_relay(|_| Some(Duration::from_millis(50)));
    let run = format!(
        "run --demand a+b --scheme one-shot --timeout 3 --connect {} --connect {slow}",
        first.address
    );
    assert_eq!(json_of(&machine, &run)["table"]["values"][0][11_999], "3");
}

#[test]
fn a_saved_run_sends_the_same_q_to_restarted_servers_and_other_slots() {
    let machine = Machine::new();
    let run = format!(
        "run --connect local -D 2 --scheme compact --seed {}",
        "5a".repeat(32)
    );
    let [before, after] = [(); 2].map(|()| {
        let _servers = machine.serve_two("-q 1000003");
        json_of(&machine, &run)["views"][0].take()
    });
    assert!(before["Q"].is_array() && before["Q"] == after["Q"] && before["rows"] != after["rows"]);
}

#[cfg(unix)]
#[test]
fn a_scenario_saved_from_a_connected_run_replays_it_in_one_process_and_never_on_the_servers() {
    use super::pty::{BINARY, Pty, command};
    use super::servers::{symbols, tag};

    for (held, demand) in [
        ("", "X1+2X3"),
        ("--data assets/people.csv", "height-weight"),
    ] {
        let machine = Machine::new();
        let (logs, servers) = logging(&machine, held);
        let [a, b] = servers.each_ref().map(|it| it.address.as_str());
        let saved = machine.path("saved.toml");
        let mut explorer = Pty::start(command(&[
            BINARY,
            "--connect",
            a,
            "--connect",
            b,
            "--demand",
            demand,
            "--scheme=one-shot",
        ]));
        explorer
            .expect("ready")
            .send("\x1b[F")
            .expect("has answered");
        explorer.send(&format!("w\x15{saved}\r")).expect("Wrote");
        assert!(
            std::fs::read_to_string(&saved)
                .unwrap()
                .starts_with("format = 5\n")
        );

        let local = json_of(&machine, &format!("run {saved} {held}"));
        succeed(&mut machine.command(&format!("run {saved} --connect local")));
        for (server, log) in logs.iter().enumerate() {
            let [first, again] = &logged(log)[..] else {
                panic!("{log}")
            };
            assert_ne!(tag(first), tag(again));
            // At q = 5 the noise would repeat once in 625 runs.
            if !held.is_empty() {
                let rows = local["views"][server]["rows"][0].as_array().unwrap();
                let replayed = rows.iter().map(|term| term[2].as_u64().unwrap());
                assert_eq!(Vec::from_iter(replayed), symbols(first));
                assert!(symbols(again).iter().all(|it| !symbols(first).contains(it)));
            }
        }
    }
}

#[test]
fn an_identity_keeps_the_address_and_a_pasted_text_names_the_servers() {
    let machine = Machine::new();
    let [identity, chat] = ["a.toml", "chat.txt"].map(|name| machine.path(name));
    let before = machine
        .serve(&format!("--identity {identity}"))
        .address
        .clone();
    #[cfg(unix)]
    let mode = {
        use std::os::unix::fs::PermissionsExt;
        let mode = || std::fs::metadata(&identity).unwrap().permissions().mode() & 0o777;
        assert_eq!(mode(), 0o600);
        std::fs::set_permissions(&identity, PermissionsExt::from_mode(0o644)).unwrap();
        mode
    };
    let [first, second] = [
        machine.serve(&format!("--identity {identity}")),
        machine.serve(""),
    ];
    assert_eq!(first.address, before);
    #[cfg(unix)]
    assert_eq!(mode(), 0o600);

    std::fs::write(
        &chat,
        format!("Ana: mine is {before}.\r\nBo: <{}>\r\n", second.address),
    )
    .unwrap();
    let run = json_of(&machine, &format!("run --connect {chat}"));
    assert_eq!(
        run["network"]["servers"],
        json!([first.place(), second.place()])
    );

    let message = refusal(&mut machine.command(&format!("serve --identity {chat}")));
    assert!(message.contains("is no server's identity"), "{message}");
}

#[test]
fn queries_of_one_run_are_known_by_their_content() {
    let machine = Machine::new();
    let (logs, servers) = logging(&machine, "");
    let [a, b] = servers.each_ref().map(|it| &it.address);
    let audit = |options: &str| json_of(&machine, &format!("audit --view {} {options}", logs[0]));
    let ask_both_ways = |options: &str| {
        for [first, second] in [[a, b], [b, a]] {
            succeed(&mut machine.command(&format!(
                "run {options} --connect {first} --connect {second}"
            )));
        }
    };
    for scheme in ["modified-grs", "compact", "private-computation", "one-shot"] {
        ask_both_ways(&format!("--scheme {scheme} --seed 5"));
        assert_eq!(
            [&audit("")["leaked_bits"], &audit("--runs 2")["leaked_bits"]],
            [2.0; 2],
            "{scheme}"
        );
    }
    // A secret seed gives the other order its own shuffle.
    ask_both_ways(&format!("--seed {}", "5a".repeat(32)));
    let together = audit("--runs 2");
    assert_eq!(together["leaked_bits"], 0.0);
    assert!(
        together["conclusion"]
            .as_str()
            .unwrap()
            .contains("shows only that the demand is the same")
    );
}

#[test]
fn the_audit_reports_what_earlier_runs_share_and_what_that_shows() {
    let machine = Machine::new();
    let (logs, _servers) = logging(&machine, "-q 1000003");
    let mut seeds = 1..;
    let mut ask = |demand: &str| {
        let seed = seeds.next().unwrap();
        succeed(&mut machine.command(&format!(
            "run --connect local --scheme compact --seed {seed} --demand {demand}"
        )));
    };
    let audit = |options: &str| json_of(&machine, &format!("audit --view {} {options}", logs[0]));
    let finds = |options: &str, words: &str, exposed: Value| {
        let shared = audit(options)["shared"][0].take();
        assert!(
            shared["finding"].as_str().unwrap().contains(words) && shared["exposed"] == exposed,
            "{shared}"
        );
        let report = audit(options);
        assert!(report["leaked_bits"].as_f64().unwrap() > 0.9, "{report}");
        let text = succeed(&mut machine.command(&format!("audit --view {} {options}", logs[0])));
        assert!(
            !text.contains(": 0 of") && !text.contains("equally well"),
            "{text}"
        );
    };
    let is_alone = |options: &str| {
        let conclusion = audit(options)["conclusion"].take();
        conclusion.as_str().unwrap().contains("for this run alone")
    };
    ask("X1+2X2+3X4");
    assert!(!is_alone(""));
    ask("17X1+5X3");
    assert_eq!(audit("")["shared"], json!([]));
    assert!(is_alone("") && is_alone("--run 1"));
    ask("X1+2X2+4X4");
    // Two of the four candidates have both X1 and X2.
    let report = audit("");
    assert!((report["leaked_bits"].as_f64().unwrap() - 1.0).abs() < 1e-9);
    assert_eq!(report["at_least"], true);
    finds("", "run 1 have equal α at {1,2}", json!([1, 2]));
    finds("--run 1,3", "run 1 have equal α at {1,2}", json!([1, 2]));
    ask("7X1+14X2+28X4");
    finds("", "run 3 have proportional α at {1,2,4}", json!([1, 2, 4]));

    for _ in 0..2 {
        ask("X1+X2+X3 --demand X1+2X2+3X3");
    }
    finds("", "equal ω at {1,2,3}", json!([1, 2, 3]));
    let text = succeed(&mut machine.command(&format!("audit --view {} --runs 2", logs[0])));
    assert!(
        text.contains("changed: {4}\n") && text.contains("an ω that changed is outside W"),
        "{text}"
    );
}

#[test]
fn no_sentence_calls_a_run_private_if_its_secrets_are_fixed() {
    let machine = Machine::new();
    let pinned = machine.path("pinned.toml");
    std::fs::write(
        &pinned,
        "format = 2\nservers = 2\nmessages = 4\ndemand = 'X1+X2+X3'\npinned.masks = [2]",
    )
    .unwrap();
    for command in [
        "run",
        "run --json",
        "audit --as 1",
        "audit --as 1 --json",
        "export --format markdown",
    ] {
        let fresh = succeed(&mut machine.command(&format!("{command} -D 2")));
        assert!(fresh.contains(" private if"), "{command}");
        for fixed in ["", "--seed 7", "-D 2 --seed 7 --hide-coefficients", &pinned] {
            let text = succeed(&mut machine.command(&format!("{command} {fixed}")));
            assert!(
                text.contains("For study only") && !text.contains(" private if"),
                "{command} {fixed}"
            );
        }
    }
}
