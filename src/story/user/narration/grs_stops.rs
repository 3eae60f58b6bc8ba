//! The stops of the GRS step. Each says what a thing is for before it shows the arithmetic.

use super::columns::{Columns, VECTORS_DRAWN};
use super::grs::{POLYNOMIAL, p_of};
use crate::engine::algebra::polynomial::value_from_roots;
use crate::engine::algebra::subsets::complement;
use crate::engine::algebra::{Field, Fraction, Symbol};
use crate::engine::protocol::problem::database::Names;
use crate::engine::schemes::parts::grs::GrsStep;
use crate::engine::wording::{count, counted};
use crate::story::notation::formula::{Formula, phrase};
use crate::story::notation::{
    coefficient, equation, factor, factors, numbered, sum, super_message, unbroken,
};
use crate::story::pictures::grid::{Accent, GridRow, GridSpot};
use crate::story::steps::idea::Idea;
use crate::story::steps::note::Note;
use crate::story::steps::stop_content::StopContent;
use crate::story::steps::topic::{ALPHA, POINTS, VECTORS};

/// The most α that a stop works out.
const WORKED_ALPHAS: usize = 2;

/// Each coefficient of a polynomial with its power, the highest first. The polynomial of one root
/// keeps its minus, as in `x - 3`, so that the root shows.
fn mix_terms(field: Field, polynomial: &[Symbol]) -> Vec<(i64, usize)> {
    match *polynomial {
        [constant, 1] => vec![(1, 1), (-(field.sub(0, constant) as i64), 0)],
        _ => (0..polynomial.len())
            .rev()
            .map(|power| (coefficient(field, polynomial[power]), power))
            .collect(),
    }
}

/// The super-messages weighted by a polynomial's coefficients, as in `X̂2 - 3X̂1`.
pub fn mix(field: Field, polynomial: &[Symbol]) -> Formula {
    let terms = mix_terms(field, polynomial).into_iter();
    sum(terms.map(|(weight, power)| (weight, super_message(power))))
}

impl GrsStep {
    pub fn stop(&self, idea: Idea, names: &Names) -> Option<StopContent> {
        let columns = Columns::new(self, names, None);
        Some(match idea {
            Idea::Goal => self.goal_stop(&columns, names),
            Idea::Polynomial => self.polynomial_stop(&columns, names),
            Idea::Alpha => self.alpha_stop(&columns, names),
            Idea::Mask => self.mask_stop(&columns, names),
            Idea::Vectors => self.vectors_stop(&columns, names),
            Idea::DropOut => self.drop_out_stop(&columns, names),
            _ => return None,
        })
    }

    /// The name of the one message outside W, or else `several`.
    fn unwanted(&self, names: &Names, several: &str) -> String {
        match complement(&self.support, self.points.len())[..] {
            [one] => names.message(one),
            _ => several.into(),
        }
    }

    fn is_wanted(&self, message: usize) -> bool {
        self.support.binary_search(&message).is_ok()
    }

    fn first_result(&self) -> Formula {
        numbered('Z', 0, self.combinations)
    }

    fn goal_stop(&self, columns: &Columns, names: &Names) -> StopContent {
        let (sums, messages) = (self.vectors.height(), self.points.len());
        let unknown = |index: usize| {
            columns
                .row(super_message(index), |_| GridSpot::plain("?"))
                .saying("weights still to choose", Accent::Faint)
        };
        let mut rows: Vec<GridRow> = (0..sums.min(VECTORS_DRAWN)).map(unknown).collect();
        let hidden = sums - rows.len();
        let goal = GridRow {
            label: "a mix".into(),
            cell: None,
            ..columns.weights()
        };
        let remark = phrase!["must be your ", self.first_result()];
        rows.push(goal.saying(remark, Accent::Point).ruled(true).essential());
        let sentence = format!(
            "Make {sums} weighted sums of all {} messages, called super-messages and written X̂1, X̂2{}. Their weights must look alike for every W, so that a server may see them. Yet a mix, which is a weighted sum of super-messages, must cancel {} and leave what you want. That takes {sums}: one for each sum that you want, and one for each message to cancel.",
            count(messages),
            if sums > 2 { " and so on" } else { "" },
            self.unwanted(names, "the unwanted messages"),
            sums = count(sums),
        );
        let picture = columns.grid("The goal: each message's weight", rows, hidden);
        StopContent::pictured(Note::new("The goal", sentence), picture)
    }

