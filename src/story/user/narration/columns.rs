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
pub const VECTORS_DRAWN: usize = 4;

/// The messages that a picture of the GRS step has room for, and the rows that it can show.
pub struct Columns<'a> {
    grs: &'a GrsStep,
    names: &'a Names,
    /// The messages that are drawn, those of W first.
    messages: Vec<usize>,
    /// How many of them are in W.
    inside: usize,
}

impl<'a> Columns<'a> {
    /// Picks the columns. `needed` is a message that must be among them.
    pub fn new(grs: &'a GrsStep, names: &'a Names, needed: Option<usize>) -> Self {
        let outside = complement(&grs.support, grs.points.len());
        let by_turns = itertools::interleave(&grs.support, &outside).copied();
        let (inside, unwanted): (Vec<usize>, Vec<usize>) =
            excerpt(needed.into_iter().chain(by_turns), grs.points.len())
                .into_iter()
                .partition(|message| grs.support.binary_search(message).is_ok());
        Self {
            grs,
            names,
            inside: inside.len(),
            messages: [inside, unwanted].concat(),
        }
    }

    pub fn row(&self, label: impl Into<Formula>, spot: impl Fn(usize) -> GridSpot) -> GridRow {
        GridRow::new(label, self.messages.iter().map(|&message| spot(message)))
    }

    /// A spot for a value, which stands out if it is 0.
    fn zeroed(&self, value: Symbol, accent: Accent) -> GridSpot {
        let number = Formula::Number(coefficient(self.grs.field, value).into());
        GridSpot::new(number, if value == 0 { Accent::Point } else { accent })
    }

    /// The row of the wanted weights, v.
    pub fn weights(&self) -> GridRow {
        let grs = self.grs;
        let spot = |message: usize| {
            let column = grs.support.binary_search(&message);
            let weight = column.map_or(0, |column| grs.multipliers[column]);
            GridSpot::weight(grs.field, weight, Accent::Plain)
        };
        self.row('v', spot)
            .of(DEMAND.line(0))
            .saying("the weights you want", Accent::Faint)
    }

    pub fn points(&self) -> GridRow {
        self.row('ω', |message| GridSpot::plain(self.grs.points[message]))
            .of(POINTS.line(0))
            .saying("a point for each", Accent::Faint)
    }

    /// The row of p(x)'s value at each point.
    pub fn values(&self) -> GridRow {
        let grs = self.grs;
        let spot = |message: usize| {
            let value = value_from_roots(grs.field, &grs.roots, grs.points[message]);
            self.zeroed(value, Accent::Plain)
        };
        self.row(p_of('ω'), spot)
            .of(POLYNOMIAL.line(0))
            .saying("0 outside W", Accent::Faint)
    }

    /// The row of α. While the α of `current` is worked out, the later ones are left open.
    fn alphas(&self, current: Option<usize>) -> GridRow {
        let alphas = &self.grs.vectors[0];
        let spot = |message: usize| match current.map(|current| message.cmp(&current)) {
            Some(Ordering::Greater) => GridSpot::pending(),
            Some(Ordering::Equal) => GridSpot::new(alphas[message], Accent::Fresh),
            _ => GridSpot::plain(alphas[message]),
        };
        let remark = match self.grs.masked {
            true => "v/p(ω), or a random mask",
            false => "v/p(ω), or 1: no masks",
        };
        self.row('α', spot)
            .of(ALPHA.line(0))
            .saying(remark, Accent::Faint)
    }

    /// The rows of the first `built` vectors Q. Of many, the first few and the last are drawn.
    pub fn vectors(&self, built: usize) -> Vec<GridRow> {
        let row = |index: usize| {
            let how = match index {
                0 => "α".into(),
                _ => format!("Q{index}·ω"),
            };
            let spot = |message: usize| GridSpot::plain(self.grs.vectors[index][message]);
            self.row(indexed('Q', index), spot)
                .of(VECTORS.line(index))
                .saying(
                    phrase![how, ", makes ", super_message(index)],
                    Accent::Faint,
                )
                .ruled(index == 0)
        };
        let drawn = (0..built).filter(|&index| index + 1 < VECTORS_DRAWN || index + 1 == built);
        drawn.map(row).collect()
    }

