//! Terminal manners.

use std::io::{BufReader, Read};
use std::time::{Duration, Instant};

use portable_pty::{Child, ExitStatus, native_pty_system};
use rustix::process::{Pid, Signal, kill_process, kill_process_group};

use crate::pty::{BINARY, PATIENCE, Pty, command, size};

pub fn explorer(options: &[&str]) -> Pty {
    let mut pty = Pty::start(command(&[&[BINARY], options].concat()));
    pty.expect("q quit");
    pty
}

fn exit_of(child: &mut dyn Child) -> ExitStatus {
    let start = Instant::now();
    loop {
        if let Some(status) = child.try_wait().unwrap() {
            return status;
        }
        if start.elapsed() > PATIENCE {
            child.kill().unwrap();
            panic!("it is still running");
        }
        std::thread::sleep(Duration::from_millis(10));
    }
}

fn is_raw(pty: &Pty) -> bool {
    !format!("{:?}", pty.master.get_termios().unwrap().local_flags).contains("ICANON")
}

pub fn signal(pty: &Pty, signal: Signal) {
    let pid = Pid::from_raw(pty.child.process_id().unwrap() as i32);
    kill_process(pid.unwrap(), signal).unwrap();
}

pub fn assert_restored(pty: &mut Pty) -> ExitStatus {
    pty.until(|screen| !screen.alternate_screen() && !screen.hide_cursor());
    let status = exit_of(pty.child.as_mut());
    assert!(!is_raw(pty) && !pty.parser.screen().bracketed_paste());
    assert_eq!(
        pty.parser.screen().mouse_protocol_mode(),
        vt100::MouseProtocolMode::None
    );
    status
}

#[test]
fn keys_step_the_run_and_q_or_ctrl_c_restores_the_terminal() {
    for quit in ["q", "e\x03"] {
        let mut pty = explorer(&[]);
        assert!(is_raw(&pty));
        pty.send("\x1b[C")
            .expect("stop 2/33")
            .send("\x1b[F")
            .expect("You got Z at rate 2/3");
        pty.send("\x1b[D")
            .expect("stop 32/33")
            .send("\x1b[H")
            .expect("stop 1/33")
            .send(quit);
        assert!(assert_restored(&mut pty).success());
    }
}

#[test]
fn it_follows_a_resize() {
    let mut pty = explorer(&[]);
    for (columns, rows, expected) in [(20, 5, "Too small"), (140, 45, "The database")] {
        pty.parser
            .screen_mut()
            .set_size(rows.try_into().unwrap(), columns.try_into().unwrap());
        pty.master.resize(size(columns, rows)).unwrap();
        pty.expect(expected);
    }
}

#[test]
fn a_fatal_signal_restores_the_terminal() {
    for fatal in [Signal::TERM, Signal::HUP, Signal::INT] {
        let mut pty = explorer(&[]);
        signal(&pty, fatal);
        assert!(assert_restored(&mut pty).signal().is_some());
    }
}

#[test]
fn a_terminal_that_reports_no_size_is_taken_as_80_by_24() {
    let mut pty = Pty::reporting(size(0, 0), command(&[BINARY]));
    assert_eq!(
        pty.expect("q quit").parser.screen().contents().trim_end(),
        explorer(&[]).parser.screen().contents().trim_end()
    );
}

#[test]
fn a_paste_is_text_and_never_keys() {
    let mut pty = explorer(&[]);
    assert!(pty.parser.screen().bracketed_paste());
    pty.send("\x1b[200~q\x1b[201~").expect("Nothing was pasted");
    pty.send("e\t\t\t\t\x15\x1b[200~x1 + x2\rx1 + 2x2\r\x1b[201~")
        .expect("row 3")
        .send("\r>>")
        .expect("D=2 L=2");
}

