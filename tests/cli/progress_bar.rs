//! The progress bar, on a run that waits for its table.

use crate::pty::{BINARY, Pty, command, size};

/// Starts a run in a terminal 40 wide. Its table comes once the shell command `wait` has ended.
fn waiting_run(terminal: &str, wait: &str) -> Pty {
    let script = format!(
        "({wait}; printf 'a,b\\n1,2\\n') | '{BINARY}' run --data - --output /dev/null >/dev/null; echo ended"
    );
    let mut shell = command(&["/bin/sh", "-c", &script]);
    shell.env("TERM", terminal);
    let mut pty = Pty::reporting(size(40, 24), shell);
    pty.parser = vt100::Parser::new(24.try_into().unwrap(), 40.try_into().unwrap(), 0);
    pty
}

#[test]
fn the_bar_keeps_to_one_line_of_a_narrow_terminal_and_leaves_nothing() {
    let mut pty = waiting_run("xterm", "stty -echo; read go");
    pty.expect("0%");
    for _draw in 0..3 {
        assert!(pty.read(crate::pty::PATIENCE));
        let screen = pty.parser.screen().contents();
        assert!(screen.matches('%').count() <= 1, "{screen}");
    }
    pty.send("\n").expect("ended");
    assert_eq!(pty.parser.screen().contents().trim(), "ended");
}

#[test]
fn a_dumb_terminal_gets_no_bar() {
    let mut pty = waiting_run("dumb", "sleep 1");
    pty.expect("ended");
    assert_eq!(String::from_utf8_lossy(&pty.written).trim(), "ended");
}