    fn polynomial_stop(&self, columns: &Columns, names: &Names) -> StopContent {
        let polynomial = |variable: Formula| match self.roots[..] {
            [root] => factor(variable, root),
            _ => factors(variable, &self.roots),
        };
        let origin = match self.combinations {
            1 => "",
            _ => " Inside W, the point is V's row 2 over its row 1.",
        };
        let unwanted = self.unwanted(names, "the unwanted messages");
        let effect = match self.roots[..] {
            [root] => format!(
                "X̂2 will weight each message ω times as much as X̂1 does. The point of {unwanted} is {root}, so the mix {} cancels it. In that mix, any message's weight in X̂1 is multiplied by ({}). Call that factor p(ω).",
                unbroken(&mix(self.field, &self.polynomial)),
                unbroken(&polynomial('ω'.into()))
            ),
            _ => format!(
                "Each super-message will weight a message ω times as much as the one before. So in a mix of them, a message has its weight in X̂1 times a polynomial p(ω). Choose the one that is 0 for {unwanted}, and only there."
            ),
        };
        let sentence = format!(
            "Give each message its own public number ω, called its point.{origin} {effect}"
        );
        let message = self.support[0];
        let point = self.points[message];
        let value = value_from_roots(self.field, &self.roots, point);
        let worked = equation(
            self.field,
            [p_of(point), polynomial(point.into()), value.into()],
        );
        let note = Note::new("How to cancel a message", sentence)
            .showing(phrase!["For ", names.name(message), ": ", worked])
            .writing([POINTS.line(0), POLYNOMIAL.line(0)]);
        let rows = vec![columns.weights(), columns.points(), columns.values()];
        StopContent::pictured(note, columns.grid("The points", rows, 0))
    }

    /// The rows that lead to α, above a row of α with this spot for each message.
    fn alpha_rows(
        columns: &Columns,
        remark: &str,
        spot: impl Fn(usize) -> GridSpot,
    ) -> Vec<GridRow> {
        let alphas = columns.row('α', spot).of(ALPHA.line(0));
        vec![
            columns.weights(),
            columns.points(),
            columns.values(),
            alphas.saying(remark, Accent::Point),
        ]
    }

    fn alpha_stop(&self, columns: &Columns, names: &Names) -> StopContent {
        let sentence = "Now choose the weights of X̂1, called α. Your mix will multiply each α by p(ω), and the weight v that you want must come out. So for each message in W, take the α that gives α·p(ω) = v.";
        let alphas = &self.vectors[0];
        let worked = |(&message, &weight): (&usize, &Symbol)| {
            let value = value_from_roots(self.field, &self.roots, self.points[message]);
            let product = Formula::from(alphas[message]).times(value);
            let check = equation(self.field, [product, weight.into()]);
            let alpha = Formula::from('α').equals(alphas[message]);
            phrase!["For ", names.name(message), ": ", alpha, ", as ", check]
        };
        let examples = self
            .support
            .iter()
            .zip(&self.multipliers)
            .take(WORKED_ALPHAS);
        let note = examples
            .map(worked)
            .fold(Note::new("The first weights", sentence), Note::showing)
            .writing([ALPHA.line(0)]);
        let rows = Self::alpha_rows(columns, "α·p(ω) = v", |message| {
            match self.is_wanted(message) {
                true => GridSpot::new(alphas[message], Accent::Point),
                false => GridSpot::plain("?"),
            }
        });
        StopContent::pictured(note, columns.grid("The weights of X̂1", rows, 0))
    }

