//! The GRS step as a column for each message, which shows why the unwanted ones drop out.

use std::cmp::Ordering;

use super::grs::{POLYNOMIAL, p_of};
use crate::engine::algebra::Symbol;
use crate::engine::algebra::polynomial::value_from_roots;
use crate::engine::algebra::subsets::complement;
use crate::engine::protocol::problem::database::Names;
use crate::engine::schemes::parts::grs::GrsStep;
use crate::story::notation::formula::{Formula, phrase};
use crate::story::notation::{coefficient, expanded, indexed, super_message};
use crate::story::pictures::grid::{Accent, Grid, GridRow, GridSpot, excerpt};
use crate::story::steps::topic::{ALPHA, DEMAND, POINTS, Topic, VECTORS};

/// The most super-messages that are drawn one by one.
const VECTORS_DRAWN: usize = 4;

impl GrsStep {
    /// A grid of the GRS step, as far as `step` of `topic` has built it. Topics after Q get it all.
    pub fn picture(&self, topic: Topic, step: usize, names: &Names) -> Grid {
        let (field, total, vectors) = (self.field, self.points.len(), self.vectors.height());
        let stage = [POINTS, POLYNOMIAL, ALPHA, VECTORS]
            .iter()
            .position(|it| *it == topic)
            .unwrap_or(4);
        let outside = complement(&self.support, total);
        let needed = (topic == ALPHA)
            .then_some(step)
            .into_iter()
            .chain(itertools::interleave(self.support.iter(), &outside).copied());
        let (inside, unwanted): (Vec<usize>, Vec<usize>) = excerpt(needed, total)
            .into_iter()
            .partition(|it| self.support.binary_search(it).is_ok());
        let messages = [&inside[..], &unwanted].concat();
        let row = |label: Formula, spot: &dyn Fn(usize) -> GridSpot| {
            GridRow::new(label, messages.iter().map(|&message| spot(message)))
        };
        let weight = |message: usize| {
            self.support
                .binary_search(&message)
                .map_or(0, |column| self.multipliers[column])
        };
        let at_point = |message: usize| value_from_roots(field, &self.roots, self.points[message]);
        let zeroed = |value: Symbol, accent: Accent| {
            GridSpot::new(
                Formula::Number(coefficient(field, value).into()),
                if value == 0 { Accent::Point } else { accent },
            )
        };
        let alpha = |message: usize| match (topic == ALPHA, message.cmp(&step)) {
            (true, Ordering::Greater) => GridSpot::pending(),
            (true, Ordering::Equal) => GridSpot::new(self.vectors[0][message], Accent::Fresh),
            _ => GridSpot::plain(self.vectors[0][message]),
        };
        let masks = match self.masked {
            true => "v/p(ω), or a random mask",
            false => "v/p(ω), or 1: no masks",
        };
        let wanted = |message: usize| GridSpot::weight(field, weight(message), Accent::Plain);
        let point = |message: usize| GridSpot::plain(self.points[message]);
        let value = |message: usize| zeroed(at_point(message), Accent::Plain);
        let first_rows = [
            (row('v'.into(), &wanted), DEMAND, "the weights you want"),
            (row('ω'.into(), &point), POINTS, "a point for each"),
            (row(p_of('ω'), &value), POLYNOMIAL, "0 outside W"),
            (row('α'.into(), &alpha), ALPHA, masks),
        ];
        let mut rows: Vec<GridRow> = Vec::new();
        for (row, topic, remark) in first_rows.into_iter().take(stage + 2) {
            rows.push(row.of(topic.line(0)).saying(remark, Accent::Faint));
        }
        let built = match stage {
            ..3 => 0,
            3 => step + 1,
            _ => vectors,
        };
        let drawn: Vec<usize> = (0..built)
            .filter(|&index| index + 1 < VECTORS_DRAWN || index + 1 == built)
            .collect();
        rows.extend(drawn.iter().map(|&index| {
            let how = if index == 0 {
                "α".into()
            } else {
                format!("Q{index}·ω")
            };
            let remark = phrase![how, ", makes ", super_message(index)];
            row(indexed('Q', index), &|message| {
                GridSpot::plain(self.vectors[index][message])
            })
            .of(VECTORS.line(index))
            .saying(remark, Accent::Faint)
            .ruled(index == 0)
        }));
        let mut hidden = built - drawn.len();
        if stage == 4 {
            hidden += self.polynomial.len().saturating_sub(VECTORS_DRAWN);
            for (index, &factor) in self.polynomial.iter().enumerate().take(VECTORS_DRAWN) {
                let label = Formula::from(factor).times(indexed('Q', index));
                let term = |message: usize| field.mul(factor, self.vectors[index][message]);
                let mut line = row(label, &|message| GridSpot::plain(term(message)));
                if index == 0 {
                    let remark = phrase![p_of('x').equals(expanded(field, &self.polynomial))];
                    line = line.saying(remark, Accent::Faint).ruled(true);
                }
                rows.push(line);
            }
            let total = |message: usize| {
                let entries = self.vectors.rows().map(|row| row[message]);
                field.sum_products(self.polynomial.iter().copied().zip(entries))
            };
            let gone = if unwanted.is_empty() {
                "your v".into()
            } else {
                phrase!["your v; ", names.name(unwanted[0]), " is gone"]
            };
            rows.push(
                row("sum".into(), &|message| {
                    zeroed(total(message), Accent::Point)
                })
                .saying(gone, Accent::Point)
                .essential(),
            );
        }
        let title = match outside[..] {
            [] => "Every message is wanted".into(),
            [one] => format!("Why {} drops out", names.message(one)),
            _ => "Why the unwanted messages drop out".into(),
        };
        let mut grid = Grid::by_message(title, names, &messages, rows).part_of(hidden, total);
        // The columns of W come first, out of message order, so renumber them to show no gaps.
        grid.columns
            .iter_mut()
            .enumerate()
            .for_each(|(place, column)| column.0 = place);
        Grid {
            bar: Some(inside.len()),
            ..grid
        }
        .captioned("W is left of the bar")
    }
}
