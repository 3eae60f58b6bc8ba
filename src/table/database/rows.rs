//! A demand's rows on a table's columns, with exact decimal weights, and how typed text gives them.

use itertools::Itertools;

use super::catalogue::Catalogue;
use super::lookup::Lookup;
use crate::engine::error::{Result, refuse};
use crate::engine::protocol::problem::demand_text::{self, Decimal, Mention};

/// Messages, counted from 0, each with its weight.
pub type Terms = [(usize, Decimal)];

/// One output: a weighted sum of columns, plus a constant.
#[derive(Clone, Debug)]
pub struct DecimalRow {
    /// The output's name, or its formula if it has none.
    pub name: String,
    pub terms: Vec<(usize, Decimal)>,
    pub constant: Decimal,
}

/// A demand's rows, as they were typed or read from a file of weights.
#[derive(Debug, Default)]
pub struct DecimalRows {
    pub rows: Vec<DecimalRow>,
    /// Whether the rows come from a file, and so may be rounded or dependent. Typed ones may not.
    pub from_file: bool,
    /// What the user should know about how the rows were read.
    pub notices: Vec<String>,
}

impl DecimalRows {
    pub fn typed(texts: &[String], catalogue: &Catalogue) -> Result<Self> {
        let (lookup, mut all) = (Lookup::new(catalogue), Self::default());
        for text in texts {
            let typed = demand_text::parse(text)?;
            if let Some((_, number)) = typed.constant.filter(|(_, it)| lookup.has(it)) {
                refuse!(
                    Demand,
                    "{number} may be a constant or the column of that name; write 0{number} for the constant, or \"{number}\" in quotes for the column"
                );
            }
            let found = typed.terms.iter().map(|term| lookup.find(&term.message));
            let messages: Vec<usize> = found.collect::<Result<_>>()?;
            let mentions = typed.terms.iter().map(|term| &term.message);
            let mentions: Vec<(&Mention, usize)> = mentions.zip(messages.clone()).collect();
            all.notices.extend(lookup.shadowed_name(text, &messages));
            all.notices.extend(lookup.numbering(&mentions));
            let weights = typed.terms.iter().map(|term| term.coefficient);
            all.rows.push(DecimalRow {
                terms: messages.into_iter().zip(weights).collect(),
                name: typed.name.unwrap_or_else(|| text.clone()),
                constant: typed.constant.unwrap_or_default().0,
            });
        }
        all.notices = all.notices.into_iter().unique().collect();
        Ok(all)
    }
}
