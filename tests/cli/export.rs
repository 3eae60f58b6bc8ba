//! Handouts.

use crate::{command, plt, scheme_names, succeed};

#[test]
fn example_1_in_both_formats() {
    insta::assert_snapshot!("markdown", plt("export --format markdown"));
    insta::assert_snapshot!("latex", plt("export --format latex"));
    insta::assert_snapshot!("worksheet", plt("export --format markdown --worksheet"));
}

#[test]
fn a_worksheet_keeps_its_answers_for_the_key() {
    for scheme in scheme_names() {
        let sheet = plt(&format!(
            "export --format markdown --worksheet --scheme {scheme}"
        ));
        let (questions, key) = sheet.split_once("# Answer key").unwrap();
        assert!(
            questions.contains("directly = ____") && !questions.contains("(mod 5)"),
            "{questions}"
        );
        assert!(!key.contains("____") && key.contains("(mod 5)"), "{key}");
    }
}

#[test]
fn a_users_text_stays_text() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("t.csv"), "a_b%&|,\\input{x}$<b>é\n1,2\n").unwrap();
    let export = |format: &str| {
        succeed(
            command(&format!(
                "export --data t.csv --demand 'a_b%&|' --format {format}"
            ))
            .current_dir(folder.path()),
        )
    };
    let (latex, markdown) = (export("latex"), export("markdown"));
    assert!(latex.contains(r"a\_b\%\&\textbar{}") && !latex.contains("a_b"));
    assert!(latex.contains(r"\textbackslash{}input\{x\}\$\textless{}b\textgreater{}\'{e}"));
    assert!(
        markdown.contains(r"a\_b%\&\|")
            && markdown.contains(r"\\input{x}\$\<b\>é")
            && !markdown.contains("a_b")
    );
}

#[test]
fn a_rate_that_is_in_lowest_terms_is_said_once_and_sizes_stand_apart() {
    assert!(plt("export --format markdown -N 4 --lying 1").contains("\nrate = 1/4\n"));
    assert!(plt("export --format latex").contains("N=2\\quad K=4"));
}
