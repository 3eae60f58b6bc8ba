//! How the screens look, at every size and in every mode.

use itertools::iproduct;
use rand::{RngExt, SeedableRng};
use ratatui::style::{Color, Modifier};

use super::{App, COLOUR, Charset, Theme, example, example_by_steps, random, session, text};
use crate::engine::schemes::selection::scheme_names;
use crate::explorer::screens::Screen;
use crate::story::Eyes;

#[test]
fn each_phase_and_screen_of_example_1() {
    for (name, keys) in [
        ("restore", ">]]]]]]>>"),
        ("check", ">⇲<<"),
        ("server", ">]]]]]>v"),
        ("as_sent_zoomed", ">]]]]]sz"),
        ("selection", ">]]]]]]\t\t↓↓↓↓"),
        ("audit_no_masks", "a→→ ↓"),
        ("witness", "a↓↓\n"),
        ("capacity", "c"),
        ("editor", "e"),
        ("glossary", "⇲g"),
        ("help", "?"),
        ("lesson", "m2nn"),
    ] {
        insta::assert_snapshot!(name, example().keys(keys).screen());
    }
}

#[test]
fn each_picture_on_a_small_and_a_large_terminal() {
    for (name, keys) in [
        ("who_knows_what", ">"),
        ("drops_out", ">]]>"),
        ("decoys", ">]]]<"),
        ("disguise", ">]]]]>>>"),
        ("answer", ">]]]]]>>"),
        ("cancelling", ":decode 3\n"),
        ("rate", ">⇲<"),
        ("why_a_shuffle", "a"),
        ("why_signs", "a→"),
        ("bound", ">⇲"),
    ] {
        let sizes = [(80, 24), (160, 45)]
            .map(|(width, height)| text(&example().keys(keys).buffer(width, height, COLOUR)));
        insta::assert_snapshot!(name, sizes.join("\n"));
    }
}

#[test]
fn table_i_fits_a_projector_when_zoomed() {
    let mut app = example();
    app.keys(">]]]]]<z");
    for row in ["a1", "a2", "a15 - b14 + c13 - d12", "a16 - b11 + c10 - d9"] {
        app.shows(row);
    }
    assert!(!app.screen().contains(['↑', '↓']), "{}", app.screen());
}

#[test]
fn four_servers_fit_side_by_side_at_120_by_35() {
    let mut app = App::new(session(random("modified-grs", [4, 3, 2, 1])));
    let screen = text(&app.keys("]]]]]").buffer(120, 35, COLOUR));
    assert!(
        screen
            .lines()
            .any(|line| (1..=4).all(|server| line.contains(&format!("Server {server}/4")))),
        "{screen}"
    );
}

#[test]
fn no_term_comes_before_its_meaning() {
    let walk = &example().session.walk;
    let story = walk.story(Eyes::User);
    let sentences = (0..=walk.timeline.last())
        .map(|at| story.note(at).sentence)
        .collect::<Vec<_>>()
        .join(" ");
    for jargon in ["stage", "parent", "MDS", " bits", "upload", "θ"] {
        assert!(!sentences.contains(jargon), "{jargon}");
    }
}

#[test]
fn every_step_of_example_1_fits_a_projector_whole() {
    let mut app = example_by_steps();
    for at in 0..=app.session.walk.timeline.last() {
        let note = app.session.walk.story(Eyes::User).note(at);
        app.shows(&note.sentence);
        note.arithmetic
            .iter()
            .for_each(|line| _ = app.shows(&line.to_string()));
        app.keys(">");
    }
}

#[test]
fn without_colour_or_unicode_the_selection_still_shows() {
    let plain = Theme {
        charset: Charset::Ascii,
        colour: false,
    };
    for keys in [
        "",
        "]]→",
        "]]]←",
        "]]]]]→",
        "⇲←",
        "⇲",
        "⇲\t",
        "]]→→→→→\t",
        "a",
        "a↓\n",
        "c",
        "c\t",
        "e",
        "m",
        "o",
        ":",
    ] {
        let buffer = example().keys(keys).buffer(80, 24, plain);
        assert!(buffer.content.iter().all(|cell| cell.symbol().is_ascii()
            && cell.fg == Color::Reset
            && cell.bg == Color::Reset));
        assert!(
            text(&buffer)
                .replace("? help", "")
                .replace("use it?", "")
                .matches('?')
                .count()
                == 0,
            "{}",
            text(&buffer)
        );
    }
    let buffer = example().keys("⇲\t").buffer(80, 24, plain);
    assert!(
        buffer.content[80..]
            .iter()
            .any(|cell| cell.modifier.contains(Modifier::REVERSED))
    );
}

