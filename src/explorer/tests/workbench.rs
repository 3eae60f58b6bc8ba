//! The workbench, and every puzzle played by its keys.

use std::path::Path;

use super::{COLOUR, example, random, session, text};
use crate::design::file::DesignFile;
use crate::design::puzzle::Puzzle;
use crate::design::task::DesignTask;
use crate::explorer::App;
use crate::explorer::input::Input;
use crate::explorer::terminal::Program;
use crate::explorer::theme::Theme;
use crate::lesson::finished::Exercise;
use crate::text::charset::Charset;

fn puzzle(name: &str) -> App {
    example().designing(Some(Puzzle::open(name, Path::new("")).unwrap().into()))
}

impl App {
    /// On a screen so wide that no sentence wraps.
    #[track_caller]
    fn explains(&mut self, evidence: &str) -> &mut Self {
        let screen = text(&self.buffer(400, 60, COLOUR));
        assert!(
            screen.contains(evidence),
            "no {evidence:?} in\n{}",
            self.screen()
        );
        self
    }
}

fn solved(app: &App) -> usize {
    let is_solved = |puzzle: &&Puzzle| {
        app.screens
            .course_progress
            .has(Exercise::Puzzle, &puzzle.name)
    };
    Puzzle::built_in().iter().filter(is_solved).count()
}

/// For each puzzle: keys that go wrong, what the screen then says, and keys that solve it from there.
pub const PLAYS: [[&str; 4]; 9] = [
    [
        "one-server",
        "\n+b1\ns",
        "S1(a1 + b1) has it, but nothing cancels b1",
        "↑\n⌧a1,b1\ns",
    ],
    [
        "coin",
        "]b1\n→↑\n⌧a1+b1\ns",
        "1/2 of the time if you want a, and never if you want b",
        "↑\n⌧b1\n←↑\n⌧a1+b1\ns",
    ],
    [
        "no-coin",
        "b1,a3+b1\tb2,a4+b2\ns",
        "1 symbol of b if you want a, but 2",
        "↑\n⌫1\n←↑\n⌫2\ns",
    ],
    [
        "three-servers",
        "b1,a4+b2,a5+b3\tb2,a6+b1,a7+b3\tb3,a8+b1\ns",
        "No row has a9",
        "a9+b2\ns",
    ],
    [
        "three-messages",
        "a3+b2,a4+c2,a7,a8\ta5+b1,a6+c1\ns",
        "Server 2 counts",
        "b4+c4,a8+b3+c3\t↑x↑xb3+c3,a7+b4+c4\ns",
    ],
    [
        "mend",
        "]↓↓↓\n⌧a2+b3\n",
        "of the form b - c",
        "]→↓\n⌧b1+c5\n",
    ],
    [
        "drop-rows",
        "↓↓x→x",
        "counts 6 rows if you want a, but 7",
        "]x←x]x→x",
    ],
    [
        "mirror",
        "a1,b1,a3+b2,a4+c2,b4+c3,a7+b6+c5\ns",
        "is out of reach",
        "↑x↑x↑x↑xa3-b2,a4-c2,b4-c3,a7-b6+c5\n",
    ],
    [
        "minus",
        "a1,b1,a2-b3,a4-c3,b4-c2,a6-b7+c5\ta4-b8+c3\n",
        "b7 is out of reach",
        "↑\n⌧a4-b8-c3\n←↑\n⌧a6-b7-c5\n",
    ],
];

#[test]
fn every_puzzle_is_played_to_its_end_by_way_of_a_wrong_design() {
    let names: Vec<String> = Puzzle::built_in().into_iter().map(|it| it.name).collect();
    assert_eq!(names, PLAYS.map(|[name, ..]| name));
    for [name, wrong, evidence, right] in PLAYS {
        let mut app = puzzle(name);
        app.shows("Goal")
            .keys(wrong)
            .shows("Goal")
            .explains(evidence);
        assert_eq!(solved(&app), 0, "{name}");
        app.keys(right).shows("Solved").shows("You solved");
        assert_eq!(solved(&app), 1, "{name}");
        app.keys("u").shows("Goal").keys("Up").shows("finished");
    }
}

#[test]
fn a_puzzle_keeps_its_rows_and_its_own_undo() {
    let mut app = puzzle("no-coin");
    app.keys("b1,a3+b4\n").keys("p1").shows("One server");
    app.keys("u").shows("Nothing to undo").shows("One server");
    app.keys("p3").shows("a3 + b4").keys("u");
    assert!(!app.shows("2/3 with no coin").words().contains("a3 + b4"));
}

#[test]
fn a_puzzle_offers_the_swap_only_if_it_allows_it() {
    for listed in Puzzle::built_in() {
        let mut app = puzzle(&listed.name);
        let offers = app.keys("]").words().contains("press s") || app.words().contains("s swap");
        assert!(listed.has_aids || !offers, "{}", app.screen());
    }
    puzzle("no-coin").shows("s swap");
}

