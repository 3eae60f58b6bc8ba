//! What a run on a table saves, against fetching the table at its own size.

use std::cmp::Ordering;

use super::walkthrough::Walkthrough;
use crate::engine::wording::data_size;

/// The bits of the two private ways to a table's result.
#[derive(Clone, Copy)]
pub struct Saving {
    /// The queries and the answers, with the descriptions that real servers have sent.
    pub exchange: u64,
    /// The table, with each column at the bits that its largest number needs.
    pub table: u64,
}

impl Saving {
    /// A sentence that says which of the two is cheaper.
    pub fn verdict(self) -> String {
        let [exchange, table] = [self.exchange, self.table].map(data_size);
        match self.exchange.cmp(&self.table) {
            Ordering::Less => {
                format!("This exchange ({exchange}) is cheaper than fetching the table ({table}).")
            }
            Ordering::Equal => {
                format!("This exchange costs as much as fetching the table ({table}).")
            }
            Ordering::Greater => {
                format!("Fetching the table ({table}) is cheaper than this exchange ({exchange}).")
            }
        }
    }
}

impl Walkthrough {
    /// The run's saving, or `None` if its messages are plain symbols.
    pub fn saving(&self) -> Option<Saving> {
        let table = self.labels.table_bits?;
        let cost = self.cost();
        let descriptions = self
            .links
            .as_ref()
            .map_or(0, |links| links.traffic().descriptions);
        Some(Saving {
            exchange: cost.up + cost.down + 8 * descriptions as u64,
            table,
        })
    }
}
