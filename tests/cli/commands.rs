//! Text output, files and errors.

use std::fs;
use std::process::Stdio;

use crate::{command, plt, refusal, succeed};

#[test]
fn text_output() {
    insta::assert_snapshot!("run", plt("run"));
    insta::assert_snapshot!("run_table", plt("run assets/people.toml"));
    insta::assert_snapshot!("audit", plt("audit --as 1 --without masks --witness 2,3,4"));
    insta::assert_snapshot!("capacity", plt("capacity -N 2 -K 7 -D 3"));
}

#[test]
fn bad_input_is_named_in_a_line_or_two() {
    for (arguments, message) in [
        ("", "use plt run"),
        ("run -q 6", "q = 6 is not prime"),
        ("run -q 3", "q = 3 is below K = 4"),
        ("run -q 5 --demand 5X1+X2", "X1 is 0 mod 5"),
        ("run --demand X1+X7", "X7 is past K = 4"),
        ("run -N 0", "N = 0 is out of range"),
        ("run -N two", "use a whole number"),
        ("run -K 99999999999 -D 1", "out of range"),
        ("run -D 2 -L 3", "L = 3 is out of range"),
        ("run -K 7 -D 3 --scheme modified-grs", "2^35"),
        ("run --scheme best", "no scheme is called \"best\""),
        ("run --scheme one-shot --without signs", "has no signs"),
        ("run --without locks", "no safeguard is called"),
        ("run --demand X1 -D 2", "cannot be used with"),
        ("run absent.toml", "cannot read absent.toml"),
        ("run assets/people.csv", "pass it with --data"),
        ("run --data assets/people.csv -D 2", "type a demand"),
        ("run --by-row", "add --data"),
        ("run --jsn", "--json"),
        ("audit", "--as"),
        ("audit --as 3", "servers 1 to N = 2"),
        ("export --format latex -N 3", "too large for paper"),
        ("capacity -N 2 -K 3 -D 4", "D = 4 is out of range"),
        ("lesson nine", "no lesson or file is called"),
        ("lesson 1", "--print"),
    ] {
        let refusal = refusal(&mut command(arguments));
        assert!(refusal.contains(message), "plt {arguments}: {refusal}");
    }
}

#[test]
fn a_closed_pipe_ends_output_quietly() {
    for arguments in [
        "run --demand X1+X2",
        "run --json",
        "run --output -",
        "audit --as 1",
        "export --format latex",
        "completions bash",
        "man",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = command(arguments)
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{arguments}: {output:?}"
        );
    }
}

#[test]
fn a_table_gives_a_safe_csv_and_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let (table, result) = ("id,a,b\nx,1.5,2\ny,,-4\n", folder.path().join("out.csv"));
    fs::write(folder.path().join("in.csv"), table).unwrap();
    let run = |rest: &str| {
        let mut run = command(&format!("run --data in.csv {rest}"));
        run.current_dir(folder.path());
        run
    };
    let output = run("--demand -a+b --demand 0.25*b --output out.csv")
        .output()
        .unwrap();
    assert_eq!(
        fs::read_to_string(&result).unwrap(),
        "'-a+b,0.25*b\n0.5,0.5\n,-1\n"
    );
    let notices = String::from_utf8(output.stderr).unwrap();
    assert!(
        notices.contains("text column: \"id\"") && notices.contains("1 of 4 results left empty"),
        "{notices}"
    );
    assert!(refusal(&mut run("--demand a --output ./in.csv")).contains("is an input"));
    assert!(refusal(&mut run("--demand 1e20*a --output out.csv")).contains("could wrap"));
    assert!(refusal(&mut run("--demand a --output no/out.csv")).contains("does not exist"));
    assert_eq!(
        fs::read_to_string(folder.path().join("in.csv")).unwrap(),
        table
    );
    assert!(fs::read_to_string(&result).unwrap().starts_with("'-a+b"));
    assert!(
        String::from_utf8(run("--demand a --scheme compact").output().unwrap().stderr)
            .unwrap()
            .contains("guessable")
    );
    assert!(succeed(&mut run("--demand a")).contains("W and V stay private"));
}

#[test]
fn control_characters_in_a_file_never_reach_the_output() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("t.csv"),
        "a\x1b[2J\u{9b},b,\x07[2J\n1,2,x\n",
    )
    .unwrap();
    for arguments in [
        "run",
        "run --json",
        "audit --as 1",
        "export --format markdown",
        "run --demand c",
    ] {
        let output = command(&format!("{arguments} --data t.csv"))
            .current_dir(folder.path())
            .output()
            .unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(
            text.contains("2J") && !text.contains(|next: char| next.is_control() && next != '\n'),
            "{text:?}"
        );
    }
}

#[test]
fn lessons_completions_and_the_manual_print() {
    assert_eq!(plt("lesson").lines().count(), 10);
    assert_eq!(
        plt("lesson 2 --print --seed 5"),
        plt("lesson assets/lessons/example-1.toml --print --seed 5")
    );
    assert!(plt("completions zsh").contains("--knows-coefficients"));
    assert!(plt("man").contains("knows\\-coefficients"));
    assert!(plt("--help").contains("Examples:"));
}
