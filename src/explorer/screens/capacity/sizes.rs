//! N, K, D and L as four dials, and the values of one that a chart or a map shows.

use itertools::Itertools;

use super::scale::round_steps;
use crate::protocol::limits::{MAX_MESSAGES, MAX_SERVERS};
use crate::protocol::problem::shape::Shape;

pub const LETTERS: [char; 4] = ['N', 'K', 'D', 'L'];
pub const MEANINGS: [&str; 4] = ["servers", "messages", "messages used", "combinations"];
pub const SUPPORT: usize = 2;
pub const COMBINATIONS: usize = 3;

pub fn sizes(shape: Shape) -> [usize; 4] {
    [
        shape.servers(),
        shape.messages(),
        shape.support(),
        shape.combinations(),
    ]
}

/// The shape with one size set. The others give way, to keep L ≤ D ≤ K.
pub fn resized(shape: Shape, axis: usize, value: usize) -> Shape {
    let mut sizes = sizes(shape);
    sizes[axis] = value.clamp(1, if axis == 0 { MAX_SERVERS } else { MAX_MESSAGES });
    for other in (1..4).filter(|_| axis > 0) {
        sizes[other] = if other < axis {
            sizes[other].max(sizes[axis])
        } else {
            sizes[other].min(sizes[axis])
        };
    }
    Shape::new(sizes[0], sizes[1], sizes[2], sizes[3]).unwrap_or(shape)
}

/// The ends of a chart's axis. An open end grows by doubling, so the chart holds still meanwhile.
pub fn extent(shape: Shape, axis: usize) -> (usize, usize) {
    let [servers, messages, support, combinations] = sizes(shape);
    let past = |size: usize| (size + 1).next_power_of_two().max(8);
    match axis {
        0 => (1, past(servers).min(MAX_SERVERS)),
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

/// The same, with `current` in place of the one nearest to it. The ends stay if they can.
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
