//! A decoding sum set in columns, as on paper, so that what cancels stands above what cancels it.

use itertools::Itertools;

use super::grid::{Accent, Grid, GridRow, GridSpot};
use crate::engine::algebra::{Field, Symbol};
use crate::story::notation::formula::{Formula, NameRole, Token, phrase};
use crate::story::notation::{sign_or_coefficient, sum};
use crate::story::steps::cell::Cell;

/// One operand of a decoding sum, drawn as one row.
pub struct StackedTerm {
    pub source: String,
    pub weight: i64,
    pub label: Formula,
    pub value: Symbol,
    pub cell: Cell,
}

/// The terms of a label, each with its coefficient and the function or message that it names.
fn terms(label: &Formula) -> Vec<(i64, Formula, Option<NameRole>)> {
    let role = |term: &Formula| {
        term.tokens().into_iter().find_map(|token| {
            if let Token::Name(name) = token {
                name.role
            } else {
                None
            }
        })
    };
    match label {
        Formula::Sum(terms, _) => terms
            .iter()
            .map(|(weight, term)| (*weight, term.clone(), role(term)))
            .collect(),
        term => vec![(1, term.clone(), role(term))],
    }
}

pub fn stacked(
    title: &str,
    field: Field,
    addends: &[StackedTerm],
    result: &Formula,
    value: Symbol,
) -> Grid {
    // Terms of one function or message share a column. Any other term is its own key.
    let key = |(_, term, role): &(i64, Formula, Option<NameRole>)| role.ok_or_else(|| term.clone());
    let labels = addends.iter().map(|addend| &addend.label).chain([result]);
    let columns: Vec<Result<NameRole, Formula>> = labels
        .flat_map(terms)
        .map(|term| key(&term))
        .unique()
        .sorted_by_key(|key| key.clone().ok())
        .collect();
    let spots = |label: &Formula, weight: i64, accent: Accent| {
        let terms = terms(label);
        let spot = |column: &Result<NameRole, Formula>| {
            let Some((own, term, _)) = terms.iter().find(|term| key(term) == *column) else {
                return GridSpot::default();
            };
            let weight =
                sign_or_coefficient(field, field.symbol(i128::from(*own) * i128::from(weight)));
            GridSpot::new(
                phrase![
                    Formula::Sign {
                        negative: weight < 0
                    },
                    sum([(weight.abs(), term.clone())])
                ],
                accent,
            )
        };
        columns.iter().map(spot).collect::<Vec<GridSpot>>()
    };
    let row = |addend: &StackedTerm| {
        let value = phrase!["= ", sum([(addend.weight, addend.value.into())])];
        GridRow::new(
            addend.source.clone(),
            spots(&addend.label, addend.weight, Accent::Plain),
        )
        .of(addend.cell)
        .saying(value, Accent::Plain)
    };
    let total = GridRow::new("together", spots(result, 1, Accent::Point))
        .saying(phrase!["= ", value], Accent::Point);
    let rows = addends
        .iter()
        .map(row)
        .chain([total.ruled(true).essential()])
        .collect();
    Grid::new(
        title,
        (0..columns.len())
            .map(|column| (column, "".into()))
            .collect(),
        rows,
    )
}
