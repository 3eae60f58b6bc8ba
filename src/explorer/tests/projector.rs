//! A lecturer's use of the lessons: turning to a page, starting afresh, and the score.

use super::example;
use super::lessons::{choose, open, written};
use super::workbench::PLAYS;
use crate::explorer::App;
use crate::lesson::catalogue;
use crate::lesson::finished::CourseProgress;

#[test]
fn a_clicker_turns_every_page_of_every_lesson() {
    for entry in catalogue() {
        let lesson = open(entry.name, None);
        let (pages, mut app) = (lesson.pages.len(), App::teaching(lesson));
        for number in 2..=pages {
            app.keys("⇟").shows(&format!("Page {number} of"));
        }
        for number in (1..pages).rev() {
            app.keys("⇞").shows(&format!("Page {number} of"));
        }
    }
}

#[test]
fn a_colon_goes_to_a_page_by_its_number_or_its_words() {
    let mut app = example();
    insta::assert_snapshot!("page_finder", app.keys("m1:").screen());
    app.keys("7\n").shows("Page 7 of 9");
    app.keys(":whole trick\n").shows("Page 6 of 9");
    app.keys(":10").shows("The pages go from 1 to 9");
    app.keys("⌧last\n").shows("Page 9 of 9");
}

#[test]
fn a_lesson_started_afresh_shows_no_solution_and_leaves_stored_progress_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("finished.toml");
    let mut app = example().remembering(CourseProgress::at(path.clone()));
    app.keys("m1n").keys(PLAYS[0][1]).keys(PLAYS[0][3]);
    app.keys("n\n\nnLm1").shows("Page 4 of 9");
    app.keys("N").shows("Answered before");
    let stored = std::fs::read_to_string(&path).unwrap();

    app.keys("m").shows("f start afresh");
    app.keys("f").shows("Page 1 of 9");
    app.keys("n").shows("✗ leaks").keys("n").shows("1-9 answer");
    choose(&mut app, "a3 + b3").shows("Right");
    app.keys("r:last\nn")
        .shows("with 1 of 1 right first time, and 4 questions to go. Choose another");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), stored);
}

#[test]
fn a_lecturers_own_lesson_ends_with_its_score() {
    let page = "[[page]]\ntext = ''\nask = '?'\nanswer = 2\n";
    written(&page.repeat(2))
        .keys("2\nn3\n2\nn")
        .shows("Lesson finished, with 1 of 2 right first time");
    written(&page.repeat(2))
        .keys("2\nnn")
        .shows("with 1 of 1 right first time, and 1 question to go");
}

#[test]
fn a_lesson_is_finished_before_its_optional_part() {
    let page = "[[page]]\ntext = ''\nask = '?'\nanswer = 2\n";
    let mut app = written(&format!("{page}{page}optional = true\n{page}"));
    app.keys("2\nn")
        .shows("Lesson finished, with 1 of 1 right first time. The rest is optional");
    app.keys("n").shows("Page 3 of 3 (optional)");
    app.keys("2\nn").shows("Lesson finished, with 2 of 2");
}

/// The plan in `docs/lessons.md`, by the keys of a clicker where it has them.
#[test]
fn the_class_of_50_minutes_reaches_table_i_the_twin_and_the_rate() {
    let mut app = example();
    let mut at = 1;
    for (stop, expected) in [
        (3, "Two easy ways"),
        (9, "The goal is met"),
        (10, "Why not ask for your mix"),
        (13, "The trick"),
        (18, "a15 - b14 + c13 - d12"),
        (22, "Can it tell which messages"),
        (24, "It learns nothing"),
        (33, "at rate 2/3"),
    ] {
        app.keys(&"⇟".repeat(stop - at)).shows(expected);
        at = stop;
    }
    app.keys("m↓↓f:5\n").shows("Build the twin");
    app.keys("3 3 2\n").shows("Right");
    app.keys("m⇱↓↓↓f").shows("the servers collude");
}
