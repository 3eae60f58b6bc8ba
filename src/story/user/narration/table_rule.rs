//! The one rule behind the paper's Table I: name each position by the other letters of its row, and
//! alternate the signs.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::narrator::{Narrator, RuleExercise};
use crate::engine::algebra::Symbol;
use crate::engine::algebra::subsets::Subset;
use crate::engine::protocol::contract::plan::Plan;
use crate::engine::schemes::modified_grs::plan::ModifiedGrsPlan;
use crate::engine::schemes::parts::stages::RowPlace;
use crate::story::notation::formula::{Bracket, Formula, NameRole, phrase};
use crate::story::notation::{self, disguised, sign_or_coefficient, sum};
use crate::story::pictures::grid::{Accent, Grid, GridRow, GridSpot, excerpt};
use crate::story::server::answers::ASKABLE_TERMS;
use crate::story::steps::cell::Cell;

/// The most letters for which this module's pictures are drawn. With more they cannot be read.
const MOST_LETTERS: usize = 10;

fn letter(function: usize) -> Formula {
    disguised(NameRole::Function(function), None)
}

/// Names a position by the other letters of its row, as in `[bc]`.
fn position_name(others: Subset) -> Formula {
    format!("[{}]", others.members().map(letter).join("")).into()
}

impl ModifiedGrsPlan {
    pub fn by_rule(&self, row: usize) -> Formula {
        let functions = self.assignment.stages.place(0, row).functions;
        sum(functions.members().map(|it| {
            (
                functions.sign(it),
                phrase![letter(it), position_name(functions.without(it))],
            )
        }))
    }

    /// The exercise of writing server 1's rows of the wanted letter and up to two others.
    pub fn exercise(&self) -> Option<RuleExercise> {
        let (stages, wanted) = (&self.assignment.stages, self.assignment.wanted);
        let others = (0..stages.functions).filter(|&it| it != wanted).take(2);
        let sets = others
            .chain([wanted])
            .sorted()
            .powerset()
            .filter(|it| it.len() > 1);
        let (mut positions, mut rows): (Vec<Formula>, Vec<Formula>) = (Vec::new(), Vec::new());
        for set in sets.map(Subset::of) {
            let stage = stages.at(0).find(|it| it.size == set.members().count())?;
            positions.extend(set.members().map(|it| set.without(it)).map(|name| {
                let number = self.assignment.signed_index(stage, name).0 + 1;
                match name.contains(wanted) {
                    true => phrase!["old ", position_name(name.without(wanted))].equals(number),
                    false => position_name(name).equals(number),
                }
            }));
            let name = format!("row {}", set.members().map(letter).join(""));
            rows.push(Formula::from(name).equals(self.row_label(0, stages.row(stage, 0, set))));
        }
        let positions = positions
            .into_iter()
            .unique()
            .sorted_by_key(Formula::to_string)
            .collect();
        let wanted = letter(wanted);
        let rule = format!(
            "Write these rows of server 1 in your secret names. Name each position by the other letters of its row, and alternate the signs: x[y] - y[x], and x[yz] - y[xz] + z[xy]. You want {wanted}. A name with {wanted} reuses a position of another server: drop the {wanted}, and look up the rest as an old name, where old [] is that server's lone position. If such a name has exactly one letter before {wanted}, as [ab] has before b, flip that term's sign."
        );
        (!rows.is_empty()).then_some(RuleExercise {
            rule,
            positions,
            rows,
        })
    }