    /// The row of one vector Q times its coefficient in p(x).
    pub fn term(&self, label: Formula, power: usize) -> GridRow {
        let grs = self.grs;
        self.row(label, |message| {
            GridSpot::plain(
                grs.field
                    .mul(grs.polynomial[power], grs.vectors[power][message]),
            )
        })
    }

    /// The rows of the first few terms, lowest power first.
    fn terms(&self) -> Vec<GridRow> {
        let grs = self.grs;
        let row = |(power, &factor): (usize, &Symbol)| {
            let row = self.term(Formula::from(factor).times(indexed('Q', power)), power);
            if power > 0 {
                return row;
            }
            let remark = phrase![p_of('x').equals(expanded(grs.field, &grs.polynomial))];
            row.saying(remark, Accent::Faint).ruled(true)
        };
        let terms = grs.polynomial.iter().enumerate().take(VECTORS_DRAWN);
        terms.map(row).collect()
    }

    /// The row of the terms' sum, which is v.
    pub fn sum(&self) -> GridRow {
        let grs = self.grs;
        let spot = |message: usize| {
            let entries = grs.vectors.rows().map(|row| row[message]);
            let total = grs
                .field
                .sum_products(grs.polynomial.iter().copied().zip(entries));
            self.zeroed(total, Accent::Point)
        };
        let remark = match self.messages.get(self.inside) {
            Some(&unwanted) => phrase!["your v; ", self.names.name(unwanted), " is gone"],
            None => "your v".into(),
        };
        self.row("sum", spot)
            .saying(remark, Accent::Point)
            .essential()
    }

    /// A grid of these rows, from which `hidden` more were left out.
    pub fn grid(&self, title: impl Into<String>, rows: Vec<GridRow>, hidden: usize) -> Grid {
        let mut grid = Grid::by_message(title, self.names, &self.messages, rows)
            .part_of(hidden, self.grs.points.len())
            .captioned("W is left of the bar");
        // The columns of W come first, out of message order, so renumber them to show no gaps.
        for (place, column) in grid.columns.iter_mut().enumerate() {
            column.0 = place;
        }
        grid.bar = Some(self.inside);
        grid
    }

    pub fn drop_out_title(&self) -> String {
        match complement(&self.grs.support, self.grs.points.len())[..] {
            [] => "Every message is wanted".into(),
            [one] => format!("Why {} drops out", self.names.message(one)),
            _ => "Why the unwanted messages drop out".into(),
        }
    }
}

impl GrsStep {
    /// A grid of the GRS step, as far as `step` of `topic` has built it. Topics after Q get it all.
    pub fn picture(&self, topic: Topic, step: usize, names: &Names) -> Grid {
        let current = (topic == ALPHA).then_some(step);
        let columns = Columns::new(self, names, current);
        let mut rows = vec![
            columns.weights(),
            columns.points(),
            columns.values(),
            columns.alphas(current),
        ];
        let early = [POINTS, POLYNOMIAL, ALPHA];
        if let Some(stage) = early.iter().position(|&early| early == topic) {
            rows.truncate(stage + 2);
            return columns.grid(columns.drop_out_title(), rows, 0);
        }
        let built = match topic {
            VECTORS => step + 1,
            _ => self.vectors.height(),
        };
        let vectors = columns.vectors(built);
        let mut hidden = built - vectors.len();
        rows.extend(vectors);
        if topic != VECTORS {
            hidden += self.polynomial.len().saturating_sub(VECTORS_DRAWN);
            rows.extend(columns.terms());
            rows.push(columns.sum());
        }
        columns.grid(columns.drop_out_title(), rows, hidden)
    }
}
