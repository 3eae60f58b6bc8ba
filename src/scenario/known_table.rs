//! A table as far as the user knows it, whether it is at hand or with real servers.

use std::sync::Arc;

use crate::engine::algebra::Field;
use crate::engine::error::Result;
use crate::engine::protocol::problem::demand::Demand;
use crate::story::Labels;
use crate::table::database::labels::KeptColumn;
use crate::table::{Catalogue, Conventions, DecimalRows, Table};

#[derive(Clone, Copy)]
pub struct KnownTable<'a> {
    pub catalogue: &'a Catalogue,
    /// The most decimal places in the result.
    pub round: Option<u32>,
    /// The columns that are copied to the result.
    pub kept: &'a Arc<[KeptColumn]>,
    /// The table itself, if it is in this process and a stored scenario is being replayed.
    pub replayed: Option<&'a Table>,
}

impl<'a> From<&'a Table> for KnownTable<'a> {
    fn from(table: &'a Table) -> Self {
        Self {
            catalogue: &table.catalogue,
            round: table.source.round,
            kept: &table.kept,
            replayed: (table.source.conventions < Conventions::Current).then_some(table),
        }
    }
}

impl KnownTable<'_> {
    /// The demand for these rows, and how to read its result.
    pub fn demand(self, field: Field, rows: &DecimalRows) -> Result<(Demand, Labels)> {
        let replayed = self.replayed.filter(|_| rows.from_file);
        let (demand, mut labels) = match replayed.and_then(|table| table.demand_in_one_piece(rows))
        {
            Some(as_stored) => as_stored,
            None => self.catalogue.demand(field, rows, self.round)?,
        };
        labels.kept = self.kept.clone();
        Ok((demand, labels))
    }
}
