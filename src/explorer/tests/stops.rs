//! Walking by stops, and what the stops show.

use itertools::iproduct;

use super::{App, COLOUR, Changes, DemandSpec, example, random, session, text};
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::schemes::selection::scheme_names;
use crate::story::steps::idea::Idea;
use crate::story::{Eyes, SymbolPane};

impl App {
    pub(super) fn stop_count(&self) -> usize {
        self.session.walk.timeline.stops.all().len()
    }

    /// Presses → until the stop that tells `idea`.
    fn walk_to(&mut self, idea: Idea) -> &mut Self {
        let stops = self.session.walk.timeline.stops.all();
        let index = stops.iter().position(|stop| stop.idea == idea).unwrap();
        self.keys("⇱").keys(&"→".repeat(index))
    }

    /// Every row of the tables and every decoded symbol, as the panes have them now.
    fn tables_and_result(&self) -> String {
        let story = self.session.walk.story(Eyes::User);
        let at = self.screens.steps.viewpoint.at;
        let mut all = String::new();
        for server in story.servers() {
            for row in 0..story.row_count(at, server) {
                all += &format!("{:?}\n", story.row(at, server, row));
            }
        }
        for index in 0..story.lane_count(at, SymbolPane::Decoding) {
            let lane = story.lane(at, SymbolPane::Decoding, index);
            let symbols = (0..lane.length).map(|column| story.symbol(at, lane.lane, column));
            all += &format!("{:?}\n", Vec::from_iter(symbols));
        }
        all
    }
}

/// A run of every scheme, at each of a few sizes that it takes.
fn runs() -> impl Iterator<Item = App> {
    let shapes = [
        [2, 4, 3, 1],
        [3, 3, 2, 1],
        [1, 4, 2, 1],
        [2, 4, 3, 2],
        [2, 2, 1, 1],
        [2, 3, 3, 1],
    ];
    let applies = |&(scheme, [servers, _, _, rows]): &(&str, [usize; 4])| {
        !(scheme == "modified-grs" && rows > 1 || scheme == "one-shot" && servers == 1)
    };
    iproduct!(scheme_names(), shapes)
        .filter(applies)
        .map(|(scheme, sizes)| random(scheme, sizes))
        .chain([1, 2].map(|rows| Changes {
            lying: Some(1),
            corrupt: Some([3].into()),
            ..random("compact", [4, 4, 3, rows])
        }))
        .map(|changes| App::new(session(changes)))
}

#[test]
fn stops_and_steps_give_the_same_tables_and_result_forward_and_back() {
    for mut app in runs() {
        let last = app.session.walk.timeline.last();
        let by_steps: Vec<String> = (0..=last)
            .map(|_| app.keys(">").tables_and_result())
            .collect();
        assert_eq!(app.screens.steps.viewpoint.at, last);

        app.keys("⇱←");
        let mut forward = Vec::new();
        for number in 1..=app.stop_count() {
            app.shows(&format!("stop {number}/"));
            assert_eq!(
                app.tables_and_result(),
                by_steps[app.screens.steps.viewpoint.at]
            );
            forward.push((app.screen(), app.tables_and_result()));
            app.keys("→");
        }
        let result = app.session.walk.run.result()[0]
            .iter()
            .map(|symbol| Some(symbol.to_string()));
        assert!(
            app.tables_and_result()
                .contains(&format!("{:?}", Vec::from_iter(result)))
        );
        assert_eq!(app.screens.steps.viewpoint.at, last);

        for expected in forward.into_iter().rev() {
            assert_eq!((app.screen(), app.tables_and_result()), expected);
            app.keys("←");
        }
    }
}

#[test]
fn every_step_belongs_to_one_stop_and_no_size_has_many_stops() {
    let large = App::new(session(random("modified-grs", [2, 5, 3, 1])));
    for app in runs().chain([large, example()]) {
        let timeline = &app.session.walk.timeline;
        let steps = timeline.stops.all().iter().flat_map(|stop| stop.steps());
        assert!(steps.eq(0..=timeline.last()));
        assert!(app.stop_count() <= 35, "{}", app.stop_count());
    }
}

#[test]
fn every_stop_fits_a_projector_whole_in_every_view() {
    for (mut app, keys) in runs()
        .chain([example()])
        .flat_map(|app| [(App::new(app.session.clone()), "v"), (app, "")])
    {
        app.keys(keys);
        let session = app.session.clone();
        let story = session.walk.story(app.screens.steps.viewpoint.eyes);
        for &stop in session.walk.timeline.stops.all() {
            let sentence = story.stop(stop).note.sentence;
            app.shows(&sentence.split_whitespace().collect::<Vec<_>>().join(" "));
            assert!(!app.words().contains("no room for"), "{}", app.screen());
            app.keys("→");
        }
    }
}

#[test]
fn the_walk_through_example_1() {
    let mut app = example();
    let screens: Vec<String> = (0..app.stop_count())
        .map(|_| {
            let screen = app.screen();
            app.keys("→");
            screen
        })
        .collect();
    insta::assert_snapshot!(screens.join("\n"));
}

