//! The places on screen that a step can read or write.

/// A line of symbols in the decoding or database pane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    Message(usize),
    Decoded(usize),
    Result(usize),
    /// The result computed straight from the database.
    Direct(usize),
    /// A wanted message, solved for with side information.
    Solved(usize),
    /// A result read back as a table's number.
    Reading(usize),
}

/// A place on screen that a step reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Lines {
        key: &'static str,
        start: usize,
        end: usize,
    },
    /// A range of rows, in every server's table at once.
    Round {
        start: usize,
        end: usize,
    },
    Row {
        server: usize,
        row: usize,
    },
    Symbol {
        lane: Lane,
        column: usize,
    },
    Lane(Lane),
}

impl Cell {
    /// Whether `single`, which is one line, row or symbol, lies in this cell.
    pub fn covers(self, single: Self) -> bool {
        match (self, single) {
            (
                Self::Lines { key, start, end },
                Self::Lines {
                    key: other,
                    start: line,
                    ..
                },
            ) => key == other && (start..end).contains(&line),
            (Self::Round { start, end }, Self::Row { row, .. }) => (start..end).contains(&row),
            (Self::Lane(lane), Self::Symbol { lane: other, .. }) => lane == other,
            _ => self == single,
        }
    }
}
