//! The workbench's cursor, which marks where the next edit goes.

use crate::engine::judge::design::{Design, RowAddress};
use crate::engine::judge::row::RowSum;
use crate::explorer::action::{Direction, Motion};

/// A row's position in a design, counted from 0. One past a server's last row is the new row.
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

    /// This cursor, moved to the nearest position that exists in the design.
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

    /// The cursor at the end of the next or previous server's rows, ready for a new row.
    pub fn at_next_server(self, design: &Design, direction: Direction) -> Self {
        let server = direction.around(self.server, design.setup().servers);
        Self { server, ..self }.at_new_row(design)
    }

    /// The cursor after a motion. Up and down run on into the neighbouring tables.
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
