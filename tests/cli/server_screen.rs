//! A server's screen and a connected explorer, each in a pseudo-terminal.

use super::pty::{self, BINARY, Pty};
use super::servers::Machine;
use super::succeed;

const RIGHT: &str = "\x1b[C";
const END: &str = "\x1b[F";

fn open(machine: &Machine, arguments: &[&str]) -> Pty {
    let mut command = pty::command(&[&[BINARY], arguments].concat());
    command.env("XDG_RUNTIME_DIR", machine.0.path());
    Pty::start(command)
}

#[test]
fn a_server_shows_each_query_and_catches_a_demand_that_is_asked_twice() {
    let machine = Machine::new();
    let mut screen = open(&machine, &["serve"]);
    screen
        .expect("https://127.0.0.1:")
        .expect("4 messages of 16 symbols mod 5")
        .expect("Waiting");
    let _other = machine.serve("");
    let ask = |seed: u32| {
        succeed(&mut machine.command(&format!(
            "run --connect local --demand X1+2X3 --scheme compact --seed {seed}"
        )))
    };
    ask(1);
    screen
        .expect("SERVER 1")
        .expect("query 1/1")
        .expect("bytes")
        .expect("0 of 2.58 bits leaked");
    screen.send("m").expect("is marked");
    ask(2);
    screen.expect("query 2/2").expect("W with query 1: ");
    screen.send("a").expect("over 2 runs").expect("ruled out");
    screen.send("q");
    assert!(screen.child.wait().unwrap().success());
    assert!(
        succeed(&mut machine.command("run --connect local")).contains("N=1 "),
        "it is no longer listed"
    );
}

#[test]
fn the_explorer_sends_when_it_steps_to_the_sending() {
    let machine = Machine::new();
    let mut server = open(&machine, &["serve"]);
    server.expect("Waiting");
    let _other = machine.serve("");
    let mut user = open(&machine, &["--connect", "local"]);
    user.expect("2 real servers")
        .expect("ready")
        .send(&RIGHT.repeat(5))
        .expect("stop 6/");
    server.expect("200 info").expect("0 answered");
    user.send(END).expect("has answered");
    server.expect("query 1/1");
}
