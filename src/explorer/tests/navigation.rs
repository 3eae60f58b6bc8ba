//! Going to a step, undoing an edit, and opening another run.

use super::{
    App, COLOUR, Changes, Input, Program, example, example_by_steps, random, session, text,
};
use crate::explorer::examples::EXAMPLES;
use crate::explorer::input::{Key, Modifier};

fn step(app: &App) -> usize {
    app.screens.steps.viewpoint.at + 1
}

#[test]
fn a_step_is_found_by_its_number_or_its_name() {
    for (typed, keys) in [
        ("1", ""),
        (" Step 3", ">>"),
        ("last", "⇲"),
        ("101", "⇲"),
        ("ask", "]]]]"),
        ("Super message", "]]"),
        ("ANSWER 3", "]]]]]>>"),
        ("round last", "]]]]]<"),
        ("α", ">>>>"),
        ("alpha 2", ">>>>>"),
        ("shuf", "]]]]>>>>>>>"),
        ("↓↓", ">>>>"),
    ] {
        let found = example().keys(&format!(">>>c:{typed}\n")).screen();
        assert_eq!(found, example_by_steps().keys(keys).screen(), "{typed}");
    }
    insta::assert_snapshot!("go_to", example().keys(">]]:").screen());
    assert_eq!(step(example().keys(":").click("restore")), 61);
}

#[test]
fn a_step_that_is_not_there_is_refused_with_the_cure() {
    for (typed, cure) in [
        ("0", "from 1 to 101"),
        ("102", "from 1 to 101"),
        ("99999999999999999999999", "from 1 to 101"),
        ("round 9", "Use round 1 to 4."),
        ("zebra", "No step has that name"),
    ] {
        assert_eq!(step(example().keys(&format!("→:{typed}\n")).shows(cure)), 2);
    }
    let mut app = App::new(session(random("modified-grs", [2, 10, 9, 1])));
    app.keys(":").receive(Input::Paste("1,024\n".into()));
    assert_eq!(step(app.keys("\n")), 1024);
}

#[test]
fn undo_brings_example_1_back_whole_and_redo_the_edit() {
    let mut app = example();
    let original = app.keys("u").shows("Nothing to undo").keys("]]]→").screen();
    app.keys("e⌧3\n").shows("u brings back Example 1");
    let edited = app.keys("e⌧2\n]]]").screen();
    assert!(!edited.contains("Example 1"));
    app.keys("u").shows("N=3").keys("u").shows("Undone");
    assert_eq!(app.keys("→←").screen(), original);
    app.keys("U")
        .receive(Input::Key(Modifier::Control, Key::Char('r')));
    assert_eq!(app.keys("→←").screen(), edited);
    app.keys("uurU").shows("Nothing to redo");
}

#[test]
fn undo_takes_back_a_reseed_a_switch_and_a_lesson() {
    let original = example().session.scenario.clone();
    for keys in ["r", "c↓\n", "o3", "m3:4\nL", "m4ru"] {
        let mut app = example();
        assert_ne!(app.keys(keys).session.scenario, original, "{keys}");
        assert_eq!(app.keys("u").session.scenario, original, "{keys}");
    }
    let mut app = example();
    app.keys("a→→ ").shows("WEAKENED").keys("u").shows("audit");
    assert!(!app.words().contains("WEAKENED"));
    assert!(
        !app.keys("⎋m2e⌧3\nu")
            .words()
            .contains("you changed the run")
    );
    example().keys("e\nu").shows("Nothing to undo");
}

#[test]
fn every_example_opens_under_its_name_and_decodes() {
    insta::assert_snapshot!("open", example().keys("o").screen());
    for (place, listed) in EXAMPLES.iter().enumerate() {
        let mut app = example();
        let session = &app
            .keys(&format!("]o{}\n", "↓".repeat(place)))
            .shows("stop 1/")
            .session;
        assert_eq!(session.scenario.title.as_deref(), Some(listed.name));
        assert_eq!(session.walk.run.mismatches(), Some(0));
    }
    example().keys("o8a").shows("2 of 2 bits");
}

#[test]
fn a_saved_scenario_opens_from_inside_and_a_bad_file_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved.toml").display().to_string();
    let mut saver = App::new(session(random("compact", [3, 4, 3, 2])));
    saver.keys(&format!("w⌧{file}\n"));
    let mut app = example();
    app.keys(&format!("m2o⇲\n{file}x\n"))
        .shows("Open a scenario");
    assert_eq!(app.session.scenario.title.as_deref(), Some("Example 1"));
    assert!(
        app.keys("⌫\n")
            .shows("You left the lesson")
            .screens
            .course
            .is_none()
    );
    assert_eq!(app.session.scenario, saver.session.replayable());
    app.keys("o⇲\nassets/people.toml\n").shows("People");
}

#[test]
fn every_meaning_of_the_glossary_is_on_some_screen() {
    let against_faults = Changes {
        servers: Some(5),
        silent: Some(1),
        lying: Some(1),
        ..Changes::default()
    };
    let mut shown = String::new();
    for keys in ["⇲g", "cg", "ag"] {
        for mut app in [example(), App::new(session(against_faults.clone()))] {
            shown += &text(&app.keys(keys).buffer(250, 120, COLOUR)).replace('│', " ");
        }
    }
    let shown = itertools::join(shown.split_whitespace(), " ");
    let meanings: toml::Table = include_str!("../../../assets/glossary.toml")
        .parse()
        .unwrap();
    assert!(meanings.len() > 20);
    for (word, meaning) in meanings {
        assert!(shown.contains(meaning.as_str().unwrap()), "{word}");
    }
}
