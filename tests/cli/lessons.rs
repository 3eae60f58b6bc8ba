//! `plt lesson`, as an author and a student use it without a terminal.

use std::fs;

use crate::{command, plt, refusal, succeed};

/// What `--print` writes for a lesson: its transcript, and its notes.
fn printed(path: &str) -> [String; 2] {
    let output = command("lesson --print --seed 5")
        .arg(path)
        .output()
        .unwrap();
    let [transcript, notes] =
        [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert!(output.status.success(), "{path}: {notes}");
    [transcript, notes]
}

#[test]
fn every_shipped_lesson_opens_as_a_file_and_fits_a_projector() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/lessons");
    let paths: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|it| it.unwrap().path())
        .collect();
    assert_eq!(paths.len(), plt("lesson").lines().count());
    for path in paths {
        let built_in = printed(path.file_stem().unwrap().to_str().unwrap());
        assert_eq!(printed(path.to_str().unwrap()), built_in);
        assert_eq!(built_in[1], "", "{path:?}");
    }
}

#[test]
fn print_names_each_page_that_will_not_show_as_it_was_meant() {
    let lines = |count: usize| "- item\n".repeat(count);
    let pages = [
        format!("text = '''{}'''", lines(13)),
        format!("text = '''{}'''", lines(14)),
        format!(
            "text = '''{}'''\nask = '?'\nanswer = 2\nhint = 'h'",
            lines(11)
        ),
        format!(
            "text = ''\nask = '?'\noptions = ['x', '{}']\ncorrect = 1",
            "y".repeat(76)
        ),
        r#"text = "\beta""#.into(),
    ];
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("own.toml");
    let pages = pages.map(|page| format!("[[page]]\n{page}\n")).concat();
    fs::write(&path, format!("format = 5\ntitle = 'T'\n{pages}")).unwrap();
    let [transcript, notes] = printed(path.to_str().unwrap());
    assert!(transcript.contains("\n- item\n- item\n") && transcript.contains(r"5. \beta"));
    let expected = [
        "page 2 is 1 line too long",
        "page 3 is 1 line too long",
        "page 4 has an option that is too wide",
        r"page 5 shows \beta as it was typed",
    ];
    assert_eq!(notes.lines().count(), expected.len(), "{notes}");
    for note in expected {
        assert!(notes.contains(note), "{notes}");
    }
}

#[test]
fn progress_prints_the_scores_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let progress = || succeed(command("lesson --progress").env("XDG_STATE_HOME", folder.path()));
    assert_eq!(progress().matches("not begun").count(), 10);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    fs::create_dir(folder.path().join("plt")).unwrap();
    let stored = "format = 3\nlessons = ['one-of-two']\npuzzles = ['coin']\n\
        [attempts.one-of-two]\npage = 1\nright = [3, 4, 5, 6]\nmissed = [7]\n\
        [attempts.capacity]\npage = 3\nright = [1]\nmissed = [2]";
    fs::write(folder.path().join("plt/finished.toml"), stored).unwrap();
    let printed = progress();
    for line in [
        "1  one-of-two        finished, 4 of 5 right first time",
        "5  capacity          4 to answer, 1 of 2 right first time",
        "1 of 9 puzzles solved: coin",
    ] {
        assert!(printed.lines().any(|it| it == line), "{printed}");
    }
    for (stored, cause) in [
        ("format = 4\nlessons = [", "is damaged"),
        ("format = 99", "newer plt"),
    ] {
        fs::write(folder.path().join("plt/finished.toml"), stored).unwrap();
        let said = refusal(command("lesson --progress").env("XDG_STATE_HOME", folder.path()));
        assert!(said.contains(cause), "{said}");
    }
}
