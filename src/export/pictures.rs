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
        Maths(Formula::Joined(
            Separator::Adjacent,
            spot.parts.iter().map(|(part, _)| part.clone()).collect(),
        ))
    };
    let mut groups: Vec<Vec<Vec<Piece>>> = vec![Vec::new()];
    for row in &grid.rows {
        groups.extend(row.ruled_above.then(Vec::new));
        let remark = row
            .remark
            .as_ref()
            .map(|(remark, _)| remark.to_string())
            .unwrap_or_default();
        let cells = [Maths(row.label.clone())]
            .into_iter()
            .chain(row.spots.iter().map(spot))
            .chain([Words(remark)]);
        groups
            .last_mut()
            .into_iter()
            .zip([cells.collect()])
            .for_each(|(group, cells)| group.push(cells));
    }
    let headings = grid
        .columns
        .iter()
        .map(|(_, heading)| Maths(heading.clone()));
    Block::Table {
        header: [Words(corner.into())]
            .into_iter()
            .chain(headings)
            .chain([Words(String::new())])
            .collect(),
        groups,
    }
}

pub fn columns(grid: &Grid) -> Vec<Block> {
    let part = if grid.rows.len() < grid.whole.0 {
        " Some rows are left out."
    } else {
        ""
    };
    vec![
        Block::Paragraph(format!(
            "{}. The messages in W come first.{part}",
            grid.title
        )),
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
    let blocks = [
        Block::Paragraph(format!("{}.", rate_bars.title)),
        Block::Table {
            header,
            groups: vec![rate_bars.bars.iter().map(row).collect()],
        },
    ];
    blocks
        .into_iter()
        .chain(
            rate_bars
                .by_round()
                .map(|rounds| table(&rounds.title, &rounds)),
        )
        .collect()
}
