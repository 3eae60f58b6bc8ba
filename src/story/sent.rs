//! A query, written as its server receives it.

use super::topic::{BETA, FUNCTIONS, SETTING, SUPER_MESSAGES, Topic, VECTORS};
use crate::algebra::{Field, Matrix};
use crate::notation::{self, super_message};
use crate::protocol::exchange::layout::Term;
use crate::protocol::exchange::query::{Functions, Query, Slots};
use crate::protocol::exchange::setting::Setting;
use crate::protocol::problem::names::Names;
use crate::wording::{count, list};

/// The most entries of a slot's vector that are written inside a row.
const INLINE_ENTRIES: usize = 8;

/// The topics that a server has too.
pub(super) const PUBLIC: [Topic; 5] = [SETTING, VECTORS, SUPER_MESSAGES, BETA, FUNCTIONS];

/// A line of one of the [`PUBLIC`] topics.
pub(super) fn public_line(
    setting: &Setting,
    query: &Query,
    names: &Names,
    topic: Topic,
    index: usize,
) -> String {
    let (field, functions, number) = (setting.field, &query.functions, index + 1);
    let row = |table: Option<&Matrix>| table.map_or_else(Vec::new, |table| table[index].to_vec());
    match topic {
        SETTING if index == 0 => setting.shape.to_string(),
        SETTING => format!(
            "q={}, block {}",
            notation::field_size(field),
            count(setting.block_length)
        ),
        VECTORS => format!("Q{number} = {}", notation::vector(row(functions.vectors()))),
        SUPER_MESSAGES => format!(
            "{} = {}",
            super_message(index),
            names.combination(field, &row(functions.vectors()))
        ),
        BETA => format!("β{number} = {}", notation::vector(row(functions.beta()))),
        _ => format!(
            "Y{number} = {}",
            names.combination(field, &functions.coefficients(field, index))
        ),
    }
}

/// What a term reads, without its coefficient: `Y1[7]` or `X̂2·[1 0 4 2]`.
pub(super) fn operand_name(query: &Query, names: &Names, term: Term) -> String {
    let function = match *query.functions {
        Functions::Messages(_) => names.message(term.function),
        Functions::SuperMessages(_) => super_message(term.function),
        Functions::Combined { .. } => format!("Y{}", term.function + 1),
    };
    match &query.slots {
        _ if query.block_length == 1 => function,
        Slots::Positions(positions) => format!("{function}[{}]", positions[term.slot].position + 1),
        Slots::Vectors(vectors) => {
            format!(
                "{function}·[{}]",
                list(vectors[term.slot].iter(), " ", INLINE_ENTRIES)
            )
        }
    }
}

/// The coefficient of [`operand_name`] in a row as it is sent.
pub(super) fn sent_coefficient(query: &Query, term: Term) -> i64 {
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
pub(super) fn sent_form(query: &Query, names: &Names, row: usize) -> String {
    let terms = query.layout.terms(row).into_iter();
    notation::sum(terms.map(|term| {
        (
            sent_coefficient(query, term),
            operand_name(query, names, term),
        )
    }))
}
