//! The explorer with real servers.

use super::servers::{ShownServer, connect, two_shown_servers};
use super::*;
use crate::engine::schemes::selection::scheme_names;
use crate::export::{self, Format};
use crate::table::TableFile;

fn scheme(name: &str) -> Changes {
    Changes {
        scheme: Some(name.into()),
        want: (name == "partition").then(|| DemandSpec::Typed(vec!["2X1 + 3X3".into()])),
        ..Changes::default()
    }
}

#[test]
fn nothing_leaves_before_the_sending_whatever_is_opened() {
    let mut posts = two_shown_servers();
    for name in scheme_names() {
        let mut app = connect(&posts, scheme(name));
        let before = app
            .session
            .walk
            .timeline
            .stops
            .reached(app.session.walk.horizon());
        app.shows("ready").shows(&format!(
            "You have no copy. No query leaves until stop {}.",
            before.index + 2
        ));
        let is_guessable = app.session.walk.setting().rests_on_coefficients();
        assert_eq!(
            app.words().contains("warning: Typed coefficients"),
            is_guessable
        );
        app.keys(&"→".repeat(before.index));
        for key in "bbiivvvzzss\t↓⎋⎋g⎋:⎋a↓\n⎋g⎋⎋c⎋?⎋e⎋ruU".chars() {
            app.keys(&key.to_string()).screen();
        }
        app.keys("x\n").shows("have not answered yet").keys("⎋");
        assert_eq!(app.screens.steps.viewpoint.stop, Some(before));
    }
    for post in &mut posts {
        post.shows("", "0 answered");
    }
}

#[test]
fn every_step_is_told_with_no_database_on_both_sides() {
    let people = || Changes {
        data: Some(TableFile {
            file: "assets/people.csv".into(),
            ..TableFile::default()
        }),
        ..Changes::default()
    };
    let whole = Some(DemandSpec::SideInformation {
        wanted: vec![1, 2],
        held: Vec::new(),
    });
    let mut runs: Vec<(Changes, Changes)> = scheme_names()
        .map(|name| (Changes::default(), scheme(name)))
        .collect();
    runs.extend([
        (people(), Changes::default()),
        (
            Changes::default(),
            Changes {
                want: whole,
                ..Changes::default()
            },
        ),
    ]);
    for (held, asked) in runs {
        let mut posts = [held.clone(), held].map(ShownServer::served);
        let mut app = connect(&posts, asked);
        app.keys("⇲").shows("has answered");
        app.keys(":rate\n")
            .shows("with TLS and HTTP")
            .keys("<")
            .shows("The result is not checked");
        app.keys("b")
            .shows("You have no copy")
            .keys("bi")
            .shows("answered")
            .keys("i⇱");
        posts[0].shows("", "query 1/1").keys("⇱");
        for _ in 0..app.session.walk.timeline.stops.all().len() {
            app.keys("\t").screen();
            app.keys("⎋v").screen();
            app.keys("V⇟").screen();
            posts[0].keys("⇟");
        }
        let handout = export::handout(&app.session, Format::Markdown.into(), false).unwrap();
        assert!(handout.contains("You have no copy") && handout.contains("not checked"));
    }
}

#[test]
fn a_server_can_catch_a_demand_that_is_asked_twice() {
    let mut posts = two_shown_servers();
    let seeded = |seed: u64| Changes {
        seed: Some(seed.into()),
        want: Some(DemandSpec::Typed(vec!["X1 + 2X3".into()])),
        ..scheme("compact")
    };
    connect(&posts, seeded(1))
        .shows("or a related one twice")
        .keys("⇲")
        .shows("has answered");
    posts[0]
        .shows("", "0 of 2.58 bits leaked")
        .shows("m", "is marked");
    connect(&posts, seeded(2)).keys("⇲").shows("has answered");
    posts[0]
        .shows("", "query 2/2")
        .shows("a", "over 2 runs")
        .shows("", "ruled out");
    connect(
        &posts,
        Changes {
            want: Some(DemandSpec::Typed(vec!["X2 + 3X4".into()])),
            ..seeded(5)
        },
    )
    .keys("⇲");
    posts[0]
        .shows("", "query 3/3")
        .shows("N", "query 2/3")
        .shows("⎋⎋", "3 answered");
}

#[test]
fn a_failure_is_named_and_the_steps_stay_before_the_sending() {
    let mut posts = Vec::from(two_shown_servers());
    let mut app = connect(&posts, Changes::default());
    let place = posts.pop().unwrap().server.address.place();
    while std::net::TcpStream::connect(&place).is_ok() {}
    app.keys("⇲")
        .shows("error: server 2")
        .shows("is down")
        .shows("Server 1 has its query")
        .shows("sends the same bytes again")
        .shows("FAILED")
        .shows("answered");
    assert_eq!(app.screens.steps.viewpoint.at, app.session.walk.horizon());
    app.keys("→").shows("is down");
    // The same query again tells the first server nothing.
    posts[0].keys("");
    posts[0].shows("Nmn", "W with query 1: 0 of 2 bits");
}

#[test]
fn an_edit_keeps_the_masks_of_the_same_demand_and_an_undo_sends_nothing() {
    let mut posts = two_shown_servers();
    let mut app = connect(&posts, Changes::default());
    let drawn = |app: &App| {
        (
            app.session.scenario.seed,
            app.session.walk.run.user().queries[0].functions.clone(),
        )
    };
    let first = drawn(app.keys("⇲"));
    assert!(!app.keys("a ⎋").session.scenario.without.is_empty());
    assert_eq!(drawn(&app), first);
    assert_ne!(drawn(app.keys("r")).0, first.0);
    assert_eq!(drawn(app.keys("uu")), first);
    app.keys("o\n")
        .shows("in this process")
        .keys("u")
        .shows("2 real servers");
    posts[0].shows("", "query 1/1");
}