#[test]
fn no_word_or_letter_comes_before_the_stop_that_gives_its_meaning() {
    let meanings = [
        ("q", "mod q = 5"),
        ("V", "weights are called V"),
        ("W", "is called W"),
        ("rate", "measured by the rate"),
        ("X̂1", "called super-messages"),
        ("ω", "called its point"),
        ("α", "called α"),
        ("mask", "called a mask"),
        ("Q1", "listed as Q1"),
        ("Y1", "called functions"),
        ("β", "called β"),
        ("a1", "with symbols a1"),
        ("row", "is a row"),
        ("cover", "is cover"),
        ("Round", "called rounds"),
        ("c1", "Write a for Y1"),
        ("query", "called your query"),
        ("capacity", "called the capacity"),
        ("modified-grs", "called modified-grs"),
    ];
    let has = |screen: &str, word: &str| {
        let mut words =
            screen.split(|sign: char| sign.is_whitespace() || ",.:;=()·>*▎".contains(sign));
        words.any(|other| other == word)
    };
    let mut app = example();
    let screens: Vec<String> = (0..app.stop_count())
        .map(|_| {
            let words = app.words();
            app.keys("→");
            words.replace("q quit", "")
        })
        .collect();
    for (word, meaning) in meanings {
        let first = screens.iter().find(|screen| has(screen, word)).unwrap();
        assert!(first.contains(meaning), "{word} in {first}");
    }
    for word in ["block", "δ", "π", "σ", "paper", "seed", "GRS"] {
        assert!(!screens.iter().any(|screen| has(screen, word)), "{word}");
    }
}

#[test]
fn single_steps_are_offered_where_a_stop_has_more_and_lead_back_to_the_stops() {
    let mut app = example();
    assert!(!app.walk_to(Idea::Mask).words().contains("single steps"));
    app.walk_to(Idea::OtherAnswers).shows("</> single steps");
    app.keys(">")
        .shows("2/12 answers")
        .shows("</> single steps");
    app.keys(">→").shows("All the answers.");
    app.keys("<")
        .shows("Server 2 answers.")
        .keys("←")
        .shows("The first answer.");
    app.keys("⇲>").shows("Why nothing beats the bound");
}

#[test]
fn a_clicker_a_phase_key_and_a_new_seed_keep_to_the_stops() {
    assert_eq!(
        example().keys("⇟⇟⇟⇞").screen(),
        example().keys("→→").screen()
    );
    example()
        .keys("]")
        .shows("The goal.")
        .keys("→[")
        .shows("The goal.");
    example()
        .walk_to(Idea::Twin)
        .keys("r")
        .shows("A twin.")
        .keys("u")
        .shows("A twin.");
}

#[test]
fn the_twin_sends_the_real_query_and_wants_other_messages() {
    let mut app = example();
    let row = app
        .session
        .walk
        .story(Eyes::User)
        .sent_form(0, 4)
        .unwrap()
        .to_string();
    app.walk_to(Idea::Twin).shows("W = {1,2,3} W = {1,2,4}");
    assert_eq!(app.words().matches(&row).count(), 2);
    assert_eq!(app.keys("→").words().matches("1/4").count(), 4);
}

#[test]
fn a_run_that_leaks_shows_its_leak_in_place_of_a_twin() {
    let weakened = Changes {
        without: Some([Safeguard::Shuffle].into()),
        ..Changes::default()
    };
    let mut app = App::new(session(weakened));
    app.walk_to(Idea::Twin)
        .shows("No twin.")
        .shows("shuffle off");
    app.keys("→").shows("W is exposed.").shows("(ruled out)");
    app.keys("⇲").shows("a server may learn W");
    assert!(!app.words().contains("No server learns"));
}

#[test]
fn a_typed_demand_shows_what_a_server_guesses() {
    let typed = Changes {
        want: Some(DemandSpec::Typed(vec!["X1 + X2 + X3".into()])),
        field: Some(101),
        seed: Some(3.into()),
        ..Changes::default()
    };
    let mut app = App::new(session(typed));
    app.walk_to(Idea::Chances)
        .shows("guesses {1,2,3}, and is right.");
    assert!(!app.words().contains("It learns nothing"));
    app.keys("⇲").shows("can be guessed");
}

#[test]
fn a_run_whose_audit_is_slow_offers_it() {
    let mut app = App::new(session(random("modified-grs", [2, 6, 4, 1])));
    app.walk_to(Idea::Chances).shows("Press a for the audit");
}

#[test]
fn a_large_screen_keeps_the_panes_and_earlier_pictures_beside_a_stop() {
    let screen = text(&example().walk_to(Idea::Twin).buffer(160, 45, COLOUR));
    for title in [
        "Two users, one query",
        "Parameters",
        "Server 2",
        "One function for each W",
    ] {
        assert!(screen.contains(title), "{screen}");
    }
}
