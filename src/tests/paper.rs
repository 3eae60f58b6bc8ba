//! Example 1 and Table I.

use itertools::Itertools;

use super::{direct_from, example, run, walk};
use crate::story::{Eyes, RowValue, Walkthrough};

/// One server's query table as text, with `|` between rounds.
fn table(walk: &Walkthrough, server: usize) -> String {
    let (story, end) = (walk.story(Eyes::User), walk.timeline.last());
    let rows = (0..story.row_count(end, server)).map(|row| story.row(end, server, row));
    rows.chunk_by(|row| row.round)
        .into_iter()
        .map(|(_, rows)| {
            rows.map(|row| row.label.to_string().replace(' ', ""))
                .join(" ")
        })
        .join(" | ")
}

#[test]
fn example_1_has_the_papers_values() {
    let walk = walk(run(&example("2X1 + X2 + X3")));
    let (story, end) = (walk.story(Eyes::User), walk.timeline.last());
    let lines = (0..story.line_count(end))
        .map(|line| story.line(end, line).unwrap().text.to_string())
        .collect_vec();
    for expected in [
        "p(x) = x - 3",
        "α = [1 2 4 2]",
        "Q1 = [1 2 4 2]",
        "Q2 = [0 2 3 1]",
        "β1 = [4 2]",
        "β2 = [3 1]",
        "β3 = [1 4]",
        "β4 = [0 3]",
        "Y1 = 4X1 + 2X2 + 2X3",
        "Y2 = 3X1 + 3X2 + 2X4",
        "Y3 = X1 + X3 + X4",
        "Y4 = X2 + 4X3 + 3X4",
        "Z = 3·Y1",
    ] {
        assert!(
            lines.iter().any(|line| line == expected),
            "{expected} is not in {lines:#?}"
        );
    }
    assert_eq!(
        walk.run
            .answers()
            .iter()
            .map(|answer| answer.symbols().len())
            .collect_vec(),
        [12, 12]
    );
    assert_eq!(walk.run.rate().to_string(), "2/3");
    assert_eq!(
        walk.run.result(),
        direct_from(walk.run.user(), walk.run.database().unwrap())
    );
}

#[test]
fn example_1_has_all_30_rows_of_table_i() {
    let walk = walk(run(&example("2X1 + X2 + X3")));
    assert_eq!(
        table(&walk, 0),
        "a1 b1 c1 d1 | a3-b2 a4-c2 a5-d2 b4-c3 b5-d3 c5-d4 | a9-b7+c6 a10-b8+d6 a11-c8+d7 b11-c10+d9 | a15-b14+c13-d12"
    );
    assert_eq!(
        table(&walk, 1),
        "a2 b2 c2 d2 | a6-b1 a7-c1 a8-d1 b7-c6 b8-d6 c8-d7 | a12-b4+c3 a13-b5+d3 a14-c5+d4 b14-c13+d12 | a16-b11+c10-d9"
    );
    let (story, end) = (walk.story(Eyes::User), walk.timeline.last());
    let unsent = (0..15)
        .map(|row| story.row(end, 0, row))
        .filter(|row| matches!(row.value, RowValue::Restored(_)));
    assert_eq!(
        unsent.map(|row| row.label.to_string()).collect_vec(),
        ["c1", "d1", "c5 - d4"]
    );
}

#[test]
fn the_third_function_has_its_own_table() {
    let walk = walk(run(&example("X1 + X3 + X4")));
    assert_eq!(
        table(&walk, 0),
        "a1 b1 c1 d1 | a4-b3 a2-c3 a5-d3 b2-c4 b5-d4 c5-d2 | -a7+b6+c9 a11-b10+d9 a8-c10-d6 b8-c11-d7 | -a14+b13+c15-d12"
    );
    assert_eq!(
        table(&walk, 1),
        "a2 b2 c2 d2 | a7-b6 a1-c6 a8-d6 b1-c7 b8-d7 c8-d1 | -a4+b3+c12 a14-b13+d12 a5-c13-d3 b5-c14-d4 | -a11+b10+c16-d9"
    );
    assert_eq!(
        walk.run.result(),
        direct_from(walk.run.user(), walk.run.database().unwrap())
    );
}
