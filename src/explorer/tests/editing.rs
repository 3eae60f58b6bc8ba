//! The editor, and writing files.

use std::sync::Arc;

use super::{Program, example, key};
use crate::explorer::job::Job;
use crate::explorer::task::TaskOutput;

#[test]
fn a_bad_value_gets_a_message_beside_it_and_the_run_stays() {
    for (keys, message) in [
        ("⌧x", "> N x servers ^ type a whole number"),
        (
            "↓↓⌧6",
            "> q 6 a prime; empty picks one ^ q = 6 is not prime",
        ),
        ("↓⌧7", "^ q = 5 is below K = 7"),
        ("↓↓↓↓+X9", "^ X9 is past K = 4"),
        ("↓↓↓↓↓4X1+2X2+2X3", "^ the rows are dependent"),
        ("↑↑↑↑nowhere.csv", "^ cannot read nowhere.csv"),
    ] {
        let mut app = example();
        let before = app.keys("→→").session.clone();
        app.keys("e")
            .keys(keys)
            .keys("\n")
            .shows(message)
            .keys("⎋")
            .shows("stop 3/33");
        assert!(Arc::ptr_eq(&before, &app.session));
    }
}

#[test]
fn every_kind_of_demand_and_scheme_can_be_chosen() {
    example().keys("e↑↑↑↑↑↑→\n:rate\n").shows("hides W and V");
    example()
        .keys("e⌧3\n:last\n")
        .shows("N=3")
        .shows("rate 3/4 = capacity");
    example()
        .keys("e↓↓↓↓↓X1+2X2+4X3\n>>")
        .shows("L=2")
        .shows("V is in GRS form");
    example().keys("e↓↓↓→↓⌧2\n>>").shows("D=2 L=1");
    example()
        .keys("e↓↓↓←↓↓2,X3\n→")
        .shows("holds the messages {2,3} and wants {1}");
    example()
        .keys("e↑↑↑↑↑↑↑←←\n:last\n")
        .shows("one-shot")
        .shows("rate 1/2 < capacity 2/3");
    example()
        .keys("e↓↓⌧↓↓⌧age↑↑↑↑↑↑↑↑")
        .keys(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/people.csv\n"))
        .keys("→b")
        .shows("net savings");
}

#[test]
fn new_randomness_keeps_the_step() {
    let mut app = example();
    let seed = app.keys(">]]]]").session.scenario.seed;
    assert_ne!(
        app.keys("r")
            .shows("The table, round 1.")
            .session
            .scenario
            .seed,
        seed
    );
}

#[test]
fn long_work_shows_progress_and_can_be_cancelled() {
    let mut app = example();
    let (release, blocked) = std::sync::mpsc::channel::<()>();
    app.job = Some(Job::spawn(move |_| {
        let _ = blocked.recv();
        Ok(TaskOutput::Witness(None))
    }));
    let progress = app.job.as_ref().unwrap().progress.clone();
    progress.report("Answering", 1, 2).unwrap();
    app.shows("50% Answering Esc cancel").receive(key('⎋'));
    drop(release);
    assert!(app.shows("Cancelled").job.is_none() && progress.report("", 0, 1).is_err());
}

#[test]
fn saving_replaces_a_file_only_when_told_to() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.toml");
    std::fs::write(&path, "mine").unwrap();
    let mut app = example();
    app.keys("w⌧")
        .keys(path.to_str().unwrap())
        .keys("\n")
        .shows("exists already");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "mine");
    app.keys("↓→\n").shows("Wrote");
    assert_eq!(
        crate::scenario::load(&path).unwrap(),
        app.session.replayable()
    );
    let sheet = folder.path().join("s.tex");
    app.keys("x→→→")
        .shows("worksheet.tex")
        .keys("↓⌧")
        .keys(sheet.to_str().unwrap())
        .keys("\n");
    assert!(
        std::fs::read_to_string(sheet)
            .unwrap()
            .contains("Answer key")
    );
}

#[test]
fn the_explorer_does_not_write_over_its_own_screen() {
    example().keys("w⌧-\n").shows("name a file");
}

#[cfg(unix)]
#[test]
fn a_saved_scenario_is_its_owners_alone_even_in_place_of_another_file() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.toml");
    let save = |form: &str| {
        example()
            .keys(form)
            .keys(path.to_str().unwrap())
            .keys("↓→\n")
            .shows("Wrote");
        let mode = path.metadata().unwrap().permissions().mode() & 0o777;
        std::fs::set_permissions(&path, PermissionsExt::from_mode(0o664)).unwrap();
        mode
    };
    assert_eq!([save("w⌧"), save("w⌧"), save("x↓⌧")], [0o600, 0o600, 0o664]);
}

/// The save goes to a named pipe, which makes it as slow as the test's reading.
#[cfg(unix)]
#[test]
fn esc_during_a_slow_save_says_cancelled_only_if_nothing_is_written() {
    use std::io::Read;

    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe");
    assert!(
        std::process::Command::new("mkfifo")
            .arg(&pipe)
            .status()
            .unwrap()
            .success()
    );
    let saving = || {
        let mut app = super::App::new(super::session(super::random(
            "modified-grs",
            [2, 16, 15, 1],
        )));
        app.keys("x←↓⌧")
            .keys(pipe.to_str().unwrap())
            .keys("↓→")
            .receive(key('\n'));
        app
    };

    let mut app = saving();
    while app.job.as_ref().unwrap().progress.current().0.is_empty() {
        std::thread::yield_now();
    }
    app.keys("⎋").shows("Cancelled");
    assert_eq!(std::fs::read(&pipe).unwrap(), b"");

    let mut app = saving();
    let mut reader = std::fs::File::open(&pipe).unwrap();
    reader.read_exact(&mut [0]).unwrap();
    app.receive(key('⎋'));
    app.shows("Too late to cancel");
    assert_eq!(
        std::io::read_to_string(reader).unwrap().lines().count(),
        1 + (1 << 16)
    );
    app.keys("§").shows("Wrote");
}
