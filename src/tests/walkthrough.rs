//! Every step of every scheme: its arithmetic is true, and nothing shows before its step.

use super::{random_request, run_on, walk};
use crate::engine::runs::user::User;
use crate::engine::schemes::selection::scheme_names;
use crate::story::notation::formula::Formula;
use crate::story::steps::cell::Cell;
use crate::story::{Activity, Eyes, RowValue, Story, SymbolPane, Walkthrough};

const Q: i64 = 11;

fn walks() -> impl Iterator<Item = Walkthrough> {
    let shapes = [
        [2, 4, 3, 1],
        [3, 3, 2, 1],
        [1, 4, 2, 1],
        [2, 5, 3, 2],
        [2, 5, 2, 2],
        [2, 3, 3, 3],
    ];
    // Skips the shapes that a scheme is known to refuse. Any other refusal fails the test.
    let applies = |&(scheme, [servers, _, _, rows]): &(&str, [usize; 4])| {
        !(scheme == "modified-grs" && rows > 1 || scheme == "one-shot" && servers == 1)
    };
    let request = |(scheme, sizes)| random_request(scheme, sizes, Q as u64, 4);
    let with_spares = [
        request(("compact", [4, 4, 3, 2])).lying(1),
        request(("compact", [4, 3, 2, 1])).colluding(2).silent(1),
        request(("private-computation", [3, 2, 2, 2])).silent(1),
    ];
    itertools::iproduct!(scheme_names(), shapes)
        .filter(applies)
        .map(request)
        .chain(with_spares)
        .map(|request| {
            let user = User::new(&request).unwrap();
            let length = user.block_length() + 3;
            walk(run_on(user, length))
        })
}

fn is_shown(story: &dyn Story, at: usize, cell: Cell) -> Option<bool> {
    let is_writing = story.timeline().locate(at).0.activity == Activity::Table;
    match cell {
        Cell::Symbol { lane, column } => Some(story.symbol(at, lane, column).is_some()),
        // A row of the table that is being written has a label, and no value yet.
        Cell::Row { server, row } if is_writing => Some(
            row < story.row_count(at, server)
                && story.row(at, server, row).label != Formula::Pending,
        ),
        Cell::Row { server, row } => Some(
            row < story.row_count(at, server)
                && matches!(
                    story.row(at, server, row).value,
                    RowValue::Answer(_) | RowValue::Restored(_)
                ),
        ),
        _ => None,
    }
}

/// The value of a sum such as `-3 + 2·4`, or `None` if the text is anything else.
fn evaluate(sum: &str) -> Option<i64> {
    let product = |term: &str| {
        term.split('·')
            .map(|factor| factor.parse::<i64>().ok())
            .product::<Option<i64>>()
    };
    sum.replace(" - ", " + -")
        .split(" + ")
        .map(product)
        .sum::<Option<i64>>()
        .map(|total| total.rem_euclid(Q))
}

#[test]
fn each_step_reads_what_is_shown_and_writes_what_was_not() {
    for walk in walks() {
        let story = walk.story(Eyes::User);
        for at in 1..=walk.timeline.last() {
            let note = story.note(at);
            assert!(
                !note.title.is_empty() && note.sentence.ends_with('.'),
                "{note:?}"
            );
            assert!(
                note.reads
                    .iter()
                    .all(|&cell| is_shown(&*story, at - 1, cell) != Some(false)),
                "{note:?}"
            );
            for &cell in &note.writes {
                assert!(
                    is_shown(&*story, at - 1, cell) != Some(true)
                        && is_shown(&*story, at, cell) != Some(false),
                    "{note:?}"
                );
            }
        }
        let end = walk.timeline.last();
        for lane in (0..story.lane_count(end, SymbolPane::Decoding))
            .map(|index| story.lane(end, SymbolPane::Decoding, index))
        {
            assert!((0..lane.length).all(|column| story.symbol(end, lane.lane, column).is_some()));
        }
    }
}

#[test]
fn the_numbers_in_each_step_add_up() {
    let mut checked = 0;
    for walk in walks() {
        for note in (0..=walk.timeline.last()).map(|at| walk.story(Eyes::User).note(at)) {
            let lines: Vec<String> = note.arithmetic.iter().map(ToString::to_string).collect();
            for equation in lines
                .iter()
                .filter_map(|line| line.strip_suffix(" (mod 11)"))
            {
                let values: Vec<i64> = equation.split(" = ").filter_map(evaluate).collect();
                assert!(values.iter().all(|value| *value == values[0]), "{equation}");
                checked += usize::from(values.len() > 1);
            }
            if let Some(question) = note.question {
                assert!(
                    lines
                        .iter()
                        .any(|line| line.ends_with(&format!("= {} (mod 11)", question.answer)))
                );
            }
        }
    }
    assert!(checked > 1000, "{checked}");
}

#[test]
fn a_server_tells_every_step_with_only_its_sent_rows() {
    for walk in walks() {
        for (server, query) in walk.run.user().queries().enumerate() {
            let story = walk.story(Eyes::Server(server));
            assert!((0..=walk.timeline.last()).all(|at| !story.note(at).sentence.is_empty()));
            assert_eq!(
                story.row_count(walk.timeline.last(), server),
                query.row_count()
            );
        }
    }
}