#[test]
fn help_and_every_glossary_have_an_ascii_spelling() {
    let sizes = |scheme: &str| {
        if scheme == "single-server" {
            [1, 3, 2, 1]
        } else {
            [2, 3, 2, 1]
        }
    };
    for (scheme, keys) in iproduct!(scheme_names(), ["⇲g", "ag", "cg", "?"]) {
        let mut app = App::new(session(random(scheme, sizes(scheme))));
        let shown = |app: &App, charset| {
            text(&app.buffer(
                200,
                120,
                Theme {
                    charset,
                    colour: false,
                },
            ))
        };
        app.keys(keys)
            .shows(if keys == "?" { "The keys" } else { "Glossary" });
        // A character with no spelling becomes one more question mark.
        let (ascii, unicode) = (shown(&app, Charset::Ascii), shown(&app, Charset::Unicode));
        assert!(
            ascii.is_ascii() && ascii.matches('?').count() == unicode.matches('?').count(),
            "{ascii}"
        );
    }
}

#[test]
fn the_first_screen_has_an_invitation_and_no_small_print() {
    let mut app = example().inviting();
    let words = app
        .shows("never talk to each other")
        .shows("Keep pressing →")
        .words();
    assert!(
        !words.contains("guessed") && !words.contains("modified-grs"),
        "{words}"
    );
    assert_eq!(
        app.keys(":rate\n")
            .words()
            .matches("can be guessed")
            .count(),
        1
    );
}

#[test]
fn help_is_one_screen_wherever_it_is_opened() {
    for keys in [
        "",
        "a",
        "c",
        "c\t",
        "d",
        "m2",
        "m1n",
        "m3nnnnnnnn",
        "m7nnnnnnnnn",
    ] {
        example().keys(keys).keys("?").shows("the mouse works too");
    }
}

#[test]
fn any_keys_at_any_size_draw_a_screen() {
    // The keys leave out w, x and e, which would write files or type sizes that take long.
    let keys: Vec<char> = "←→→→→↑↓⇱⇲⇞⇟[]]\t\t\t\n⎋⎋ +-vVzbspagci<>>?rn12⌫hjkluU"
        .chars()
        .collect();
    let mut rng = rand::rngs::ChaCha8Rng::seed_from_u64(1);
    for (scheme, sizes) in iproduct!(scheme_names(), [[2, 3, 2, 1], [5, 2, 1, 1], [2, 2, 2, 1]]) {
        let mut app = App::new(session(random(scheme, sizes)));
        for _ in 0..400 {
            let name = keys[rng.random_range(0..keys.len())];
            if name != '\n' || !matches!(app.screens.front, Screen::Capacity(_)) {
                app.keys(&name.to_string());
            }
            let (width, height) = (rng.random_range(0..130), rng.random_range(0..50));
            let drawn = app.buffer(width, height, COLOUR);
            assert!(
                width < 40
                    || height < 12
                    || ["quit", "Esc done", "Esc clear"]
                        .iter()
                        .any(|it| text(&drawn).contains(it)),
                "{}",
                text(&drawn)
            );
        }
    }
    for (keys, width, height) in iproduct!(
        [
            "e", "e⌧\n", "w", "x", "m", "o", "o9", ":", ":x", "m2nn", "m3nnnnn", "m5nnnn"
        ],
        [0, 1, 40, 41],
        [0, 1, 12, 13]
    ) {
        assert_eq!(
            example()
                .keys(keys)
                .buffer(width, height, COLOUR)
                .area
                .width,
            width
        );
    }
}

#[test]
fn scrolling_works_past_row_65_535() {
    let mut app = App::new(session(random("modified-grs", [2, 17, 16, 1])));
    app.keys(">]]]]]\t⇲")
        .shows("Server 1, row 131,071")
        .shows("17>a131070");
    app.keys("⎋⇲<<\t⇲").shows("131072");
}

#[test]
fn alpha_is_listed_as_public_since_it_is_q1() {
    let screen = example().keys(":q last\n").screen();
    let line = |text: &str| screen.lines().position(|line| line.contains(text)).unwrap();
    assert!(line("─ public") < line("α = [1 2 4 2]"), "{screen}");
}

#[test]
fn the_grid_of_positions_shows_only_when_it_is_asked_for() {
    let mut app = example();
    let has_grid = |app: &App| text(&app.buffer(160, 45, COLOUR)).contains("its mirror image");
    assert!(!has_grid(app.keys(":table 5\n")));
    assert!(has_grid(app.keys("t")));
    assert!(has_grid(app.keys("tm3:9\n")));
}
