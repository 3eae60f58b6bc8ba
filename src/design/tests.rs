use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::file::DesignFile;
use super::puzzle::Puzzle;
use super::row_text;
use super::words::condition;
use crate::engine::judge::design::Design;
use crate::engine::judge::judgement::Judgement;
use crate::engine::judge::swap;
use crate::engine::runs::design_run::run_design;

const TWO_ROUNDS: &str = include_str!("../../assets/designs/two-rounds.toml");

fn unmet(puzzle: &Puzzle, design: &Design) -> Vec<String> {
    let unmet = puzzle.goal.unmet(design, &Judgement::of(design));
    unmet.into_iter().map(condition).collect()
}

fn puzzle(name: &str) -> Puzzle {
    Puzzle::open(name, Path::new("")).unwrap()
}

#[test]
fn rows_are_read_as_people_type_them() {
    let design = DesignFile::parse(TWO_ROUNDS).unwrap().design;
    for typed in [
        "-a3+2b2",
        " 2*B_2 − a₃ ",
        "b2 + -a3 - -b2",
        "+2 b2\u{a0}- 1·a3 + a1 - a1",
    ] {
        assert_eq!(
            row_text::row(design.setup(), typed).unwrap().to_string(),
            "-a3 + 2b2"
        );
    }
}

#[test]
fn a_mistake_is_named_with_its_place() {
    let row = "line 12: table 1, server 2, row 3: ";
    for (old, new, place, cause) in [
        ("a4 + b1", "a5 + b1", row, "a5 is past the block of 4"),
        ("a4 + b1", "a4 + c1", row, "there is no letter c"),
        ("a4 + b1", "a4 b1", row, "expected + or - at \"b1\""),
        ("a4 + b1", "a4 +", row, "expected a letter at the end"),
        ("a4 + b1", "a0", row, "position from 1"),
        ("a4 + b1", "a1²", row, "expected + or -"),
        ("a4 + b1", "a4 - a4", row, "adds up to nothing"),
        ("a4 + b1", "5a4", row, "is 0 mod 5"),
        (
            "[\"b\"]",
            "[\"b\", \"b\"]",
            "line 15: table 2: ",
            "follows from the others",
        ),
        ("[\"b\"]", "[]", "line 15: table 2: ", "wants nothing"),
        (
            "servers = 2",
            "servers = 3",
            "line 11: table 1: ",
            "rows for 2 servers",
        ),
        (
            "block = 4",
            "block = 99999999999",
            "line 5: ",
            "use at most 128",
        ),
        ("messages = 2", "messages = 0", "line 4: ", "use 1 to 10"),
        ("field = 5", "field = 6", "line 6: ", "not prime"),
        ("\"each\"", "\"all\"", "line 7: ", "no shuffle is called"),
        (
            "signs = false",
            "functions = [\"X1\", \"X2\", \"X1+X2\"]",
            "line 8: ",
            "depend on each other",
        ),
        (
            "signs = false",
            "functions = [\"X1\", \"X3\"]",
            "line 8: function b: ",
            "X3 is past",
        ),
        ("signs", "sign", "line 8: ", "unknown key"),
    ] {
        let error = DesignFile::parse(&TWO_ROUNDS.replace(old, new))
            .unwrap_err()
            .to_string();
        assert!(
            error.starts_with(place) && error.contains(cause),
            "{new}: {error}"
        );
    }
}

#[test]
fn a_saved_design_opens_as_it_was() {
    for puzzle in Puzzle::built_in() {
        let file = DesignFile {
            title: "a \"b\"\\\n\x1b".into(),
            design: puzzle.start,
        };
        assert_eq!(DesignFile::parse(&file.to_toml()).unwrap(), file);
    }
}

#[test]
fn swapping_letters_derives_the_other_tables() {
    for name in [
        "one-server",
        "coin",
        "no-coin",
        "three-servers",
        "three-messages",
    ] {
        let whole = puzzle(name).solution.unwrap();
        let first = whole
            .edited(|tables| tables.retain(|table| table.want == [0]))
            .unwrap();
        assert_eq!(
            swap::derive(&first, 0, &swap::peers(&first, 0)).unwrap(),
            whole
        );
    }
}

