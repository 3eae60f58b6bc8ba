//! A demand on a table's columns, with decimal coefficients, as a demand over the field.

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

use super::Table;
use crate::algebra::field::MAX_MODULUS;
use crate::error::{Result, Subject, refuse, require};
use crate::protocol::problem::demand::{Demand, WholeRow, from_rows};
use crate::protocol::problem::demand_text::{self, Decimal, Mention};
use crate::story::charset::quoted;
use crate::story::{Labels, Readout};
use crate::wording::list;

/// A name without its letter case, spacing and choice of Unicode form.
fn folded(name: &str) -> String {
    name.nfkc()
        .collect::<String>()
        .to_lowercase()
        .split_whitespace()
        .join(" ")
}

impl Table {
    pub fn demand(&self, texts: &[String]) -> Result<(Demand, Labels)> {
        let folded_names: Vec<String> = self
            .columns
            .iter()
            .map(|column| folded(&column.name))
            .collect();
        let (rows, readouts): (Vec<WholeRow>, Vec<Readout>) = texts
            .iter()
            .map(|text| self.row(text, &folded_names))
            .process_results(|rows| rows.unzip())?;
        let names = self.names();
        let demand = from_rows(self.database.field(), self.columns.len(), &rows, &names)?;
        Ok((
            demand,
            Labels {
                names,
                typed: texts.to_vec(),
                readouts,
            },
        ))
    }

    /// All of the demand's scale goes into its coefficients, so the database does not depend on it.
    fn row(&self, text: &str, folded_names: &[String]) -> Result<(WholeRow, Readout)> {
        let terms = demand_text::parse(text)?
            .into_iter()
            .map(|term| Ok((self.find(&term.message, folded_names)?, term.coefficient)));
        let terms: Vec<(usize, Decimal)> = terms.collect::<Result<_>>()?;
        let own_places = |&(message, coefficient): &(usize, Decimal)| {
            self.columns[message].places + coefficient.places
        };
        let places = terms.iter().map(own_places).max().unwrap_or(0);
        let whole = |term: &(usize, Decimal)| {
            term.1
                .digits
                .saturating_mul(10i128.saturating_pow(places - own_places(term)))
        };
        let row: WholeRow = terms.iter().map(|term| (term.0, whole(term))).collect();
        let reach = |&(message, coefficient): &(usize, i128)| {
            coefficient
                .unsigned_abs()
                .saturating_mul(self.columns[message].largest.max(1))
        };
        let (worst, modulus) = (
            row.iter().map(reach).fold(0, u128::saturating_add),
            self.database.field().modulus(),
        );
        if worst > u128::from((modulus - 1) / 2) {
            return Err(match worst <= u128::from(MAX_MODULUS / 2) {
                true => Subject::Field.error(format!(
                    "{} could wrap around q = {modulus}; use a prime above {}, or leave q to its default",
                    quoted(text),
                    2 * worst
                )),
                false => Subject::Demand.error(format!(
                    "{} could wrap around q: with {places} decimal places it needs more than 18 digits; round the data or the coefficients, or use larger units",
                    quoted(text)
                )),
            });
        }
        let mut missing = vec![false; self.database.length()];
        for &position in row
            .iter()
            .flat_map(|&(message, _)| &self.columns[message].missing)
        {
            missing[position as usize] = true;
        }
        Ok((row, Readout { places, missing }))
    }

    /// A header wins over a number, so a column that is called X2 is found by that name.
    fn find(&self, reference: &Mention, folded_names: &[String]) -> Result<usize> {
        let (name, wanted) = (quoted(&reference.name), folded(&reference.name));
        let mut matches: Vec<usize> = folded_names
            .iter()
            .positions(|name| *name == wanted)
            .collect();
        if matches
            .iter()
            .any(|&message| self.columns[message].name == reference.name)
        {
            matches.retain(|&message| self.columns[message].name == reference.name);
        }
        if let [first, others @ ..] = &matches[..] {
            let numbers = list(
                matches.iter().map(|message| format!("X{}", message + 1)),
                " or ",
                4,
            );
            require!(
                others.is_empty(),
                Demand,
                "several columns are called {name}; write {numbers}"
            );
            return Ok(*first);
        }
        if let Some(skipped) = self
            .skipped
            .iter()
            .find(|skipped| folded(&skipped.name) == wanted)
        {
            refuse!(
                Demand,
                "{name} is mostly text ({}); correct it or use a numeric column",
                skipped.example
            );
        }
        let total = self.columns.len();
        let Some(number) = reference.number else {
            let names = list(
                self.columns.iter().map(|column| quoted(&column.name)),
                ", ",
                8,
            );
            refuse!(Demand, "no column is called {name}; use {names}");
        };
        require!(
            (1..=total).contains(&number),
            Demand,
            "{} is past the table's K = {total} messages; use X1 to X{total}",
            reference.name
        );
        Ok(number - 1)
    }
}
