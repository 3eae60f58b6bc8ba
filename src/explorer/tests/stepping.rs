//! Moving through a run.

use std::time::{Duration, Instant};

use super::{
    App, COLOUR, Changes, DemandSpec, Program, example, example_by_steps, random, session, text,
};

#[test]
fn back_and_jump_land_on_the_same_screens_as_forward() {
    let mut app = example_by_steps();
    let mut forward = vec![app.screen()];
    forward.extend((0..app.session.walk.timeline.last()).map(|_| app.keys(">").screen()));
    assert_eq!(
        app.keys(">").screen(),
        example_by_steps().keys("⇲").screen()
    );
    for expected in forward.iter().rev() {
        assert_eq!(app.screen(), *expected);
        app.keys("<");
    }
    app.keys("]]]]")
        .shows("[Step 4: Ask]")
        .keys(">[")
        .shows("The table, round 1.")
        .keys("[")
        .shows("[Step 3: Send]")
        .keys("⇱")
        .shows("step 1/");
}

#[test]
fn play_goes_by_stops_at_its_speed_and_an_idle_explorer_never_wakes() {
    let mut app = example();
    assert_eq!(app.next_tick(), None);
    app.keys(" ++++").shows("playing 4/s").shows("stop 2/");
    let due = app.next_tick().unwrap();
    app.tick(due);
    assert_eq!(
        app.shows("stop 3/").next_tick(),
        Some(due + Duration::from_millis(250))
    );
    while let Some(due) = app.next_tick() {
        app.tick(due.max(Instant::now()));
    }
    assert_eq!(
        app.screens.steps.viewpoint.at,
        app.session.walk.timeline.last()
    );
}

#[test]
fn a_selected_symbol_says_where_it_came_from() {
    let mut app = example();
    app.keys(":decode last\n\t⇱→→")
        .shows("a3 = (a3 - b2) + b2")
        .keys("\n")
        .shows("Decode]")
        .shows("3 of 16 decoded");
    app.keys("\t→").shows("does not have this symbol yet");
}

#[test]
fn the_table_is_written_a_kind_of_row_at_a_time_and_disguised_afterwards() {
    let mut app = example();
    app.keys(">]]]]");
    let rows = [
        "a3 - b2",
        "a4 - c2",
        "b4 - c3",
        "c5 - d4",
        "a9 - b7 + c6",
        "a15 - b14",
        "π = [",
    ];
    for row in rows {
        assert!(!app.words().contains(row), "{row} in\n{}", app.screen());
        app.keys(">").shows(row);
    }
    app.keys(">")
        .shows("σ = [")
        .keys(">")
        .shows("Round 1 goes out");
    assert!(!text(&app.keys("]").buffer(160, 45, COLOUR)).contains("π = ["));
}

#[test]
fn letters_stand_for_arrows_and_a_stray_one_does_not_stop_the_stepping() {
    for (keys, same) in [
        ("lllh", "→→"),
        ("→→↓→", "→→→"),
        ("→→jjh", "→"),
        ("→→kkj", "→→↓"),
    ] {
        assert_eq!(example().keys(keys).screen(), example().keys(same).screen());
    }
    example().keys("⇲↓\t←").shows("stop 33/");
    example().keys("w⌧hjkl").shows("file hjkl");
}

#[test]
fn the_tables_follow_the_step_to_any_server() {
    let mut app = App::new(session(random("one-shot", [9, 3, 2, 1])));
    app.keys(">]]>>>>>>")
        .shows("Server 7/9")
        .shows("Server 7 answers");
}

#[test]
fn predicting_hides_a_value_until_it_is_answered() {
    let mut app = example();
    app.keys("p→→→→").shows("What is α1");
    assert!(!app.words().contains("α = ["));
    app.keys("-4\n")
        .shows("Right: -4 = 1 (mod 5).")
        .shows("α = [1 . . .]");
    app.keys("→3\n")
        .shows("try again")
        .keys("4\n")
        .shows("Not quite. The answer: 2.")
        .shows("α2 = v2/p(ω2) = 1/3 = 1·2 = 2");
    app.keys("→-\n")
        .shows("costs no try")
        .keys("⌫\n")
        .shows("The answer: 4.");
}

#[test]
fn the_glossary_has_the_symbols_on_screen_and_no_others() {
    assert!(!example().keys(">>>g").words().contains("α"));
    example().keys(">>>>>>g⇲").shows("α = [1 2 . .]");
    example().keys("c+g").shows("Φ(1/3, 2): 3/4");
    example()
        .keys("a2g")
        .shows("Each bit leaked halves the candidates. 2 of 2 bits leaked");
}

#[test]
fn each_switch_moves_the_bars_and_marks_the_run() {
    let mut app = example();
    app.keys("a")
        .shows("0 of 2 bits")
        .shows("do not collude (T = 1), and V is random and secret");
    app.keys("2")
        .shows("Servers 1 and 2 together: 2 of 2 bits")
        .keys("1")
        .shows("Server 2: 0 of 2 bits");
    app.keys("→→→ ")
        .shows("knowing V: 2 of 2 bits")
        .keys(" ← ")
        .shows("1 of 2 bits")
        .shows("With no masks");
    app.keys("↓\n")
        .shows("Ruled out: if W were {1,2,4}")
        .keys("⎋")
        .shows("WEAKENED: no masks")
        .keys("v")
        .shows("WEAKENED");
    assert!(
        !App::new(session(random("one-shot", [2, 3, 2, 1])))
            .keys("a")
            .words()
            .contains("shuffle")
    );
}

#[test]
fn the_capacity_screen_follows_its_sizes_and_runs_a_scheme() {
    let mut app = example();
    app.keys("c+")
        .shows("capacity = Φ(1/3, 2) = 3/4")
        .keys("→10000")
        .shows("K = 10,000 D = 3")
        .shows("≈0.666667");
    app.keys("\n")
        .shows("error: at N=3 K=10000")
        .keys("←→5→→+↓")
        .shows("L = 2")
        .keys("\n:last\n")
        .shows("compact")
        .shows("rate 3/4");
}

#[test]
fn who_knows_what_is_one_key_away_and_its_arrows_fill() {
    assert!(!example().words().contains("Q, β"));
    example()
        .keys("⇲i")
        .shows("Who knows what")
        .shows("12 symbols")
        .keys("i")
        .shows("Recap");
}

#[test]
fn the_audit_tries_a_small_v_and_a_second_run() {
    let mut app = example();
    app.keys("a→→→→ ")
        .shows("if V is small: 0.96 bits")
        .keys(" ");
    assert!(!app.words().contains("if V is small"));
    app.keys("→ ")
        .shows("2 of 2 bits")
        .shows("The same demand, asked again");
}

#[test]
fn the_audit_opens_on_a_random_v_for_example_1_and_on_a_small_one_for_a_typed_demand() {
    for keys in ["a", "va"] {
        let mut app = example();
        app.keys(keys)
            .shows("[ ] expect a small V")
            .shows("This takes V as a random draw.");
        assert!(!app.words().contains("0.96"));
        let typed = Changes {
            want: Some(DemandSpec::Typed(vec!["X1 + X2 + X3".into()])),
            field: Some(101),
            ..Changes::default()
        };
        App::new(session(typed))
            .keys(keys)
            .shows("[x] expect a small V");
    }
}
