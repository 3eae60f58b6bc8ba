//! A design: a query table, or several to toss a coin between, for each demand.

use itertools::Itertools;

use super::row::{Addend, RowSum};
use super::setup::{Limit, Setup};
use crate::engine::error::{Error, Result, require};
use crate::engine::wording::counted;

/// What a user who wants some letters asks of every server.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QueryTable {
    pub want: Vec<usize>,
    /// The rows asked of each server.
    pub rows: Vec<Vec<RowSum>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct RowAddress {
    pub server: usize,
    pub row: usize,
}

impl RowAddress {
    /// Prefixes an error with this row's table, server and row numbers, counted from 1.
    pub fn at_row(self, table: usize, error: Error) -> Error {
        let [table, server, row] = [table, self.server, self.row].map(|index| index + 1);
        let message = format!("table {table}, server {server}, row {row}: {error}");
        error.subject().error(message)
    }
}

pub fn at_table(table: usize, error: Error) -> Error {
    let message = format!("table {}: {error}", table + 1);
    error.subject().error(message)
}

impl QueryTable {
    pub fn blank(want: Vec<usize>, servers: usize) -> Self {
        let rows = vec![Vec::new(); servers];
        Self { want, rows }
    }

    pub fn row(&self, address: RowAddress) -> &RowSum {
        &self.rows[address.server][address.row]
    }

    pub fn row_count(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    pub fn addressed(&self) -> impl Iterator<Item = (RowAddress, &RowSum)> {
        self.rows.iter().enumerate().flat_map(|(server, rows)| {
            let rows = rows.iter().enumerate();
            rows.map(move |(row, sum)| (RowAddress { server, row }, sum))
        })
    }

    /// Checks the wanted letters and the numbers of servers and rows, but not the rows themselves.
    pub fn check_frame(&self, setup: &Setup) -> Result<()> {
        setup.check_want(&self.want)?;
        require!(
            self.rows.len() == setup.servers,
            Data,
            "it has rows for {}, but servers = {}; give each server one list, which may be []",
            counted(self.rows.len(), "server"),
            setup.servers
        );
        Limit::TABLE_ROWS.admit(self.row_count())
    }
}

/// A setup with the query tables of each demand. It is within the limits, and every row is well
/// formed. Whether it decodes and is private is for `Judgement` to say.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Design {
    setup: Setup,
    tables: Vec<QueryTable>,
    /// For each demand, in order of appearance: its tables.
    demands: Vec<Vec<usize>>,
}

impl Design {
    pub fn new(setup: Setup, mut tables: Vec<QueryTable>) -> Result<Self> {
        setup.check()?;
        Limit::TABLES.admit_some(tables.len())?;
        Limit::VIEWS.admit(tables.len() * setup.coalitions().count())?;
        Limit::ROWS.admit(tables.iter().map(QueryTable::row_count).sum())?;
        let rows = tables.iter().flat_map(QueryTable::addressed);
        Limit::ADDENDS.admit(rows.map(|(_, row)| row.addends().len()).sum())?;
        Limit::WANTED.admit(
            tables
                .iter()
                .map(|table| table.want.len() * setup.block)
                .sum(),
        )?;
        for (index, table) in tables.iter_mut().enumerate() {
            table.want.sort_unstable();
            table
                .check_frame(&setup)
                .map_err(|error| at_table(index, error))?;
            for (address, row) in table.addressed() {
                setup
                    .check_row(row)
                    .map_err(|error| address.at_row(index, error))?;
            }
        }
        let wants = || tables.iter().map(|table| &table.want);
        let demands = wants()
            .unique()
            .map(|want| wants().positions(|other| other == want).collect())
            .collect();
        Ok(Self {
            setup,
            tables,
            demands,
        })
    }

    /// A table's rows at these servers, as one list. The servers know whose each row is, so each
    /// further server's letters are numbered on from the previous server's.
    pub fn pooled_rows(&self, table: usize, servers: &[usize]) -> Vec<RowSum> {
        let marked = |(place, &server): (usize, &usize)| {
            let mark = move |mut addend: Addend| {
                addend.symbol.letter += place * self.setup.letter_count();
                addend
            };
            self.tables[table].rows[server]
                .iter()
                .map(move |row| row.map(mark))
        };
        servers.iter().enumerate().flat_map(marked).collect()
    }

    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    pub fn tables(&self) -> &[QueryTable] {
        &self.tables
    }

    /// The tables of each demand. Demands are equally likely, and so are the tables of one.
    pub fn demands(&self) -> &[Vec<usize>] {
        &self.demands
    }

    /// The letters of each demand.
    pub fn wants(&self) -> impl ExactSizeIterator<Item = &[usize]> {
        self.demands
            .iter()
            .map(|tables| &self.tables[tables[0]].want[..])
    }

    pub fn demand_of(&self, table: usize) -> usize {
        self.wants()
            .position(|want| want == self.tables[table].want)
            .expect("every table has a demand")
    }

    /// The tables that serve the same demand as this one, itself among them.
    pub fn alternatives(&self, table: usize) -> &[usize] {
        &self.demands[self.demand_of(table)]
    }

    pub fn has_coin(&self) -> bool {
        self.tables.len() > self.demands.len()
    }

    pub fn edited(&self, edit: impl FnOnce(&mut Vec<QueryTable>)) -> Result<Self> {
        let mut tables = self.tables.clone();
        edit(&mut tables);
        Self::new(self.setup.clone(), tables)
    }

    /// The same rows in another setup. No row is ever dropped to make them fit.
    pub fn moved_to(&self, setup: Setup) -> Result<Self> {
        setup.check()?;
        let mut tables = self.tables.clone();
        for (index, table) in tables.iter_mut().enumerate() {
            require!(
                table.rows.iter().skip(setup.servers).all(Vec::is_empty),
                Servers,
                "table {} has rows past server {}; delete them first",
                index + 1,
                setup.servers
            );
            table.rows.resize(setup.servers, Vec::new());
        }
        // An empty table is dropped if the new setup does not allow its demand.
        tables.retain(|table| table.row_count() > 0 || setup.check_want(&table.want).is_ok());
        Self::new(setup, tables)
    }
}
