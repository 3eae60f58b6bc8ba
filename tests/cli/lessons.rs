//! `plt lesson`, as an author and a student use it without a terminal.

use std::fs;

use crate::{command, plt};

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
