//! Where the next edit goes.

use crate::engine::judge::design::{Design, RowAddress};
use crate::engine::judge::row::RowSum;
use crate::explorer::action::{Direction, Motion};

/// One place past a list's last row is where a new row goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RowCursor {
    pub table: usize,
    pub server: usize,
    pub row: usize,
}

impl RowCursor {
    pub fn at_table(table: usize) -> Self {
        Self {
            table,
            ..Self::default()
        }
    }

    pub fn address(self) -> RowAddress {
        let Self { server, row, .. } = self;
        RowAddress { server, row }
    }

    pub fn list(self, design: &Design) -> &[RowSum] {
        &design.tables()[self.table].rows[self.server]
    }

    /// The nearest place that the design has.
    pub fn within(mut self, design: &Design) -> Self {
        self.table = self.table.min(design.tables().len() - 1);
        self.server = self.server.min(design.setup().servers - 1);
        self.row = self.row.min(self.list(design).len());
        self
    }

    pub fn at_new_row(self, design: &Design) -> Self {
        let row = usize::MAX;
        Self { row, ..self }.within(design)
    }

    pub fn in_next_table(self, design: &Design, direction: Direction) -> Self {
        let table = direction.around(self.table, design.tables().len());
        Self { table, ..self }.within(design)
    }

    /// At the end of its list, ready for a new row.
    pub fn at_next_server(self, design: &Design, direction: Direction) -> Self {
        let server = direction.around(self.server, design.setup().servers);
        Self { server, ..self }.at_new_row(design)
    }

    /// Up and down run on into the neighbouring tables.
    pub fn moved(mut self, design: &Design, motion: Motion) -> Self {
        let last = self.list(design).len();
        match motion {
            Motion::Up if self.row == 0 && self.table > 0 => {
                (self.table, self.row) = (self.table - 1, usize::MAX)
            }
            Motion::Down if self.row == last && self.table + 1 < design.tables().len() => {
                (self.table, self.row) = (self.table + 1, 0)
            }
            Motion::Left | Motion::Right => {
                self.server = motion.apply(self.server, design.setup().servers)
            }
            _ => self.row = motion.apply(self.row, last + 1),
        }
        self.within(design)
    }
}
