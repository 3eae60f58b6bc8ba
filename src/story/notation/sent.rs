//! A query, written as its server receives it.

use super::formula::{Bracket, Formula, Separator};
use super::{field_size, figure, function, indexed, joined, super_message, symbols};
use crate::engine::algebra::{Field, Matrix};
use crate::engine::protocol::exchange::layout::Term;
use crate::engine::protocol::exchange::query::{Functions, Query, Slots};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::database::Names;
use crate::story::notation;
use crate::story::steps::topic::{BETA, SETTING, SUPER_MESSAGES, Topic, VECTORS};

/// The most entries of a slot's vector that are written inside a row.
const INLINE_ENTRIES: usize = 8;

/// The field's size, as in `q=5`.
pub fn field_line(field: Field) -> Formula {
    Formula::Joined(Separator::Is, vec!['q'.into(), field_size(field)])
}

/// Line `index` of one of the `PUBLIC` topics, which a server can write from its query.
pub fn public_line(
    setting: &Setting,
    query: &Query,
    names: &Names,
    topic: Topic,
    index: usize,
) -> Formula {
    let (field, shape, functions) = (setting.field, setting.shape, &query.functions);
    let row = |table: Option<&Matrix>| table.map_or_else(Vec::new, |table| table[index].to_vec());
    let is =
        |letter: char, value: Formula| Formula::Joined(Separator::Is, vec![letter.into(), value]);
    match topic {
        SETTING if index == 0 => {
            let sizes = [
                ('N', shape.servers()),
                ('K', shape.messages()),
                ('D', shape.support()),
                ('L', shape.combinations()),
            ];
            let sizes = sizes
                .into_iter()
                .take(setting.framing().public_sizes)
                .chain(shape.tolerance().raised())
                .map(|(letter, size)| is(letter, size.into()));
            Formula::Joined(Separator::Spaces, sizes.collect())
        }
        SETTING => {
            let block = Formula::Joined(
                Separator::Spaces,
                vec!["block".into(), figure(setting.block_length)],
            );
            Formula::Joined(Separator::Commas, vec![field_line(field), block])
        }
        VECTORS => indexed('Q', index).equals(symbols(&row(functions.vectors()))),
        SUPER_MESSAGES => {
            super_message(index).equals(names.combination(field, &row(functions.vectors())))
        }
        BETA => indexed('β', index).equals(symbols(&row(functions.beta()))),
        _ => {
            function(index).equals(names.combination(field, &functions.coefficients(field, index)))
        }
    }
}

/// What a term reads, without its coefficient: `Y1[7]` or `X̂2·[1 0 4 2]`.
pub fn operand_name(query: &Query, names: &Names, term: Term) -> Formula {
    let function = function_name(query, names, term.function);
    match &query.slots {
        _ if query.block_length == 1 => function,
        Slots::Positions(positions) => function.at(positions[term.slot].position as usize),
        Slots::Vectors(vectors) => {
            let entries = vectors[term.slot].iter().copied();
            let entries = joined(Separator::Spaces, entries, INLINE_ENTRIES);
            function.times(entries.within(Bracket::Square))
        }
    }
}

/// The coefficient of [`operand_name`] in a row as it is sent.
pub fn sent_coefficient(query: &Query, term: Term) -> i64 {
    let field: Field = query.field;
    match &query.slots {
        Slots::Positions(_) if field.modulus() == 2 => term.coefficient.abs(),
        Slots::Positions(positions) => term.coefficient * positions[term.slot].sign(),
        Slots::Vectors(vectors) if query.block_length == 1 => notation::coefficient(
            field,
            field.mul(field.symbol(term.coefficient.into()), vectors[term.slot][0]),
        ),
        Slots::Vectors(_) => term.coefficient,
    }
}

/// A row as its server receives it.
pub fn sent_form(query: &Query, names: &Names, row: usize) -> Formula {
    let terms = query.layout.terms(row).into_iter();
    notation::sum(terms.map(|term| {
        (
            sent_coefficient(query, term),
            operand_name(query, names, term),
        )
    }))
}

/// The name of a function that the query's rows refer to: `X1`, `X̂1` or `Y1`.
pub fn function_name(query: &Query, names: &Names, index: usize) -> Formula {
    match *query.functions {
        Functions::Messages(_) => names.name(index),
        Functions::SuperMessages(_) => super_message(index),
        Functions::Combined { .. } => function(index),
    }
}
