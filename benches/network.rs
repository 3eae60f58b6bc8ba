//! Real servers on the loopback: one small run, one large, a crowd, a stalled client, and rest.

#[expect(dead_code, reason = "the other benchmarks use the rest")]
mod common;
#[path = "common/csv.rs"]
mod csv;
#[path = "../tests/cli/servers.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod servers;

use std::io::{self, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use common::{median, report};
use servers::{Machine, Served};

const CROWD: usize = 60;
const REST: Duration = Duration::from_secs(3);

fn start(machine: &Machine, arguments: &str) -> Child {
    let mut command = machine.command(arguments);
    let quiet = command.stdout(Stdio::null()).stderr(Stdio::null());
    quiet.spawn().expect("plt starts")
}

fn succeeds(mut child: Child) -> bool {
    child.wait().is_ok_and(|status| status.success())
}

fn milliseconds(machine: &Machine, arguments: &str) -> f64 {
    let before = Instant::now();
    assert!(succeeds(start(machine, arguments)), "{arguments}");
    before.elapsed().as_secs_f64() * 1e3
}

/// The milliseconds for which a server's threads have run, where the system tells.
fn cpu_time(server: &Served) -> Option<f64> {
    let threads = std::fs::read_dir(format!("/proc/{}/task", server.child.id())).ok()?;
    let nanoseconds = threads.map(|thread| {
        let figures = std::fs::read_to_string(thread.ok()?.path().join("schedstat")).ok()?;
        figures.split(' ').next()?.parse::<f64>().ok()
    });
    Some(nanoseconds.sum::<Option<f64>>()? / 1e6)
}

fn example() -> io::Result<()> {
    let machine = Machine::new();
    let servers = machine.serve_two("");
    let before = cpu_time(&servers[0]);
    std::thread::sleep(REST);
    if let Some((before, after)) = before.zip(cpu_time(&servers[0])) {
        report(
            "CPU time of an idle server in 3 s",
            after - before,
            "ms",
            1.0,
        );
    }
    let run = "run --connect local";
    let typical = || median((0..21).map(|_| milliseconds(&machine, run)).collect());
    report("Example 1, from start to exit", typical(), "ms", 50.0);
    let mut stalled: Vec<TcpStream> = Vec::new();
    for server in servers.iter().cycle().take(2 * CROWD) {
        let mut stream = TcpStream::connect(server.place())?;
        // The first bytes of a handshake, and never the rest.
        stream.write_all(&[0x16, 3, 1, 2, 0])?;
        stalled.push(stream);
    }
    report("the same, beside 60 stalled clients", typical(), "ms", 50.0);
    drop(stalled);
    let before = Instant::now();
    let crowd: Vec<Child> = (0..CROWD).map(|_| start(&machine, run)).collect();
    let failures = crowd.into_iter().map(succeeds).filter(|ok| !ok).count();
    let what = format!("failures of 60 clients at once ({:.2?})", before.elapsed());
    report(&what, failures as f64, "", 0.0);
    Ok(())
}

fn table() -> io::Result<()> {
    let machine = Machine::new();
    let [input, here, there] = ["in.csv", "here.csv", "there.csv"].map(|it| machine.path(it));
    csv::write_table(&input, 1_000_000, 20, Some(2))?;
    let _servers = machine.serve_two(&format!("--data {input}"));
    let run = "run --demand 0.5*c1-2*c7 --demand c3+c8 --output";
    let both = |_: usize| {
        (
            milliseconds(&machine, &format!("{run} {here} --data {input}")),
            milliseconds(&machine, &format!("{run} {there} --connect local")),
        )
    };
    let (local, served): (Vec<f64>, Vec<f64>) = (0..5).map(both).unzip();
    assert!(std::fs::read(here)? == std::fs::read(there)?);
    let what = "1,000,000 × 20, served; the target is the local run";
    report(what, median(served), "ms", median(local).round());
    Ok(())
}

/// Five servers with T = 2 and B = 1: all honest, with a liar, and with one stopped.
fn faults() -> io::Result<()> {
    let machine = Machine::new();
    let [input, output] = ["in.csv", "out.csv"].map(|it| machine.path(it));
    csv::write_table(&input, 1_000_000, 20, Some(2))?;
    let servers =
        ["", "--lie", "", "", "", ""].map(|it| machine.serve(&format!("--data {input} {it}")));
    let run = |first: usize| {
        let addresses: Vec<&str> = [first, 2, 3, 4, 5].map(|it| &*servers[it].address).into();
        let options = format!(
            "--colluding 2 --lying 1 --output {output} --connect {}",
            addresses.join(" --connect ")
        );
        let time = milliseconds(
            &machine,
            &format!("run --demand 0.5*c1-2*c7 --demand c3+c8 {options}"),
        );
        (time, std::fs::read(&output).expect("it wrote a result"))
    };
    let truth = run(0).1;
    let time = |first: usize| {
        let (time, result) = run(first);
        assert!(result == truth);
        time
    };
    let (honest, lying): (Vec<f64>, Vec<f64>) = (0..5).map(|_| (time(0), time(1))).unzip();
    let honest = median(honest);
    report(
        &format!("a liar, over the honest {honest:.0} ms"),
        median(lying) / honest,
        "×",
        1.25,
    );
    if cfg!(unix) {
        let stop = format!("kill -STOP {}", servers[0].child.id());
        std::process::Command::new("sh")
            .args(["-c", &stop])
            .status()?;
        report(
            "what a stopped server adds",
            median((0..5).map(|_| time(0)).collect()) - honest,
            "ms",
            2000.0,
        );
    }
    Ok(())
}

fn main() -> io::Result<()> {
    example()?;
    table()?;
    faults()
}
