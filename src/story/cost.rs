//! What a run costs, in words.

use crate::protocol::exchange::cost::Cost;
use crate::wording::counted;

/// `246 bits`, or `5.5 MB`.
pub fn data_size(bits: u64) -> String {
    let bytes = bits as f64 / 8.0;
    match bytes {
        ..1e3 => counted(bits as usize, "bit"),
        ..1e6 => format!("{:.1} kB", bytes / 1e3),
        _ => format!("{:.1} MB", bytes / 1e6),
    }
}

/// `31 bytes`, or `5.5 MB`.
pub fn byte_size(bytes: usize) -> String {
    match bytes {
        ..1000 => counted(bytes, "byte"),
        _ => data_size(8 * bytes as u64),
    }
}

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