    /// A grid of server 1's first stage in a round: a row for each letter, a column for each slot.
    pub fn mirror_grid(&self, round: usize) -> Option<Grid> {
        let (stages, wanted) = (&self.assignment.stages, self.assignment.wanted);
        let stage = stages
            .at(0)
            .find(|it| it.size == round + 1)
            .filter(|_| round > 0 && stages.functions <= MOST_LETTERS)?;
        let names = stages.subset_index.of_size(round);
        let shown = excerpt([], names.len());
        let across = |spot: &dyn Fn(Subset) -> GridSpot| {
            shown.iter().map(|&it| spot(names[it])).collect_vec()
        };
        let accent = |others: Subset| {
            if others.contains(wanted) {
                Accent::Point
            } else {
                Accent::Plain
            }
        };
        let row = |function: usize| {
            let spot = |others: Subset| match self.assignment.signed_index(stage, others) {
                _ if others.contains(function) => GridSpot::new("∙", Accent::Faint),
                (index, sign) => GridSpot::new(
                    sum([(sign, disguised(NameRole::Function(function), Some(index)))]),
                    accent(others),
                ),
            };
            GridRow::new(letter(function), across(&spot))
        };
        let source = |others: Subset| match others.contains(wanted) {
            true => GridSpot::new("reused", Accent::Point),
            false => GridSpot::new("new", Accent::Faint),
        };
        let rows = (0..stages.functions)
            .map(row)
            .chain([GridRow::new("", across(&source)).ruled(true).essential()]);
        let headings = shown
            .iter()
            .map(|&it| (it, position_name(names[it])))
            .collect();
        let first = stages.row(stage, 0, stages.subset_index.of_size(round + 1)[0]);
        let title = match round {
            1 => "Server 1: a row is a cell less its mirror image".into(),
            _ => format!("Server 1, round {}: the signs alternate", round + 1),
        };
        let example = format!("{} = {}", self.by_rule(first), self.row_label(0, first));
        Some(
            Grid::new(title, headings, rows.collect())
                .part_of(0, names.len())
                .captioned(example),
        )
    }

    /// A grid of an unsent row under the rows that restore it, all written in the first r letters.
    pub fn free_row(&self, server: usize, row: usize) -> Option<Grid> {
        let (field, stages) = (self.field, &self.assignment.stages);
        (stages.functions <= MOST_LETTERS).then_some(())?;
        let recipe = self
            .restoring(row)
            .into_iter()
            .filter(|&(weight, _)| weight != 0)
            .collect_vec();
        // A weighted row's coefficients in the first r letters, keyed by index and then by letter.
        let written_out = |weight: Symbol, row: usize| {
            let RowPlace {
                stage, functions, ..
            } = stages.place(server, row);
            let mut terms: BTreeMap<(usize, usize), Symbol> = BTreeMap::new();
            for function in functions.members() {
                let (index, sign) = self
                    .assignment
                    .signed_index(stage, functions.without(function));
                let mix = field.scaled(
                    field.signed(sign * functions.sign(function), weight),
                    &self.redundancy.mix(function),
                );
                terms.extend(
                    mix.into_iter()
                        .enumerate()
                        .filter(|it| it.1 != 0)
                        .map(|(base, amount)| ((index, base), amount)),
                );
            }
            terms
        };
        let columns = recipe
            .iter()
            .flat_map(|&(weight, row)| written_out(weight, row).into_keys())
            .sorted()
            .dedup()
            .collect_vec();
        let line = |weight: Symbol, row: usize, accent: Accent| {
            let (terms, label) = (written_out(weight, row), self.row_label(server, row));
            let label = match (sign_or_coefficient(field, weight), label) {
                (1, label) => label,
                (weight, label @ Formula::Sum(..)) => sum([(weight, label.within(Bracket::Round))]),
                (weight, label) => sum([(weight, label)]),
            };
            let spots = columns
                .iter()
                .map(|it| GridSpot::weight(field, terms.get(it).copied().unwrap_or(0), accent));
            GridRow::new(label, spots).of(Cell::Row { server, row })
        };
        let total = line(1, row, Accent::Point).ruled(true).essential();
        let rows = recipe
            .iter()
            .map(|&(weight, row)| line(weight, row, Accent::Plain))
            .chain([total]);
        let headings = columns
            .iter()
            .map(|&(index, base)| disguised(NameRole::Function(base), Some(index)));
        let mix = |function: usize| {
            format!(
                "{} = {}",
                letter(function),
                notation::combination(field, &self.redundancy.mix(function), letter)
            )
        };
        let mixes = stages
            .place(server, row)
            .functions
            .members()
            .map(mix)
            .join(", ");
        let title = format!(
            "Why it is free: add each column, mod {}",
            crate::engine::wording::short_modulus(field.modulus())
        );
        (recipe.len() <= ASKABLE_TERMS).then(|| {
            Grid::new(title, headings.enumerate().collect(), rows.collect()).captioned(mixes)
        })
    }
}
