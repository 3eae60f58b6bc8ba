use itertools::iproduct;

use super::map::closeness;
use super::scale::RateScale;
use super::sizes::{samples, samples_with};
use crate::engine::capacity::{rate_bound, ratings};
use crate::engine::protocol::problem::shape::Shape;

#[test]
fn the_map_agrees_with_the_exact_rates_of_the_private_schemes() {
    for (servers, messages, support, combinations) in iproduct!(1..5, 1..13, 1..13, 1..13) {
        let Ok(shape) = Shape::new(servers, messages, support, combinations) else {
            continue;
        };
        let rates = ratings(shape)
            .into_iter()
            .filter_map(|it| Some(it.figures?.0));
        let best = rates.reduce(|best, next| if next > best { next } else { best });
        let (best, bound) = (best.unwrap(), rate_bound(shape));
        let below = 100.0 * best.to_f64() / bound.to_f64() - closeness(shape) as f64;
        assert_eq!(closeness(shape) == 100, best == bound, "{shape}");
        assert!((-1e-6..1.0).contains(&below), "{shape}");
    }
}

#[test]
fn a_rate_that_only_rounds_to_the_bound_does_not_meet_it() {
    assert_eq!(closeness(Shape::new(3, 1000, 4, 2).unwrap()), 99);
}

#[test]
fn the_rates_fill_the_scale_and_each_tick_is_on_its_own_row() {
    let ranges = [(0.0001, 1.0), (0.25, 0.89), (0.49, 0.53), (0.998, 0.9999)];
    for ((least, most), rows) in iproduct!(ranges, 8..60) {
        let scale = RateScale::new(least, most, rows);
        let (top, bottom) = (scale.depth(most), scale.depth(least));
        assert!(top >= -1e-9 && bottom <= rows as f64 + 1e-9 && bottom - top > rows as f64 / 2.0);
        let ticks: Vec<_> = (0..rows)
            .filter_map(|row| Some((row, scale.label(row)?)))
            .collect();
        assert!(ticks.len() >= 2);
        for (row, label) in ticks {
            assert!((scale.depth(label.parse().unwrap()) - row as f64 - 0.5).abs() < 1e-6);
        }
    }
}

#[test]
fn a_long_axis_keeps_its_ends_and_round_values() {
    assert_eq!(samples(3, 7, 5), [3, 4, 5, 6, 7]);
    assert_eq!(samples(4, 4, 5), [4]);
    assert_eq!(samples(3, 67, 6), [3, 20, 40, 60, 67]);
    assert_eq!(samples_with(100, 6, 37), [1, 20, 37, 60, 80, 100]);
    assert_eq!(samples_with(100, 6, 2), [1, 2, 40, 60, 80, 100]);
}
