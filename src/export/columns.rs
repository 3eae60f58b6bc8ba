//! Sharing out a wide table's columns among tables that fit the page.

use super::blocks::{Block, Piece, column_width};

/// About how many characters fit across a page.
const PAGE_WIDTH: usize = 84;

/// One column of a printed table: its header, then its cells in groups of rows.
pub type PrintedColumn = (Piece, Vec<Vec<Piece>>);

/// Splits `columns` into tables that fit the page, each starting with the `repeated` columns.
pub fn tables(repeated: &[PrintedColumn], columns: Vec<PrintedColumn>) -> Vec<Block> {
    let width =
        |(header, groups): &PrintedColumn| column_width(groups.iter().flatten().chain([header]));
    let mut pages: Vec<Vec<PrintedColumn>> = Vec::new();
    for column in columns {
        match pages.last_mut() {
            Some(page) if page.iter().chain([&column]).map(width).sum::<usize>() <= PAGE_WIDTH => {
                page.push(column)
            }
            _ => pages.push([repeated, &[column]].concat()),
        }
    }
    let table = |page: Vec<PrintedColumn>| {
        let row = |group: usize, row: usize| {
            page.iter()
                .map(|(_, groups)| groups[group][row].clone())
                .collect()
        };
        let groups = page[0]
            .1
            .iter()
            .enumerate()
            .map(|(group, rows)| (0..rows.len()).map(|it| row(group, it)).collect());
        Block::Table {
            groups: groups.collect(),
            header: page.iter().map(|(header, _)| header.clone()).collect(),
        }
    };
    pages.into_iter().map(table).collect()
}

/// A column of `length` cells in one group.
pub fn column(header: Piece, length: usize, cell: impl Fn(usize) -> Piece) -> PrintedColumn {
    (header, vec![(0..length).map(cell).collect()])
}
