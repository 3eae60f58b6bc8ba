//! What a run costs, in words.

use crate::engine::protocol::exchange::cost::Cost;
use crate::engine::wording::{counted, data_size};

impl Cost {
    /// Says so, if the whole exchange costs more than the database.
    pub fn verdict(self) -> Option<String> {
        let (whole, everything) = (data_size(self.up + self.down), data_size(self.everything));
        let outlook = match self.pays_from {
            Some(length) => format!(
                "The same queries pay off on messages of {} or more.",
                counted(length as usize, "symbol")
            ),
            None => "No length of message changes that.".into(),
        };
        self.exceeds_database().then(|| format!("With the queries, the exchange ({whole}) costs more than the database ({everything}). {outlook}"))
    }
}
