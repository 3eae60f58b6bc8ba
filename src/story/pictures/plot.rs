//! A table's result as points: two outputs against each other, or one alone for a histogram.

use itertools::Itertools;

use crate::engine::algebra::Symbol;
use crate::engine::wording::count;
use crate::table::database::labels::Labels;

/// The most rows that are plotted. A longer table gives an even sample, so it is as quick to draw.
const MOST_POINTS: usize = 4000;
/// The most values that a kept column can have and still give each a mark.
pub const MOST_GROUPS: usize = 10;

pub struct Point {
    /// The first output and the second. With one output, both are the same.
    pub values: [f64; 2],
    /// The index of the row's value among [`Plot::groups`], or 0 if there are none.
    pub group: usize,
}

pub struct Plot {
    /// The names of the one or two outputs that are plotted.
    pub outputs: Vec<String>,
    /// The least and the largest of each value, over the points that are still to come too.
    pub ranges: [(f64, f64); 2],
    pub points: Vec<Point>,
    /// The name and the values of the first kept column, if it has few and they repeat.
    pub groups: Option<(String, Vec<String>)>,
    /// Which of the table's rows the points stand for.
    pub caption: String,
}

/// One row from each of [`MOST_POINTS`] equal stretches, or every row of a shorter table. Its place
/// in the stretch varies, since a table may repeat a pattern.
fn sampled(rows: usize) -> impl Iterator<Item = usize> + Clone {
    let stretches = rows.min(MOST_POINTS);
    (0..stretches).map(move |stretch| {
        let [start, end] = [stretch, stretch + 1].map(|it| it * rows / stretches);
        let scrambled = (stretch as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40;
        start + scrambled as usize % (end - start)
    })
}

impl Plot {
    /// The plot of a `result` of which the first `decoded` rows are known.
    pub fn new(labels: &Labels, result: &[Vec<Symbol>], decoded: usize) -> Self {
        let rows = result[0].len() / labels.limbs();
        let plotted = [0, 1.min(labels.outputs.len() - 1)];
        let kept = labels.kept.first();
        let names = kept.map(|column| sampled(rows).map(|row| column.cells.get(row)).unique());
        let names = names.map(|it| it.take(MOST_GROUPS + 1).sorted().collect::<Vec<&str>>());
        let groups = kept.zip(names.filter(|it| it.len() <= MOST_GROUPS.min(rows / 2)));
        let (mut ranges, mut points) = ([(f64::MAX, f64::MIN); 2], Vec::new());
        for row in sampled(rows) {
            let value = |output: usize| labels.readouts[output].float(result, row);
            let [Some(first), Some(second)] = plotted.map(value) else {
                continue;
            };
            for (range, value) in ranges.iter_mut().zip([first, second]) {
                *range = (range.0.min(value), range.1.max(value));
            }
            let group = groups.as_ref().and_then(|(column, names)| {
                names.iter().position(|&it| it == column.cells.get(row))
            });
            points.extend((row < decoded).then_some(Point {
                values: [first, second],
                group: group.unwrap_or(0),
            }));
        }
        let sample = if rows > MOST_POINTS {
            "a sample of "
        } else {
            ""
        };
        Self {
            outputs: labels.outputs.iter().take(2).cloned().collect(),
            caption: format!("{sample}{} of {} rows", count(points.len()), count(rows)),
            groups: groups.map(|(column, names)| {
                (
                    column.name.clone(),
                    names.into_iter().map(String::from).collect(),
                )
            }),
            ranges,
            points,
        }
    }
}