#[test]
fn with_no_shell_to_resume_it_the_explorer_does_not_stop() {
    let mut pty = explorer(&[]);
    signal(&pty, Signal::TSTP);
    pty.send("\x1a]")
        .expect("stop 4/33")
        .send("]")
        .expect("stop 9/33");
}

#[test]
fn it_ends_when_its_terminal_closes_even_if_sighup_is_ignored() {
    for script in ["exec \"$0\"", "trap '' HUP; exec \"$0\""] {
        let pair = native_pty_system().openpty(size(80, 24)).unwrap();
        let mut child = pair
            .slave
            .spawn_command(command(&["/bin/sh", "-c", script, BINARY]))
            .unwrap();
        let (mut reader, mut seen) = (
            BufReader::new(pair.master.try_clone_reader().unwrap()).bytes(),
            Vec::new(),
        );
        while !seen.ends_with(b"quit") {
            seen.push(reader.next().unwrap().unwrap());
        }
        drop((reader, pair));
        assert_ne!(exit_of(child.as_mut()).exit_code(), 101, "it panicked");
    }
}

#[test]
fn ctrl_z_or_sigtstp_gives_the_terminal_back_and_resuming_redraws() {
    for by_key in [true, false] {
        let script = "set -m; \"$0\"; echo stopped; read line; fg";
        let mut pty = Pty::start(command(&["/bin/sh", "-c", script, BINARY]));
        pty.expect("q quit").send("]").expect("stop 4/33");
        let job = Pid::from_raw(pty.master.process_group_leader().unwrap()).unwrap();
        match by_key {
            true => drop(pty.send("\x1a")),
            false => kill_process_group(job, Signal::TSTP).unwrap(),
        }
        pty.expect("stopped");
        assert!(!pty.parser.screen().alternate_screen() && !is_raw(&pty));
        pty.send("\n")
            .expect("stop 4/33")
            .expect("q quit")
            .send("]")
            .expect("stop 9/33")
            .send("q");
        assert!(assert_restored(&mut pty).success());
    }
}

#[test]
fn the_environment_chooses_ascii_and_no_colour() {
    let mut plain = command(&[BINARY]);
    plain.env("LANG", "C");
    plain.env("NO_COLOR", "1");
    let mut pty = Pty::start(plain);
    pty.expect("q quit").send(">]\t").expect("Esc drop");
    let screen = pty.parser.screen();
    let cells = || {
        itertools::iproduct!(1..24, 0..80).map(|(row, column)| screen.cell(row, column).unwrap())
    };
    assert!(screen.contents().is_ascii() && screen.contents().contains("omega = [0 1 2 3]"));
    assert!(
        cells().all(|cell| cell.fgcolor() == vt100::Color::Default)
            && cells().any(|cell| cell.inverse())
    );
}

#[test]
fn a_tilde_in_any_form_means_the_home_folder() {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(
        home.path().join("own.toml"),
        include_str!("../../assets/lessons/one-of-two.toml").replace("Fetch one", "Fetch mine"),
    )
    .unwrap();
    std::fs::write(
        home.path().join("own.csv"),
        "north,south,east,west\n1,2,3,4\n",
    )
    .unwrap();
    // Ctrl-U clears a field, and Up from the first field reaches the last.
    for (keys, expected) in [
        ("m\x1b[F\x1b[A\x1b[A\r~/own.toml\r", "Fetch mine"),
        ("w\x15~/saved.toml\r", "Wrote"),
        ("x\t\x15~/handout.md\r", "Wrote"),
        (
            "e\t\t\x15\x1b[A\x1b[A\x1b[A\x1b[A\x1b[A\x1b[A~/own.csv\r",
            "north",
        ),
    ] {
        let mut at_home = command(&[BINARY]);
        at_home.env("HOME", home.path());
        Pty::start(at_home)
            .expect("q quit")
            .send(keys)
            .expect(expected);
    }
    assert!(home.path().join("saved.toml").is_file() && home.path().join("handout.md").is_file());
}