    fn mask_stop(&self, columns: &Columns, names: &Names) -> StopContent {
        let choice = match self.masked {
            true => format!(
                "So you draw a random one that is not 0, called a mask. If your weights V are random and secret too, then all {} α are just random numbers, and a server cannot tell a mask from the others.",
                count(self.points.len())
            ),
            false => "So it should be random, and is then called a mask. But masks are OFF in this run: it is 1, which a server may notice.".into(),
        };
        let sentence = format!(
            "Your mix cancels {} whatever its α is. An α of 0 would tell a server that you do not want it. {choice}",
            self.unwanted(names, "an unwanted message")
        );
        let remark = if self.masked {
            "a random mask outside W"
        } else {
            "1 outside W"
        };
        let rows = Self::alpha_rows(columns, remark, |message| {
            let accent = if self.is_wanted(message) {
                Accent::Plain
            } else {
                Accent::Fresh
            };
            GridSpot::new(self.vectors[0][message], accent)
        });
        let note = Note::new("The mask", sentence).writing([ALPHA.line(0)]);
        StopContent::pictured(note, columns.grid("The weights of X̂1", rows, 0))
    }

    fn vectors_stop(&self, columns: &Columns, names: &Names) -> StopContent {
        let built = self.vectors.height();
        let zero = match self.points.iter().position(|&point| point == 0) {
            Some(message) => format!(
                " Its 0 only shows that the point of {} is 0.",
                names.message(message)
            ),
            None => String::new(),
        };
        let sentence = format!(
            "The weights of X̂1 are listed as Q1, which is just α. Those of X̂2 are Q2: each α times its point ω{}. The servers will get these lists. Anyone could work out Q2 from Q1 and the points, so it tells nothing new.{zero}",
            if built > 2 { ", and so on" } else { "" }
        );
        let written = |index: usize| {
            super_message(index).equals(names.combination(self.field, &self.vectors[index]))
        };
        let note = Note::new("The lists Q", sentence)
            .showing(written(0))
            .showing(written(1))
            .writing([VECTORS.lines(0..built)]);
        let vectors = columns.vectors(built);
        let hidden = built - vectors.len();
        let rows = [vec![columns.points()], vectors].concat();
        StopContent::pictured(
            note,
            columns.grid("The weights of each super-message", rows, hidden),
        )
    }

    fn drop_out_stop(&self, columns: &Columns, names: &Names) -> StopContent {
        let terms = mix_terms(self.field, &self.polynomial);
        let powers = || terms.iter().take(VECTORS_DRAWN);
        let given = |&(_, power): &(i64, usize)| {
            let weight = |message: usize| GridSpot::plain(self.vectors[power][message]);
            columns.row(super_message(power), weight)
        };
        let weighted = |(place, &(weight, power)): (usize, &(i64, usize))| {
            let row = columns.term(sum([(weight, super_message(power))]), power);
            row.ruled(place == 0)
        };
        let mut rows: Vec<GridRow> = powers().rev().map(given).collect();
        rows.extend(powers().enumerate().map(weighted));
        rows.push(columns.sum().ruled(true));
        let hidden = 2 * terms.len().saturating_sub(VECTORS_DRAWN);

        let (sums, messages) = (self.vectors.height(), self.points.len());
        let saving = match sums < messages {
            true => format!(
                " You could download just those, not all {}, at rate {}.",
                counted(messages, "message"),
                Fraction::new(self.combinations, sums).brief()
            ),
            false => String::new(),
        };
        let shifted = match self.combinations {
            1 => "",
            _ => " Z2 is the same mix, moved on by one super-message.",
        };
        let sentence = format!(
            "Here is your mix, weight by weight. It cancels {}, and leaves your own weights.{shifted} So the {} hold all that you want.{saving}",
            self.unwanted(names, "every unwanted message"),
            counted(sums, "super-message"),
        );
        let terms = self.support.iter().zip(&self.multipliers);
        let wanted =
            sum(terms
                .map(|(&message, &weight)| (coefficient(self.field, weight), names.name(message))));
        let sides = [
            mix(self.field, &self.polynomial),
            wanted,
            self.first_result(),
        ];
        let note = Note::new("The goal is met", sentence).showing(equation(self.field, sides));
        StopContent::pictured(note, columns.grid(columns.drop_out_title(), rows, hidden))
    }
}
