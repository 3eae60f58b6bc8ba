//! `--output`: files, links and streams, and writes that fail or are interrupted.

use std::fs;
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, Stdio};

use rustix::process::{Pid, Signal, kill_process};

use crate::pty::{self, BINARY, Pty};
use crate::{command, plt, refusal};

const WRITERS: [&str; 2] = ["run", "export --format markdown"];

/// In the script, `plt` is the binary.
fn shell(folder: &Path, script: &str) -> Command {
    let mut shell = Command::new("/bin/sh");
    shell
        .args(["-c", &script.replace("plt ", "\"$0\" "), BINARY])
        .current_dir(folder)
        .stdin(Stdio::null());
    shell
}

fn names(folder: &Path) -> Vec<String> {
    let entries = folder.read_dir().unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

/// What the command writes to a plain file.
fn written(writer: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    plt(&format!(
        "{writer} --output {}/out",
        folder.path().display()
    ));
    fs::read_to_string(folder.path().join("out")).unwrap()
}

#[test]
fn a_stream_is_added_to_and_never_replaced() {
    for writer in WRITERS {
        let expected = format!("precious\n{}", written(writer));
        for output in [
            "/dev/stdout >>log",
            "/dev/stderr 2>>log",
            "/dev/fd/3 3>>log",
            "link >>log",
            "- >>log",
        ] {
            let folder = tempfile::tempdir().unwrap();
            symlink("/dev/stdout", folder.path().join("link")).unwrap();
            let script = format!("echo precious >log; plt {writer} --output {output}");
            crate::succeed(&mut shell(folder.path(), &script));
            let log = fs::read_to_string(folder.path().join("log")).unwrap();
            assert!(log.starts_with(&expected), "{script}: {log}");
            assert_eq!(names(folder.path()), ["link", "log"]);
        }
    }
}

#[test]
fn a_dash_puts_the_result_alone_on_standard_output() {
    for writer in WRITERS {
        assert_eq!(plt(&format!("{writer} --output -")), written(writer));
    }
    let summary = command("run --output -").output().unwrap().stderr;
    assert!(
        String::from_utf8(summary)
            .unwrap()
            .contains("16 rows to standard output")
    );
    assert!(refusal(&mut command("run --json --output -")).contains("both want standard output"));
}

#[test]
fn a_link_is_followed_even_if_it_dangles() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::create_dir(at("sub")).unwrap();
    for (link, target) in [
        ("first", "sub/second"),
        ("sub/second", "out"),
        ("loop", "loop"),
        ("lost", "no/out"),
    ] {
        symlink(target, at(link)).unwrap();
    }
    for writer in WRITERS {
        crate::succeed(&mut shell(
            folder.path(),
            &format!("plt {writer} --output first"),
        ));
        assert!(at("first").is_symlink() && at("sub/second").is_symlink());
        assert_eq!(fs::read_to_string(at("sub/out")).unwrap(), written(writer));
    }
    assert!(refusal(&mut shell(folder.path(), "plt run --output loop")).contains("circle"));
    assert!(refusal(&mut shell(folder.path(), "plt run --output lost")).contains("does not exist"));
}

#[test]
fn a_failed_write_exits_1_and_keeps_the_old_file() {
    for (writer, obstacle) in itertools::iproduct!(WRITERS, ["chmod a-w out", "ulimit -f 0"]) {
        let folder = tempfile::tempdir().unwrap();
        let script = format!("echo old >out; {obstacle}; exec plt {writer} --output out");
        let output = shell(folder.path(), &script).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{script}");
        assert!(
            String::from_utf8(output.stderr)
                .unwrap()
                .contains("cannot write out")
        );
        assert_eq!(
            fs::read_to_string(folder.path().join("out")).unwrap(),
            "old\n"
        );
        assert_eq!(names(folder.path()), ["out"]);
    }
}

/// Its result takes a while to write.
const LONG_RUN: &str = "-N 1 --data in.csv --demand 0.5*a --demand 0.5*b";

fn long_table() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("in.csv"),
        "a,b\n".to_string() + &"1,3\n".repeat(200_000),
    )
    .unwrap();
    folder
}

fn await_draft(folder: &Path) {
    let start = std::time::Instant::now();
    while names(folder).len() == 1 {
        assert!(start.elapsed() < pty::PATIENCE);
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
}

/// Whether the write was cut off. It may win the race, but then it is whole.
fn left_no_draft(folder: &Path) -> bool {
    let result = fs::read_to_string(folder.join("result.csv"));
    if let Ok(result) = &result {
        assert_eq!(result.lines().count(), 200_001);
        fs::remove_file(folder.join("result.csv")).unwrap();
    }
    assert_eq!(names(folder), ["in.csv"]);
    result.is_err()
}

/// A try that the write wins shows nothing, so there are more.
#[track_caller]
fn until_cut_off(mut attempt: impl FnMut() -> bool) {
    assert!((0..30).any(|_| attempt()), "the write always won");
}

#[test]
fn a_signal_during_a_write_leaves_no_draft() {
    let folder = long_table();
    let interrupted = |trap: &str, signal: Signal| {
        let script =
            format!("set -f; {trap} exec plt run {LONG_RUN} --output result.csv >/dev/null");
        let mut child = shell(folder.path(), &script).spawn().unwrap();
        await_draft(folder.path());
        kill_process(Pid::from_child(&child), signal).unwrap();
        let was_in_time = !folder.path().join("result.csv").exists();
        (
            child.wait().unwrap(),
            was_in_time,
            left_no_draft(folder.path()),
        )
    };
    for signal in [Signal::INT, Signal::TERM, Signal::HUP] {
        until_cut_off(|| {
            let (status, _, was_cut_off) = interrupted("", signal);
            assert!(
                !was_cut_off || status.signal() == Some(signal.as_raw()),
                "{status}"
            );
            was_cut_off
        });
    }
    #[cfg(target_os = "linux")]
    until_cut_off(|| {
        let (status, was_in_time, was_cut_off) = interrupted("trap '' HUP;", Signal::HUP);
        assert!(
            status.success() && !was_cut_off,
            "an ignored signal stays ignored"
        );
        was_in_time
    });
}

#[test]
fn leaving_the_explorer_during_a_write_leaves_no_draft() {
    let folder = long_table();
    for way_out in [Ok("\x03"), Ok("q"), Err(Signal::TERM), Err(Signal::HUP)] {
        until_cut_off(|| {
            let mut explorer = pty::command(&[BINARY]);
            explorer.args(LONG_RUN.split(' '));
            explorer.cwd(folder.path());
            let mut pty = Pty::start(explorer);
            pty.expect("q quit").send("x\x1b[D\r");
            await_draft(folder.path());
            match way_out {
                Ok(key) => drop(pty.send(key)),
                Err(signal) => crate::terminal::signal(&pty, signal),
            }
            crate::terminal::assert_restored(&mut pty);
            left_no_draft(folder.path())
        });
    }
}
