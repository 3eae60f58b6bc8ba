//! Which items of a long list show. There is no scroll state: the window follows a target.

use std::collections::BTreeMap;

use itertools::Itertools;

/// The places of a list, from `target` outwards.
pub fn around(target: usize, count: usize) -> impl Iterator<Item = usize> {
    let target = target.min(count);
    (target..count).interleave((0..target).rev())
}

/// The places of a list from `first` on, and then back from it if there is room left at the end.
pub fn from(first: usize, count: usize) -> impl Iterator<Item = usize> {
    let first = first.min(count);
    (first..count).chain((0..first).rev())
}

/// Builds items in the order given until `room` is used up, and returns them in the list's order.
/// `build` gives an item's size. The first is kept even if it is too large.
pub fn fill<T>(
    mut room: usize,
    order: impl Iterator<Item = usize>,
    mut build: impl FnMut(usize) -> (usize, T),
) -> BTreeMap<usize, T> {
    let mut shown = BTreeMap::new();
    for place in order.unique() {
        let (size, item) = build(place);
        if size > room && !shown.is_empty() {
            break;
        }
        room = room.saturating_sub(size);
        shown.insert(place, item);
    }
    shown
}

/// `↑3 ↓12`: how many items lie before and after those that show.
pub fn beyond<T>(shown: &BTreeMap<usize, T>, count: usize) -> String {
    let (above, below) = (
        shown.keys().next().copied().unwrap_or(0),
        shown.keys().last().map_or(0, |last| count - last - 1),
    );
    let side = |arrow: char, items: usize| {
        (items > 0).then(|| format!("{arrow}{}", crate::wording::count(items)))
    };
    side('↑', above)
        .into_iter()
        .chain(side('↓', below))
        .join(" ")
}
