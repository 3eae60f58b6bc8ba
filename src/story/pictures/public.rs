//! The pictures that need only a query and the database, so that a server has them too.

use itertools::Itertools;

use super::grid::{Accent, Grid, GridRow, GridSpot, excerpt};
use crate::engine::algebra::Symbol;
use crate::engine::protocol::exchange::layout::Term;
use crate::engine::protocol::exchange::query::{Functions, Query, Slots};
use crate::engine::protocol::problem::database::{Database, Names};
use crate::story::notation::formula::{Formula, NameRole, phrase};
use crate::story::notation::sent::function_name;
use crate::story::notation::{MAX_TERMS, combination, disguised, function, indexed, super_message};
use crate::story::steps::cell::{Cell, Lane};
use crate::story::steps::topic::{FUNCTIONS, VECTORS};

/// The most vectors Q in a combination that is still written beside its function's row.
const SHORT_MIX: usize = 2;

/// A grid of the first `shown` vectors Q, or `None` if the query has none.
pub fn vectors(query: &Query, names: &Names, shown: usize) -> Option<Grid> {
    let vectors = query.functions.vectors()?;
    let messages = excerpt([], vectors.width());
    let rows = excerpt(shown.checked_sub(1), shown);
    let row = |&row: &usize| {
        let spots = messages
            .iter()
            .map(|&message| GridSpot::plain(vectors[row][message]));
        GridRow::new(indexed('Q', row), spots)
            .of(VECTORS.line(row))
            .saying(phrase!["makes ", super_message(row)], Accent::Faint)
    };
    let grid = Grid::by_message(
        "The weights of each super-message",
        names,
        &messages,
        rows.iter().map(row).collect(),
    );
    Some(
        grid.part_of(shown - rows.len(), vectors.width())
            .captioned("a column for each message, in W or not"),
    )
}

/// A grid of the functions. The first `built` show their coefficients, the rest only their sets.
pub fn decoys(
    query: &Query,
    names: &Names,
    built: usize,
    focus: usize,
    wanted: Option<usize>,
) -> Option<Grid> {
    let vectors = query.functions.vectors()?;
    let beta = query.functions.beta()?;
    let field = query.field;
    let messages = excerpt([], vectors.width());
    let functions = excerpt(wanted.into_iter().chain([focus]), beta.height());
    let row = |&index: &usize| {
        let is_wanted = wanted == Some(index);
        let spot = |&message: &usize| match field.sum_products(
            beta[index]
                .iter()
                .zip(vectors.rows())
                .map(|(&weight, row)| (weight, row[message])),
        ) {
            1.. if index >= built => GridSpot::new("█", Accent::Faint),
            weight => GridSpot::weight(
                field,
                weight,
                if is_wanted {
                    Accent::Point
                } else {
                    Accent::Plain
                },
            ),
        };
        let label = match wanted {
            Some(_) => disguised(NameRole::Function(index), None).equals(function(index)),
            None => function(index),
        };
        let row = GridRow::new(label, messages.iter().map(spot));
        let row = GridRow {
            essential: is_wanted || index == focus,
            cell: (index < built).then(|| FUNCTIONS.line(index)),
            ..row
        };
        let role = wanted.map(|_| if is_wanted { "yours" } else { "a decoy" });
        let mix = (index < built && beta.width() <= SHORT_MIX)
            .then(|| combination(field, &beta[index], |row| indexed('Q', row)));
        let accent = if is_wanted {
            Accent::Point
        } else {
            Accent::Faint
        };
        match (role, mix) {
            (Some(role), Some(mix)) => row.saying(phrase![mix, ", ", role], accent),
            (Some(role), None) => row.saying(role, accent),
            (None, Some(mix)) => row.saying(mix, accent),
            (None, None) => row,
        }
    };
    let title = if wanted.is_some() {
        "The decoys"
    } else {
        "The functions"
    };
    let grid = Grid::by_message(title, names, &messages, functions.iter().map(row).collect());
    Some(
        grid.part_of(beta.height() - functions.len(), vectors.width())
            .captioned("one sum for each W that a user might want"),
    )
}

/// The messages that a term reads.
pub fn messages_read(query: &Query, term: Term) -> Vec<usize> {
    match *query.functions {
        Functions::Messages(_) => vec![term.function],
        _ => query
            .functions
            .coefficients(query.field, term.function)
            .iter()
            .positions(|&weight| weight != 0)
            .take(MAX_TERMS)
            .collect(),
    }
}

/// A grid of the database's cells that a row reads, above the value of each of the row's terms.
pub fn answer(
    query: &Query,
    names: &Names,
    database: &Database,
    terms: &[(Term, Symbol)],
    text: impl Fn(usize, usize) -> Formula,
) -> Grid {
    let position = |term: Term| position_read(query, term);
    let length = database.length().min(query.block_length);
    let positions = excerpt(
        terms.iter().filter_map(|&(term, _)| position(term)),
        query.block_length,
    );
    let messages = excerpt(
        terms
            .iter()
            .flat_map(|&(term, _)| messages_read(query, term)),
        database.messages(),
    );
    let stored = |&message: &usize| {
        let spot = |&column: &usize| GridSpot {
            cell: Some(Cell::Symbol {
                lane: Lane::Message(message),
                column,
            }),
            ..GridSpot::new(
                text(message, column),
                if column < length {
                    Accent::Plain
                } else {
                    Accent::Faint
                },
            )
        };
        GridRow::new(names.name(message), positions.iter().map(spot))
    };
    let mut rows: Vec<GridRow> = messages.iter().map(stored).collect();
    let under = |label: &str, show: &dyn Fn(Term, Symbol) -> Formula| {
        let spot = |&column: &usize| {
            let found = terms
                .iter()
                .find(|&&(term, _)| position(term) == Some(column));
            found.map_or_else(GridSpot::default, |&(term, value)| {
                GridSpot::new(show(term, value), Accent::Point)
            })
        };
        GridRow::new(label, positions.iter().map(spot))
    };
    match (&query.slots, query.functions.vectors()) {
        (Slots::Vectors(slots), _) if query.block_length > 1 => {
            rows.extend(terms.iter().enumerate().map(|(place, &(term, _))| {
                let weights = positions
                    .iter()
                    .map(|&column| GridSpot::new(slots[term.slot][column], Accent::Faint));
                GridRow::new(
                    phrase!["on ", function_name(query, names, term.function)],
                    weights,
                )
                .ruled(place == 0)
            }))
        }
        (_, Some(_)) => rows.extend([
            under("sum", &|term, _| function_name(query, names, term.function)).ruled(true),
            GridRow {
                reveals: true,
                ..under("is", &|_, value| value.into())
            },
        ]),
        _ => {}
    }
    Grid::by_position("The database", &positions, rows)
        .part_of(database.messages() - messages.len(), query.block_length)
        .captioned("* marks what the server reads")
}

/// The position in the block that a term reads, or `None` if it weights the whole block.
pub fn position_read(query: &Query, term: Term) -> Option<usize> {
    let single = query
        .slots
        .positions()
        .get(term.slot)
        .map(|slot| slot.position as usize);
    single.or((query.block_length == 1).then_some(0))
}
