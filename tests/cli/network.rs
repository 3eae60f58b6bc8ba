//! `plt serve`, `plt run --connect` and `plt audit --view`, each in a process of its own.

use std::net::TcpListener;
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};

use super::servers::{Machine, Served};
use super::{plt, refusal, scheme_names, succeed};

const PEOPLE: &str = "--data assets/people.csv";

fn json_of(command: &mut Command) -> Value {
    succeed(command).parse().unwrap()
}

/// The one line in which a run fails.
fn failure(command: &mut Command) -> String {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    let stderr = String::from_utf8(stderr).unwrap();
    let errors: Vec<&str> = stderr
        .lines()
        .filter(|it| it.starts_with("error: "))
        .collect();
    assert!(
        matches!(status.code(), Some(1 | 2)) && stdout.is_empty() && errors.len() == 1,
        "{stderr}"
    );
    errors[0].into()
}

fn warnings(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn every_scheme_gives_the_result_and_the_views_of_the_local_run() {
    let machine = Machine::new();
    let _servers = machine.serve_two(PEOPLE);
    for scheme in scheme_names() {
        let run = format!("run --scheme {scheme} --demand 0.5*height-2*weight --seed 4 --json");
        let remote = json_of(&mut machine.command(&format!("{run} --connect local")));
        let local: Value = plt(&format!("{run} {PEOPLE}")).parse().unwrap();
        for field in ["result", "table", "views", "uploaded", "downloaded", "rate"] {
            assert_eq!(remote[field], local[field], "{scheme}: {field}");
        }
        assert!(remote["database"].is_null() && !local["database"].is_null());
        let bytes = |field: &str| remote["network"]["bytes"][field].as_f64().unwrap();
        let ideal = local["downloaded"].as_f64().unwrap() * 61.0 / 8.0;
        assert!((ideal..ideal + 150.0).contains(&bytes("answers")));
        assert!(bytes("sent") > bytes("queries") && bytes("received") > bytes("answers"));
    }
}

#[test]
fn the_servers_give_n_k_and_q_and_the_user_has_no_database() {
    let machine = Machine::new();
    let example: Value = plt("run --json").parse().unwrap();
    let mut servers = Vec::from(machine.serve_two(""));
    for count in [2, 3] {
        let remote = json_of(&mut machine.command("run --connect local --json"));
        assert_eq!(
            (&remote["servers"], &remote["result"]),
            (&json!(count), &example["result"])
        );
        assert_eq!(
            remote["seed"].as_str().unwrap().len(),
            64,
            "the seed is secret"
        );
        servers.push(machine.serve("--listen 127.0.0.1:0"));
    }
    servers[0].kill();
    let text = succeed(&mut machine.command("run --connect local -D 2"));
    assert!(
        text.contains("N=3 K=4") && text.contains("not checked"),
        "{text}"
    );
    assert!(servers[1].line().starts_with("200 info"));
    assert!(
        servers[1]
            .line()
            .starts_with("200 query: modified-grs N=2 K=4 D=3 L=1 as server 2, 12 rows")
    );
    for (options, cause) in [
        ("-N 2", "3 servers"),
        ("-K 5", "K = 4"),
        ("-q 7", "q = 5"),
        (PEOPLE, "plt serve"),
        ("--want 1 --have 2", "hold none"),
    ] {
        let message = refusal(&mut machine.command(&format!("run --connect local {options}")));
        assert!(message.contains(cause), "{message}");
    }
    servers.clear();
    assert!(refusal(&mut machine.command("run --connect local")).contains("no server"));
}

#[test]
fn each_fault_is_named_in_one_line_and_nothing_is_written() {
    let machine = Machine::new();
    let ([good, other], stale) = (machine.serve_two(""), machine.serve(PEOPLE));
    let mute = TcpListener::bind("127.0.0.1:0").unwrap();
    let closed = TcpListener::bind("127.0.0.1:0")
        .unwrap()
        .local_addr()
        .unwrap();
    let at = |place: String| other.address.replace(other.place(), &place);
    let (path, fingerprint) = other.address.split_once('#').unwrap();
    let output = machine.path("result.csv");
    std::fs::write(&output, "old").unwrap();
    for (second, cause) in [
        (at(closed.to_string()), "is down"),
        (
            at(mute.local_addr().unwrap().to_string()),
            "did not respond within 2 s",
        ),
        (stale.address.clone(), "different database"),
        (
            format!(
                "https://{}/0000-0000-0000-0000#{fingerprint}",
                other.place()
            ),
            "refused the key",
        ),
        (
            format!("{path}#0000-0000-0000-0000"),
            "does not match the fingerprint",
        ),
        (
            good.address.replace("127.0.0.1", "localhost"),
            "same server",
        ),
        (path.into(), "no fingerprint"),
    ] {
        let first = &good.address;
        let run = format!("run --connect {first} --connect {second} --timeout 2 --output {output}");
        let message = failure(&mut machine.command(&run));
        assert!(
            message.contains(cause) && message.contains("; "),
            "{message}"
        );
        assert!(
            message.contains("server 2") || message.contains("and 2"),
            "{message}"
        );
        assert_eq!(std::fs::read_to_string(&output).unwrap(), "old");
    }
}

/// Passes bytes between the client and the server, and kills the server a little way into a reply
/// that is longer than `after` bytes.
fn kill_in_mid_answer(mut server: Served, after: u64) -> String {
    use std::io::{Read, copy};
    use std::net::{Shutdown, TcpStream};

    let relay = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = server
        .address
        .replace(server.place(), &relay.local_addr().unwrap().to_string());
    std::thread::spawn(move || {
        for client in relay.incoming().take(2).map(Result::unwrap) {
            let upstream = TcpStream::connect(server.place()).unwrap();
            let (mut from, mut to) = (client.try_clone().unwrap(), upstream.try_clone().unwrap());
            std::thread::spawn(move || copy(&mut from, &mut to));
            if copy(&mut upstream.take(after), &mut &client).unwrap() == after {
                server.kill();
            }
            let _ = client.shutdown(Shutdown::Both);
        }
    });
    address
}

#[test]
fn a_server_killed_in_mid_answer_leaves_no_result() {
    let machine = Machine::new();
    let (table, output) = (machine.path("long.csv"), machine.path("result.csv"));
    std::fs::write(&table, format!("a,b,c\n{}", "1,2,3\n".repeat(5000))).unwrap();
    let [first, second] = machine.serve_two(&format!("--data {table}"));
    let (first, second) = (&first.address, kill_in_mid_answer(second, 20_000));
    let run = format!("run --connect {first} --connect {second} --demand a+b --output {output}");
    let message = failure(&mut machine.command(&run));
    assert!(
        message.contains("server 2") && message.contains("broke off"),
        "{message}"
    );
    assert!(!std::fs::exists(output).unwrap());
    assert_eq!(
        machine.command(&run).output().unwrap().status.code(),
        Some(1),
        "it is no bad input"
    );
}

#[test]
fn nothing_that_is_fetched_depends_on_the_demand_or_goes_through_a_proxy() {
    let machine = Machine::new();
    let table = machine.path("gaps.csv");
    std::fs::write(&table, "a,b,c\n1,,3\n4,5,6\n7,NA,9\n").unwrap();
    let [mut server, _other] = machine.serve_two(&format!("--data {table}"));
    let proxy = TcpListener::bind("127.0.0.1:0").unwrap();
    let seen = [
        ("a+c", json!(["4", "10", "16"])),
        ("a+b", json!([null, "9", null])),
    ]
    .map(|(demand, values)| {
        let mut run = machine.command(&format!("run --connect local --json --demand {demand}"));
        for variable in ["https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY"] {
            run.env(variable, format!("http://{}", proxy.local_addr().unwrap()));
        }
        assert_eq!(json_of(&mut run)["table"]["values"][0], values);
        let (info, query) = (server.line(), server.line());
        (info, query.rsplit_once(',').unwrap().0.to_owned())
    });
    assert_eq!(seen[0], seen[1]);
    proxy.set_nonblocking(true).unwrap();
    assert!(proxy.accept().is_err());
}

#[test]
fn the_user_is_warned_before_anything_is_sent() {
    let machine = Machine::new();
    let [first, _second] = machine.serve_two("");
    let run =
        |options: &str| warnings(&mut machine.command(&format!("run --connect local {options}")));
    for named in ["", "--demand X1+X2 --scheme compact"] {
        let said = run(named);
        assert!(
            said.lines().count() == 1 && said.contains("or a related one twice"),
            "{said}"
        );
    }
    for safe in ["--hide-coefficients", "--demand 2X1+X2+X3", "-D 2"] {
        assert_eq!(run(safe), "");
    }
    assert!(run("--hide-coefficients --seed 5").contains("seed is a number"));
    assert!(run("assets/examples/three-servers.toml").contains("the scenario has N = 3"));
    let alone = format!("run --connect {}", first.address);
    assert!(warnings(&mut machine.command(&alone)).contains("N = 1"));
    for (run, trusts) in [
        (&*alone, true),
        (
            "run --connect local --colluding 2 --hide-coefficients",
            true,
        ),
        ("run --connect local", false),
        ("run -N 1", false),
    ] {
        let privacy = json_of(&mut machine.command(&format!("{run} --json")))["privacy"].take();
        let says_so = privacy.as_str().unwrap().contains("trusts the description");
        assert_eq!(says_so, trusts, "{run}");
    }
}

#[test]
fn curl_can_play_the_user() {
    let curl = |arguments: &[&str]| {
        let mut curl = Command::new("curl");
        curl.args(["-q", "-sk", "--noproxy", "*"])
            .args(arguments)
            .stdin(Stdio::null());
        json_of(&mut curl)
    };
    let found = Command::new("curl").arg("--version").output();
    found.expect("this test needs curl; install it");
    let machine = Machine::new();
    let mut server = machine.serve("");
    let info = curl(&[&server.url("info")]);
    assert_eq!(
        [&info["field"], &info["messages"], &info["length"]],
        [5, 4, 16]
    );
    let query = r#"{"field":5,"block_length":1,"functions":[[0,1,0,0]],"rows":[[[1,1,1]]]}"#;
    let answer = curl(&[
        "-H",
        "content-type: application/json",
        "-d",
        query,
        &server.url("query"),
    ]);
    let example: Value = plt("run --json").parse().unwrap();
    assert_eq!(
        answer,
        json!({ "rows": 1, "symbols": example["database"][1] })
    );
    assert!([server.line(), server.line()][1].starts_with("200 query: plain, 1 row"));
}

#[test]
fn logs_alone_give_the_audit_of_the_local_run() {
    let machine = Machine::new();
    let logs = [machine.path("a.log"), machine.path("b.log")];
    let _servers = logs
        .each_ref()
        .map(|log| machine.serve(&format!("--log {log}")));
    let (a, both) = (
        format!("--view {}", logs[0]),
        format!("--view {} --view {}", logs[1], logs[0]),
    );
    assert!(refusal(&mut machine.command(&format!("audit {a}"))).contains("no query"));
    for scheme in scheme_names() {
        let options = format!("--scheme {scheme} -q 5 --demand X1+2X3 --seed 9 --json");
        succeed(&mut machine.command(&format!("run --connect local {options}")));
        for (views, observers) in [(&a, "1"), (&both, "1,2")] {
            let logged = json_of(&mut machine.command(&format!("audit {views} --json")));
            let local: Value = plt(&format!("audit --as {observers} {options}"))
                .parse()
                .unwrap();
            assert_eq!(
                logged["posterior"], local["posterior"],
                "{scheme} as {observers}"
            );
        }
    }
    for seed in [1, 2, 2] {
        succeed(&mut machine.command(&format!(
            "run --connect local --demand X1+2X3 --scheme compact --seed {seed}"
        )));
    }
    let audit = |runs: &str| machine.command(&format!("audit {a} --json {runs}"));
    assert_eq!(
        json_of(&mut audit("--runs 2"))["leaked_bits"],
        0.0,
        "a resent run counts once"
    );
    assert!(
        json_of(&mut audit("--runs 3"))["leaked_bits"]
            .as_f64()
            .unwrap()
            > 0.0
    );
    assert!(refusal(&mut audit("--run 2,7")).contains("same scheme"));
    assert!(refusal(&mut audit("-N 3")).contains("its own setting"));
    assert!(refusal(&mut audit("--run 99")).contains("1 to 9"));
}

#[test]
fn a_server_says_why_it_cannot_start() {
    let machine = Machine::new();
    let running = machine.serve("");
    for (options, cause) in [
        (format!("--listen {}", running.place()), "in use"),
        ("--listen 127.0.0.1:99999".into(), "HOST:PORT"),
        ("--log assets/people.csv".into(), "not a server's log"),
        (format!("{PEOPLE} --round 2"), "--round"),
        (format!("{PEOPLE} --keep nom"), "no column is called"),
    ] {
        let message = refusal(&mut machine.command(&format!("serve {options}")));
        assert!(message.contains(cause), "{message}");
    }
}
