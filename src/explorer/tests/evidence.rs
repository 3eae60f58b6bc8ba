//! Whatever a step's sentence reads or writes is on an 80×24 screen, with a mark beside it.

use itertools::iproduct;

use super::{App, COLOUR, Changes, DemandSpec, random, session};
use crate::engine::schemes::selection::scheme_names;
use crate::explorer::action::Action;
use crate::explorer::input::Gesture;
use crate::explorer::keymap::Context;
use crate::story::steps::cell::Cell;

const MOST_ROWS: usize = 10;

/// The cells that a click on a mark's sign would select.
fn marked(app: &mut App) -> Vec<Cell> {
    let buffer = app.buffer(80, 24, COLOUR);
    let signs = buffer
        .area
        .positions()
        .filter(|&at| "*>[".contains(buffer[at].symbol()));
    signs
        .filter_map(|at| {
            match app
                .shell
                .pointer
                .lookup(&[Context::Steps], Gesture::Press, at)?
            {
                (_, Action::Inspect(cell)) => Some(cell),
                _ => None,
            }
        })
        .collect()
}

/// Splits a range of lines into one cell for each line. Any other cell, even a round or a lane,
/// stays whole.
fn parts(cell: Cell) -> Vec<Cell> {
    match cell {
        Cell::Lines { key, start, end } => (start..end)
            .map(|start| Cell::Lines {
                key,
                start,
                end: start + 1,
            })
            .collect(),
        other => vec![other],
    }
}

fn check_every_step(changes: Changes) {
    let mut app = App::new(session(changes));
    app.keys(">");
    for (_, at) in iproduct!(0..2, 0..=app.session.walk.timeline.last()) {
        let note = app
            .session
            .walk
            .story(app.screens.steps.viewpoint.eyes)
            .note(at);
        let shown = marked(&mut app);
        // A sum of more rows than a table has room for shows the first ones, and marks the gaps.
        let rows_read = note
            .reads
            .iter()
            .filter(|cell| matches!(cell, Cell::Row { .. }))
            .count();
        let reads = if rows_read > MOST_ROWS {
            app.shows(" more");
            &note.reads[..MOST_ROWS / 2]
        } else {
            &note.reads[..]
        };
        for cell in reads.iter().chain(&note.writes).copied().flat_map(parts) {
            assert!(
                shown.iter().any(|&it| cell.covers(it)),
                "{cell:?} is not marked in\n{}",
                app.screen()
            );
        }
        app.keys(if at == app.session.walk.timeline.last() {
            "⇱v"
        } else {
            ">"
        });
    }
}

#[test]
fn in_example_1() {
    check_every_step(Changes::default());
}

#[test]
fn in_every_scheme() {
    for (scheme, sizes) in iproduct!(scheme_names(), [[2, 3, 2, 1], [2, 3, 2, 2], [3, 2, 1, 1]]) {
        if (scheme, sizes[3]) != ("modified-grs", 2) {
            check_every_step(random(scheme, sizes));
        }
    }
}

#[test]
fn with_side_information() {
    let want = DemandSpec::SideInformation {
        wanted: vec![1],
        held: vec![3],
    };
    check_every_step(Changes {
        want: Some(want),
        ..random("auto", [2, 4, 2, 1])
    });
}
