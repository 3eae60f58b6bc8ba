//! Pictures, set as a handout's tables.

use super::blocks::Block;
use super::blocks::Piece::{self, Bar, Maths, Words};
use super::columns::{PrintedColumn, tables};
use crate::story::notation::formula::{Formula, Separator};
use crate::story::pictures::grid::{Grid, GridRow};
use crate::story::pictures::rate_bars::{RateBar, RateBars};

/// The longest bar, in characters.
const BAR_WIDTH: usize = 32;

/// A grid as one table, or as several that each repeat its labels if it is too wide for the page.
fn grid_tables(corner: &str, grid: &Grid) -> Vec<Block> {
    let groups: Vec<&[GridRow]> = grid.rows.chunk_by(|_, next| !next.ruled_above).collect();
    let column = |header: Piece, cell: &dyn Fn(&GridRow) -> Piece| -> PrintedColumn {
        let cells = groups.iter().map(|rows| rows.iter().map(cell).collect());
        (header, cells.collect())
    };
    let spots = |(place, (_, name)): (usize, &(_, Formula))| {
        column(Maths(name.clone()), &|row| {
            let spots = row.spots.get(place).into_iter();
            let parts = spots
                .flat_map(|spot| &spot.parts)
                .map(|(part, _)| part.clone());
            Maths(Formula::Joined(Separator::Adjacent, parts.collect()))
        })
    };
    let labels = column(Words(corner.into()), &|row| Maths(row.label.clone()));
    let remarks = column(Words(String::new()), &|row| {
        let remark = row.remark.as_ref().map(|(remark, _)| remark.to_string());
        Words(remark.unwrap_or_default())
    });
    let columns = grid.columns.iter().enumerate().map(spots);
    tables(&[labels], columns.chain([remarks]).collect())
}

/// A grid below its title. `remark` follows the title, and starts with a space.
pub fn columns(grid: &Grid, remark: &str) -> Vec<Block> {
    let part = if grid.rows.len() < grid.whole.0 {
        " Some rows are left out."
    } else {
        ""
    };
    let title = Block::Paragraph(format!("{}.{remark}{part}", grid.title));
    [vec![title], grid_tables("", grid)].concat()
}

pub fn rate_bars(rate_bars: &RateBars) -> Vec<Block> {
    let row = |rate_bar: &RateBar| {
        let bar = Bar(rate_bars.bar(rate_bar, BAR_WIDTH), BAR_WIDTH);
        vec![
            Words(rate_bar.label.clone()),
            bar,
            Words(rate_bars.figures(rate_bar)),
        ]
    };
    let header = ["", "the download, with the wanted part dark", "symbols"]
        .map(|it| Words(it.into()))
        .into();
    let groups = vec![rate_bars.bars.iter().map(row).collect()];
    let mut blocks = vec![
        Block::Paragraph(format!("{}.", rate_bars.title)),
        Block::Table { header, groups },
    ];
    blocks.extend(
        rate_bars
            .by_round()
            .iter()
            .flat_map(|grid| grid_tables(&grid.title, grid)),
    );
    blocks
}
