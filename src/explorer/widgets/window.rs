//! Which items of a long list show. There is no scroll state: the window follows a target.

use std::collections::BTreeMap;

use itertools::Itertools;
use ratatui::text::Line;

use crate::explorer::theme::Theme;

/// The indices of a list of `count` items, from `target` outwards on both sides in turn.
pub fn around(target: usize, count: usize) -> impl Iterator<Item = usize> {
    let target = target.min(count);
    (target..count).interleave((0..target).rev())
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

/// A label such as `↑3 ↓12`, which counts the items before and after those that show.
pub fn beyond<T>(shown: &BTreeMap<usize, T>, count: usize) -> String {
    let above = shown.keys().next().copied().unwrap_or(0);
    let below = shown.keys().last().map_or(0, |last| count - last - 1);
    let side = |arrow: char, items: usize| {
        (items > 0).then(|| format!("{arrow}{}", crate::engine::wording::count(items)))
    };
    side('↑', above)
        .into_iter()
        .chain(side('↓', below))
        .join(" ")
}

/// Builds items until `room` is used up, as [`fill`] does, but takes each `needed` item that fits
/// before the `rest`. A gap between two items costs one line.
pub fn gather<T>(
    room: usize,
    needed: &[usize],
    rest: impl Iterator<Item = usize>,
    mut build: impl FnMut(usize) -> (usize, T),
) -> BTreeMap<usize, T> {
    let (mut shown, mut used) = (BTreeMap::new(), 0);
    for place in needed.iter().copied().chain(rest).unique() {
        let (size, item) = build(place);
        shown.insert(place, item);
        if used + size + gaps(&shown).count() <= room || shown.len() == 1 {
            used += size;
        } else if shown.remove(&place).is_some() && !needed.contains(&place) {
            break;
        }
    }
    shown
}

/// The index of each shown item that follows a gap, with how many items the gap leaves out.
pub fn gaps<T>(shown: &BTreeMap<usize, T>) -> impl Iterator<Item = (usize, usize)> {
    shown
        .keys()
        .tuple_windows()
        .map(|(before, &place)| (place, place - before - 1))
        .filter(|&(_, left_out)| left_out > 0)
}

/// An order in which to show a list's items: those between the `needed` ones if `room` allows, then
/// those nearby. It starts from the top of the list while all the needed ones fit there.
pub fn steady(needed: &[usize], count: usize, room: usize) -> impl Iterator<Item = usize> + use<> {
    let (first, last) = needed
        .iter()
        .copied()
        .minmax()
        .into_option()
        .unwrap_or((0, 0));
    let start = if last < room { 0 } else { first };
    let between = if last - start < room {
        start..last
    } else {
        0..0
    };
    between.chain(around(start, count))
}

/// The line "… 12 more", which stands for the items that a gap leaves out.
pub fn gap_line(theme: Theme, left_out: usize) -> Line<'static> {
    Line::from(theme.span(
        &format!("  … {} more", crate::engine::wording::count(left_out)),
        theme.faint(),
    ))
}
