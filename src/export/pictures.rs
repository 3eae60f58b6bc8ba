//! Pictures, set as a handout's tables.

use super::blocks::Block;
use super::blocks::Piece::{self, Bar, Maths, Words};
use crate::story::notation::formula::{Formula, Separator};
use crate::story::pictures::grid::{Grid, GridSpot};
use crate::story::pictures::rate_bars::{RateBar, RateBars};

/// The longest bar, in characters.
const BAR_WIDTH: usize = 32;

fn table(corner: &str, grid: &Grid) -> Block {
    let spot = |spot: &GridSpot| {
        let parts = spot.parts.iter().map(|(part, _)| part.clone());
        Maths(Formula::Joined(Separator::Adjacent, parts.collect()))
    };
    let mut groups: Vec<Vec<Vec<Piece>>> = Vec::new();
    for row in &grid.rows {
        let remark = row.remark.as_ref().map(|(remark, _)| remark.to_string());
        let mut cells = vec![Maths(row.label.clone())];
        cells.extend(row.spots.iter().map(spot));
        cells.push(Words(remark.unwrap_or_default()));
        match groups.last_mut() {
            Some(group) if !row.ruled_above => group.push(cells),
            _ => groups.push(vec![cells]),
        }
    }
    let mut header = vec![Words(corner.into())];
    header.extend(grid.columns.iter().map(|(_, name)| Maths(name.clone())));
    header.push(Words(String::new()));
    Block::Table { header, groups }
}

/// A grid below its title. `remark` follows the title, and starts with a space.
pub fn columns(grid: &Grid, remark: &str) -> Vec<Block> {
    let part = if grid.rows.len() < grid.whole.0 {
        " Some rows are left out."
    } else {
        ""
    };
    vec![
        Block::Paragraph(format!("{}.{remark}{part}", grid.title)),
        table("", grid),
    ]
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
    blocks.extend(rate_bars.by_round().map(|grid| table(&grid.title, &grid)));
    blocks
}