#[test]
fn a_puzzle_passes_its_solution_but_not_its_start_nor_a_row_less() {
    for puzzle in Puzzle::built_in() {
        let solution = puzzle.solution.as_ref().unwrap();
        assert!(unmet(&puzzle, solution).is_empty());
        assert!(!unmet(&puzzle, &puzzle.start).is_empty(), "{}", puzzle.name);
        let cut = solution.edited(|tables| drop(tables[0].rows.last_mut().unwrap().remove(0)));
        assert!(unmet(&puzzle, &cut.unwrap()).contains(&"decodes".into()));
        let lone = solution.edited(|tables| tables.retain(|table| table.want == [0]));
        assert!(unmet(&puzzle, &lone.unwrap())[0].starts_with("tables for a and b"));
    }
}

#[test]
fn every_table_of_every_solution_gives_the_right_symbols_under_several_seeds() {
    for (puzzle, seed) in itertools::iproduct!(Puzzle::built_in(), 0..4) {
        let solution = puzzle.solution.unwrap();
        for table in 0..solution.tables().len() {
            let run = run_design(&solution, table, seed.into()).unwrap();
            assert_eq!(run.mismatches(), 0, "{}, seed {seed}", puzzle.name);
        }
    }
}

#[test]
fn any_design_that_meets_the_goal_passes_and_no_other() {
    let lopsided =
        "format = 1\nservers = 2\nmessages = 2\nblock = 2\nfield = 2\nshuffle = 'each'\ntable = [
        { want = ['b'], rows = [['a1', 'b1'], ['a1 + b2']] },
        { want = ['a'], rows = [['a1', 'b1'], ['a2 + b1']] }]";
    let lopsided = DesignFile::parse(lopsided).unwrap().design;
    assert!(unmet(&puzzle("no-coin"), &lopsided).is_empty());
    assert_eq!(unmet(&puzzle("coin"), &lopsided), ["block 1"]);
    assert_eq!(
        unmet(&puzzle("one-server"), &lopsided),
        ["1 server, 2 messages"]
    );
    assert_eq!(
        unmet(&puzzle("no-coin"), &puzzle("coin").solution.unwrap()),
        ["no coin"]
    );
    assert_eq!(
        unmet(&puzzle("drop-rows"), &puzzle("drop-rows").start),
        ["rate ≥ 2/3"]
    );
}

#[test]
fn a_puzzle_whose_solution_fails_is_refused() {
    let text = include_str!("../../assets/puzzles/no-coin.toml").replace("\"2/3\"", "\"3/4\"");
    let error = Puzzle::parse("", &text).unwrap_err().to_string();
    assert!(error.contains("misses the goal (rate ≥ 3/4)"), "{error}");
}

fn splice() -> impl Strategy<Value = String> {
    prop_oneof![
        "[-+ a-c0-9*_]{0,6}",
        "[0-9]{1,22}",
        "[\\[\\]\",=\n']{0,3}",
        "\\PC{0,3}",
        Just("9223372036854775807a1 + 9223372036854775807a1 - ".to_string()),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_text_makes_the_reader_or_the_judge_panic(
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..3usize, splice()), 1..3)
    ) {
        let mut text: Vec<char> = TWO_ROUNDS.replace("signs = false", "functions = [\"X1\", \"X1 + 2X2\"]").chars().collect();
        let setup = DesignFile::parse(TWO_ROUNDS).unwrap().design.setup().clone();
        for (place, length, new) in edits {
            if let Ok(row) = row_text::row(&setup, &new) {
                prop_assert_eq!(row_text::row(&setup, &row.to_string()).unwrap(), row);
            }
            let start = place.index(text.len() - length);
            text.splice(start..start + length, new.chars());
        }
        if let Ok(file) = DesignFile::parse(&String::from_iter(text)) {
            prop_assert_eq!(Judgement::of(&file.design).leaks.len(), file.design.setup().servers);
            prop_assert_eq!(DesignFile::parse(&file.to_toml()).unwrap(), file);
        }
    }
}
