//! Making a server silent or lying while the explorer runs, and curing that with spare servers.

use super::servers::{ShownServer, connect};
use super::{example, session};
use crate::explorer::app::App;
use crate::scenario::Changes;

#[test]
fn the_bounds_picture_counts_the_spare_servers() {
    let changes = Changes {
        servers: Some(4),
        silent: Some(2),
        ..Changes::default()
    };
    App::new(session(changes))
        .keys("⇲>")
        .shows("the 2 spare servers")
        .shows("░ 3/2")
        .shows("1/(1 + 1/2 + 3/2) = 1/3")
        .keys("c")
        .shows("2/4 × Φ(1/2, 2) = 1/3")
        .keys("g")
        .shows("Φ(1/2, 2): 2/3");
}

#[test]
fn a_number_makes_its_server_silent_then_lying_and_undo_takes_it_back() {
    let mut app = example();
    app.click("Server 2")
        .keys("")
        .shows("SILENT")
        .shows("loses 15 of the result's 16 symbols. Press C");
    app.keys(":check\n").shows("15 lost (?)");
    insta::assert_snapshot!("silence", app.screen());
    app.keys("2")
        .shows("LYING")
        .shows("nothing in the answers warns the user")
        .shows("wrong (!)");
    insta::assert_snapshot!("lie", app.screen());
    app.keys("2").shows("Every server is honest again");
    app.keys("uu").shows("SILENT").keys("u").shows("stop 1/");
    assert!(!app.words().contains("SILENT"));
    app.keys("C")
        .shows("nothing to cure")
        .keys("7")
        .shows("no server 7");
}

#[test]
fn the_cure_keeps_the_demand_and_the_faults_and_shows_the_repair() {
    let mut app = example();
    app.keys("211C")
        .shows("What server 1 said is off it")
        .shows("the result is right");
    app.shows("fix the line").shows("a lie").shows("nothing");
    insta::assert_snapshot!("repair", app.screen());
    assert_eq!(app.session.scenario.want, example().session.scenario.want);
    app.keys("3")
        .shows("there is no result")
        .keys("C")
        .shows("the result is right");
}

#[test]
fn the_cure_keeps_a_named_scheme_that_can_have_spares() {
    for (named, cured, rate) in [
        ("compact", "compact", "1/3"),
        ("modified-grs", "one-shot", "1/4"),
    ] {
        let mut app = App::new(session(super::random(named, [2, 4, 3, 1])));
        app.keys("11C")
            .shows(&format!("right, at a rate of {rate}"));
        assert_eq!(app.session.walk.run.user().scheme(), cured);
    }
}

#[test]
fn the_repair_calls_only_the_wrong_row_a_lie_and_its_stop_shows_that_row() {
    for (scheme, rows) in [("compact", 1), ("compact", 2), ("one-shot", 2)] {
        let session = session(Changes {
            lying: Some(1),
            corrupt: Some([3].into()),
            ..super::random(scheme, [4, 4, 3, rows])
        });
        let (timeline, story) = (
            &session.walk.timeline,
            session.walk.story(crate::story::Eyes::User),
        );
        let repair = timeline.find("repair").unwrap();
        assert_eq!(repair.steps, session.walk.setting().rows_sent(0));
        let is_lie = |sentence: String| sentence.contains("What server 3 said is off it");
        let steps = repair.start..repair.start + repair.steps;
        assert_eq!(
            steps.filter(|&at| is_lie(story.note(at).sentence)).count(),
            1
        );
        assert!(is_lie(
            story
                .stop(timeline.stops.containing(repair.start))
                .note
                .sentence
        ));
    }
}

#[test]
fn every_step_of_every_scheme_is_told_with_a_silent_or_a_lying_server() {
    let plain = crate::engine::schemes::selection::scheme_names().map(|name| (name, [2, 1, 0, 0]));
    let tolerant = [
        ("compact", [3, 2, 0, 0]),
        ("private-computation", [3, 2, 0, 0]),
        ("compact", [4, 1, 0, 1]),
        ("compact", [6, 2, 1, 1]),
        ("private-computation", [3, 1, 1, 0]),
        ("one-shot", [6, 2, 1, 1]),
        ("one-shot", [3, 1, 1, 0]),
    ];
    for (scheme, [n, t, u, b]) in plain.chain(tolerant) {
        let changes = Changes {
            colluding: Some(t),
            silent: Some(u),
            lying: Some(b),
            ..super::random(scheme, [n, 3, 2, 1])
        };
        let mut app = App::new(session(changes));
        for keys in ["1", "1", "2"] {
            app.keys(keys);
            let walk = &app.session.walk;
            for eyes in [crate::story::Eyes::User, crate::story::Eyes::Server(0)] {
                let story = walk.story(eyes);
                for at in 0..=walk.timeline.last() {
                    assert!(!story.note(at).title.is_empty() && !story.pictures(at).is_empty());
                }
                for &stop in walk.timeline.stops.all() {
                    assert!(story.stop(stop).note.sentence.len() > 20);
                }
            }
            app.keys(":check\n").shows("The check");
        }
    }
}

#[test]
fn a_servers_own_view_does_not_change_with_what_the_others_do() {
    let view = |mute: &[usize], corrupt: &[usize]| {
        let mute = Some(mute.iter().copied().collect());
        let corrupt = Some(corrupt.iter().copied().collect());
        let mut app = App::new(session(Changes {
            silent: Some(1),
            lying: Some(1),
            mute,
            corrupt,
            ..super::random("one-shot", [5, 3, 2, 1])
        }));
        app.keys("v");
        let steps = app.session.walk.timeline.last();
        let keys = format!("{}⇱{}", "→".repeat(steps), ">".repeat(steps + 1));
        keys.chars()
            .map(|key| app.keys(&key.to_string()).screen())
            .collect::<Vec<_>>()
    };
    assert_eq!(view(&[], &[]), view(&[2, 4], &[3]));
    assert_ne!(view(&[], &[]), view(&[], &[1]));
}

#[test]
fn a_parent_group_is_drawn_and_the_chart_runs_along_t() {
    let mut app = App::new(session(Changes {
        colluding: Some(2),
        ..super::random("compact", [3, 4, 3, 1])
    }));
    app.keys(":round\n>").shows("2 rows make the cover of one");
    insta::assert_snapshot!("parent_group", app.screen());
    app.keys("c→→→→")
        .shows("Rate against T")
        .shows("Φ(2/3, 2) = 3/5")
        .keys("-")
        .shows("Φ(1/3, 2) = 3/4");
    app.keys("+++").shows("N = 4").shows("T = 4").shows("= 1/2");
}

#[test]
fn a_student_lies_from_the_servers_screen_and_the_lecturer_is_told_who() {
    let mut servers = [(); 4].map(|()| ShownServer::served(Changes::default()));
    servers[2].shows("L", "LYING");
    let mut app = connect(
        &servers,
        Changes {
            lying: Some(1),
            ..Changes::default()
        },
    );
    app.keys("1").shows("These servers are real");
    app.keys(":repair\n")
        .shows("warning: server 3 (127.0.0.1")
        .shows("a lie");
    let database = &servers[0].served.database;
    let truth = (0..16).map(|at| {
        (2 * database.symbol(0, at) + database.symbol(1, at) + database.symbol(2, at)) % 5
    });
    assert_eq!(app.session.walk.run.result()[0], truth.collect::<Vec<_>>());
    servers[2]
        .shows("><", "Server 3 lies")
        .shows("L", "your answers are true");
}