#[test]
fn hints_come_one_at_a_time_and_a_shown_solution_is_not_counted() {
    for listed in Puzzle::built_in() {
        let mut app = puzzle(&listed.name);
        for hint in &listed.hints {
            assert!(!app.words().contains(hint));
            app.keys("i").shows(hint);
        }
        app.keys("I").shows("Solved").shows(&listed.moral);
        assert_eq!(solved(&app), 0);
        app.keys("u").shows("Goal");
    }
}

#[test]
fn the_verdicts_follow_each_key_and_a_bad_row_stays_to_be_mended() {
    let mut app = puzzle("one-server");
    app.keys("]a1\n]b").shows("leaks").keys("1").shows("Solved");
    assert_eq!(solved(&app), 0);
    app.keys("⎋").shows("leaks").keys("b2\n");
    app.shows("table 1, server 1, row 2: b2 is past the block of 1");
    app.keys("⌫1\n").shows("You solved");
}

#[test]
fn a_run_opens_as_a_design_and_a_changed_sign_breaks_it() {
    let mut app = example();
    app.keys("d")
        .shows("meets the bound 2/3")
        .shows("only if V is random and secret");
    insta::assert_snapshot!("table_1", app.screen());
    app.keys("↓↓\n⌧a3+b2\n")
        .shows("leaks")
        .explains("the signs cannot");
    app.keys("⎋").shows("stop 1/").keys("d").shows("leaks");
    app.keys("u")
        .shows("private")
        .keys("e↓↓↓↓→\n")
        .shows("2 bits at S1, S2");
    App::new(session(random("multi-message", [2, 4, 3, 1])))
        .keys("d")
        .shows("rate 6/7");
    App::new(session(random("compact", [2, 4, 3, 1])))
        .keys("d")
        .shows("choose modified-grs");
}

#[test]
fn a_design_is_saved_and_opened_and_nothing_is_lost() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml").display().to_string();
    let mut app = example().designing(Some(DesignTask::blank()));
    app.receive(Input::Paste("a1, b1\nq".into()));
    app.shows("row 3: expected").shows("0 rows");
    app.receive(Input::Paste("a1, b1\na3 + b2".into()));
    app.keys("q").shows("not saved");
    assert!(app.shell.exit_request.is_none());
    // From a menu, from help and from another screen too.
    for detour in ["p", "?", "⎋c"] {
        app.keys(detour)
            .keys("q")
            .shows("not saved")
            .shows("a3 + b2");
        assert!(app.shell.exit_request.is_none());
    }
    app.keys("e↓↓⌧2\n")
        .shows("a3 is past the block of 2")
        .keys("⎋");
    app.keys(&format!("w⌧{path}\n"))
        .shows("Wrote")
        .keys("w\n")
        .shows("exists already");
    app.keys("⎋p1")
        .shows("One server")
        .keys("u")
        .shows("Nothing to undo")
        .keys(&format!("o{path}\n"))
        .shows("a3 + b2");
    app.keys("Xt⌧a,b\n").shows("want a,b");
    app.keys(&format!("o{path}\n")).shows("a3 + b2").keys("q");
    assert!(app.shell.exit_request.is_some());
}

#[test]
fn a_design_that_decodes_is_stepped_through_and_only_the_judge_calls_it_private() {
    puzzle("no-coin")
        .shows("rate 4 if decoded")
        .keys(" ")
        .shows("this table gives no a3");
    for listed in Puzzle::built_in() {
        for (keys, private) in [("I", true), ("", listed.name == "drop-rows")] {
            let mut app = puzzle(&listed.name);
            let Some(design_run) = app
                .keys(keys)
                .keys(" ")
                .screens
                .workbench
                .as_ref()
                .unwrap()
                .design_run()
            else {
                assert!(!private);
                continue;
            };
            assert_eq!(design_run.walk.run.mismatches(), Some(0));
            let steps = design_run.walk.timeline.last() + 1;
            for _eyes in 0..=listed.start.setup().servers {
                for key in [vec![">"; steps], vec!["←"; steps]].concat() {
                    let words = app.words().replace("in private", "");
                    assert_eq!(words.contains("private"), private, "{}", app.screen());
                    assert_eq!(words.contains("NOT PRIVATE"), !private);
                    app.keys(key);
                }
                app.keys("⇱v");
            }
            app.keys("r⇲")
                .shows("The decoded result matches")
                .keys("⎋")
                .shows("PUZZLE");
        }
    }
}

