//! Every command of the README, as a shell would run it.

use std::path::Path;
use std::time::{Duration, Instant};

use crate::pty::{BINARY, PATIENCE, Pty, command};

const README: &str = include_str!("../../README.md");

/// Waits until it shows a screen, or has ended well, and says whether it is still running.
fn settle(pty: &mut Pty, line: &str) -> bool {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        pty.read(Duration::from_millis(20));
        let screen = pty.parser.screen();
        if let Some(status) = pty.child.try_wait().unwrap() {
            assert!(status.success(), "{line}: {status}\n{}", screen.contents());
            return false;
        }
        if screen.alternate_screen() && screen.contents().contains('╭') {
            return true;
        }
    }
    panic!("{line} hangs");
}

#[test]
fn every_command_of_the_readme_works() {
    let folder = tempfile::tempdir().unwrap();
    let assets = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets");
    std::os::unix::fs::symlink(assets, folder.path().join("assets")).unwrap();
    let blocks = README.split("```sh\n").skip(1);
    let lines = blocks.flat_map(|block| block.split("```").next().unwrap().lines());
    // These tests are what `cargo test` runs.
    let lines: Vec<&str> = lines.filter(|it| !it.starts_with("cargo test")).collect();
    assert!(lines.len() > 10);

    // Screens stay open to the end, since later commands connect to earlier servers.
    let mut open = Vec::new();
    for line in lines {
        let typed = line.replace("cargo run --release", "plt");
        let mut shell = command(&["/bin/sh", "-c", &format!("exec {typed}")]);
        shell.cwd(folder.path());
        shell.env("PATH", Path::new(BINARY).parent().unwrap());
        shell.env("XDG_RUNTIME_DIR", folder.path());
        let mut pty = Pty::start(shell);
        if settle(&mut pty, line) {
            open.push((line, pty));
        }
    }
    for (line, mut pty) in open.into_iter().rev() {
        pty.send("q").until(|screen| !screen.alternate_screen());
        assert!(pty.child.wait().unwrap().success(), "{line}");
    }
    assert!(folder.path().join("result.csv").exists());
}
