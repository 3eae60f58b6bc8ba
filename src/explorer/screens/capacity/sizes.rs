//! The five adjustable sizes N, K, D, L and T, and which of their values a chart or a map shows.

use itertools::Itertools;

use super::scale::round_steps;
use crate::engine::protocol::limits::{MAX_MESSAGES, MAX_SERVERS};
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::protocol::problem::tolerance::Tolerance;

pub const LETTERS: [char; 5] = ['N', 'K', 'D', 'L', 'T'];
pub const MEANINGS: [&str; 5] = ["servers", "messages", "used", "sums", "colluding"];
const SERVERS: usize = 0;
pub const SUPPORT: usize = 2;
pub const COMBINATIONS: usize = 3;
const COLLUDING: usize = 4;

pub fn sizes(shape: Shape) -> [usize; 5] {
    [
        shape.servers(),
        shape.messages(),
        shape.support(),
        shape.combinations(),
        shape.tolerance().colluding,
    ]
}

/// The shape with size `axis` (an index into [`LETTERS`]) set to `value`. The other sizes adjust
/// to keep L ≤ D ≤ K, and N large enough for T, U and B.
pub fn resized(shape: Shape, axis: usize, value: usize) -> Shape {
    let (mut sizes, surplus) = (sizes(shape), surplus(shape));
    match axis {
        SERVERS => {
            sizes[SERVERS] = value.min(MAX_SERVERS).max(surplus + 1);
            sizes[COLLUDING] = sizes[COLLUDING].min(sizes[SERVERS] - surplus);
        }
        COLLUDING => {
            sizes[COLLUDING] = value.clamp(1, MAX_SERVERS);
            sizes[SERVERS] = sizes[SERVERS].max(sizes[COLLUDING] + surplus);
        }
        _ => {
            sizes[axis] = value.clamp(1, MAX_MESSAGES);
            (1..axis).for_each(|larger| sizes[larger] = sizes[larger].max(sizes[axis]));
            (axis..COLLUDING).for_each(|smaller| sizes[smaller] = sizes[smaller].min(sizes[axis]));
        }
    }
    let [servers, messages, support, combinations, colluding] = sizes;
    let tolerance = Tolerance {
        colluding,
        ..shape.tolerance()
    };
    Shape::new(servers, messages, support, combinations)
        .and_then(|it| it.with_tolerance(tolerance))
        .unwrap_or(shape)
}

/// How many servers are needed beyond T: U + 2B + 1, or 0 if U = B = 0.
fn surplus(shape: Shape) -> usize {
    let spare = shape.tolerance().spare();
    spare + usize::from(spare > 0)
}

/// The ends of a chart's axis. An open end grows by doubling, so the chart seldom rescales.
pub fn extent(shape: Shape, axis: usize) -> (usize, usize) {
    let [servers, messages, support, combinations, colluding] = sizes(shape);
    let past = |size: usize| (size + 1).next_power_of_two().max(8);
    match axis {
        SERVERS => (
            (colluding + surplus(shape)).min(servers),
            past(servers).min(MAX_SERVERS),
        ),
        COLLUDING => (1, (servers - surplus(shape)).max(colluding)),
        1 => (
            support,
            (support + past(messages - support)).min(MAX_MESSAGES),
        ),
        SUPPORT => (combinations, messages),
        _ => (1, support),
    }
}

/// Every value from `low` to `high` if there are at most `most`, or else the ends and round ones.
pub fn samples(low: usize, high: usize, most: usize) -> Vec<usize> {
    let by = |stride: usize| {
        let round = (low / stride + 1..).map(move |times| times * stride);
        let inner = round.take_while(move |&value| value < high);
        [low].into_iter().chain(inner).chain([high]).dedup()
    };
    let stride = round_steps().find(|&stride| by(stride).nth(most.max(2)).is_none());
    by(stride.unwrap_or(high)).collect()
}

/// The [`samples`] from 1 to `high`, with `current` replacing the nearest one.
/// The ends stay if they can.
pub fn samples_with(high: usize, most: usize, current: usize) -> Vec<usize> {
    let mut values = samples(1, high, most);
    let cost = |value: usize| {
        (
            value != current && [1, high].contains(&value),
            value.abs_diff(current),
        )
    };
    if let Some(nearest) = values.iter_mut().min_by_key(|it| cost(**it)) {
        *nearest = current;
    }
    values
}