#[test]
fn uneven_lists_and_several_wanted_letters_are_stepped_through_in_every_view() {
    let text = "format = 1\nservers = 3\nmessages = 3\nblock = 2\nshuffle = 'each'\nsigns = true
        [[table]]\nwant = ['a', 'c']\nrows = [['a1'], [], ['a2 + 2c1', 'c1', 'c2 - a1', 'b2', 'b2']]";
    let mut app = example().designing(Some(DesignFile::parse(text).unwrap().into()));
    app.keys(" ");
    for view in ["", "sb", "v", "v", "v"] {
        app.keys(view).keys("⇱");
        for _step in 0..30 {
            app.keys(">").shows("NOT PRIVATE");
            for look in ["\t", "\t⇲", "\t⇲"] {
                app.keys(look).shows("NOT PRIVATE");
            }
            if app.screens.stepper().viewpoint.selection.is_some() {
                app.keys("⎋");
            }
        }
    }
    app.keys("v⇲").shows("matches in 4 of 4 symbols");
}

#[test]
fn a_table_that_skips_the_first_server_is_drawn_and_keeps_its_demand_from_it() {
    let mut app = puzzle("coin");
    app.keys("I >").shows("under the design's disguise");
    app.keys("]").shows("Not asked.").shows("1 of 1 sent");
    app.keys("⇱v").shows("one of the design's demands");
    let steps = app.screens.workbench.as_ref().unwrap().design_run();
    let steps = steps.unwrap().walk.timeline.last() + 1;
    // The user's screens name the demand in each of these ways, and no server's screen does.
    let demand = ["want a", "You want X1", "W = {1}", "Z = X1"];
    let mut named = |eyes: &str| {
        app.keys(eyes).keys("⇱");
        let screens = [vec![">"; steps], vec!["←"; steps]]
            .concat()
            .into_iter()
            .map(|key| app.words() + &app.keys(key).words());
        let screens: String = screens.collect();
        demand.map(|words| screens.contains(words))
    };
    assert_eq!([named(""), named("v")], [[false; 4]; 2]);
    assert_eq!(named("v"), [true; 4]);
}

#[test]
fn help_starts_at_its_own_keys() {
    let mut app = puzzle("coin");
    app.keys("?")
        .shows("the next hint")
        .shows("copy to the other letters");
    assert!(!text(&app.buffer(200, 200, COLOUR)).contains("export a handout"));
}

#[test]
fn a_puzzle_that_is_shown_again_keeps_its_rows() {
    let mut app = puzzle("one-server");
    app.keys("a1+b1\n⎋");
    let again = Puzzle::open("1", Path::new("")).unwrap();
    app.screens.show_workbench(again.into());
    app.shows("a1 + b1");
}

#[test]
fn it_draws_at_any_size_and_in_ascii() {
    let ascii = Theme {
        charset: Charset::Ascii,
        colour: false,
    };
    let mut app = puzzle("mend");
    insta::assert_snapshot!("puzzle", app.keys("i").screen());
    insta::assert_snapshot!("puzzle_roomy", text(&app.buffer(140, 40, COLOUR)));
    for keys in ["", "\t", "\t⇟⇟", "a1+", "⎋p", "↓↓\n", "e", "⎋p7I", " ⇲"] {
        app.keys(keys);
        for (width, height) in [
            (0, 0),
            (40, 12),
            (41, 60),
            (80, 24),
            (100, 34),
            (250, 12),
            (250, 80),
        ] {
            let screen = text(&app.buffer(width.max(1), height, ascii));
            assert!(screen.is_ascii(), "{screen}");
        }
    }
}

#[test]
fn a_click_chooses_a_puzzle_a_row_or_a_verdict() {
    let mut app = example().designing(None);
    app.click("Drop the rows")
        .click("rate 4/7")
        .shows("What does it cost?");
    app.click("c2 ").keys("x").shows("want a, 13 rows");
    app.click("a8").click("a8").shows("another row");
}

#[test]
fn a_prediction_can_be_answered_while_a_design_is_stepped_through() {
    let mut app = puzzle("no-coin");
    app.keys("I p]]]←→").shows("Your answer");
    app.keys("3").shows("(mod 5): 3");
}

#[test]
fn a_puzzle_opened_from_a_file_is_still_there_on_coming_back() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/puzzles/coin.toml");
    example()
        .keys(&format!("do⌧{path}\n"))
        .shows("Two servers and a coin")
        .keys("⎋d")
        .shows("Two servers and a coin");
}

#[test]
fn a_puzzle_is_not_solved_by_its_aids_and_marks_only_the_slip() {
    let mut app = puzzle("mend");
    app.keys("s").shows("no swapping").shows("Goal");
    let screen = app.keys("]↓↓↓\n⌧a2+b3\n").screen();
    let marked: Vec<&str> = screen
        .split('!')
        .skip(1)
        .map(|it| it.trim_start().get(..7).unwrap_or(it))
        .collect();
    assert!(
        !marked.is_empty() && marked.iter().all(|it| *it == "b1 - c5"),
        "{screen}"
    );
    assert!(
        !puzzle("drop-rows")
            .keys("\t\t\t")
            .words()
            .contains("nothing new")
    );
}
