//! Sizes given as ranges, and the shapes that they make.

use std::str::FromStr;

use itertools::{Itertools, iproduct};

use crate::engine::error::{Result, require};
use crate::engine::protocol::limits::MAX_MESSAGES;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::wording::count;

const MAX_SHAPES: usize = 100_000;

/// The values given for one size: `3`, the inclusive range `1..4`, or a list such as `1,2,5..8`.
#[derive(Clone, Debug)]
pub struct Sweep {
    /// The values in increasing order. There is at least one.
    values: Vec<usize>,
    /// Whether the text was a range or a list, so that `2..2` gives a script the same form of
    /// output as `2..3`.
    is_range: bool,
}

impl FromStr for Sweep {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let whole = |digits: &str| {
            let advice = "use a whole number, in digits only, or a range such as 1..4";
            digits.trim().parse::<usize>().or(Err(advice))
        };
        let mut ranges = Vec::new();
        for part in text.split(',') {
            let ends = part.split_once("..=").or(part.split_once(".."));
            let (low, high) = ends.unwrap_or((part, part));
            if !ranges.is_empty() && part.len() == 3 && part.starts_with('0') {
                return Err("a comma parts a list; write thousands without one".into());
            }
            let (low, high) = (whole(low)?, whole(high)?);
            if low > high {
                return Err(format!("a range goes upward; use {high}..{low}"));
            }
            ranges.push(low..=high);
        }
        // Above `MAX_MESSAGES` only the largest value is kept, to be named when it is refused.
        let largest = ranges.iter().map(|range| *range.end()).max();
        let within = |value: &usize| ranges.iter().any(|range| range.contains(value));
        let values = (0..=MAX_MESSAGES).filter(within).chain(largest).dedup();
        Ok(Self {
            values: values.collect(),
            is_range: text.contains([',', '.']),
        })
    }
}

impl Sweep {
    fn least(&self) -> usize {
        self.values[0]
    }

    fn largest(&self) -> usize {
        self.values[self.values.len() - 1]
    }

    fn up_to(&self, most: usize) -> &[usize] {
        &self.values[..self.values.partition_point(|&value| value <= most)]
    }
}

/// The sweeps of N, K, D, L, T, U and B, in that order.
pub struct Sweeps(pub [Sweep; 7]);

impl Sweeps {
    pub fn has_range(&self) -> bool {
        self.0.iter().any(|sweep| sweep.is_range)
    }

    /// Every shape that the sweeps make, in lexicographic order. Those that break L ≤ D ≤ K or have
    /// too few servers are left out, and it is an error if none remains.
    pub fn shapes(&self) -> Result<Vec<Shape>> {
        let [
            servers,
            messages,
            support,
            combinations,
            colluding,
            silent,
            lying,
        ] = &self.0;
        let widest = *support
            .up_to(messages.largest())
            .last()
            .unwrap_or(&support.least());
        Shape::new(
            servers.largest(),
            messages.largest(),
            widest,
            combinations.least(),
        )?
        .tolerating(colluding.least(), silent.least(), lying.least())?;
        Shape::new(1, 1, 1, 1)?.tolerating(colluding.largest(), 0, 0)?;
        Shape::new(servers.least(), messages.least(), support.least().min(1), 1)?;
        let triples = messages.values.iter().flat_map(|&messages| {
            let usable = &support.values[support.up_to(combinations.least() - 1).len()..];
            let supports = usable
                .iter()
                .take_while(move |&&support| support <= messages);
            supports.flat_map(move |&support| {
                let rows = combinations.up_to(support).iter();
                rows.map(move |&combinations| (messages, support, combinations))
            })
        });
        let most = [servers, colluding, silent, lying]
            .iter()
            .fold(MAX_SHAPES, |most, it| most / it.values.len());
        require!(
            triples.clone().nth(most).is_none(),
            Demand,
            "these ranges make over {} settings; narrow one of them",
            count(MAX_SHAPES)
        );
        let mut shapes = Vec::new();
        for (&servers, (messages, support, combinations)) in iproduct!(&servers.values, triples) {
            let shape = Shape::new(servers, messages, support, combinations)?;
            let tolerances = iproduct!(&colluding.values, &silent.values, &lying.values);
            shapes.extend(tolerances.filter_map(|(&colluding, &silent, &lying)| {
                shape.tolerating(colluding, silent, lying).ok()
            }));
        }
        Ok(shapes)
    }
}
