//! A run as a file: a handout in Markdown or LaTeX, or the result as CSV.

mod handout;
mod latex;
mod markdown;
mod result;

pub use self::handout::check_size;
pub use self::result::ResultTable;
use crate::error::Result;
use crate::scenario::Session;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Markdown,
    Latex,
}

/// A piece of a handout. Only [`Piece::Words`] may hold a user's text.
#[derive(Clone, Debug)]
enum Piece {
    Words(String),
    /// In the engine's notation. It may end in [`BLANK`].
    Formula(String),
}

impl Piece {
    fn text(&self) -> &str {
        let (Self::Words(text) | Self::Formula(text)) = self;
        text
    }
}

/// About how many characters a column of these cells takes, with its rule and margins.
fn column_width<'a>(cells: impl Iterator<Item = &'a Piece>) -> usize {
    cells
        .map(|cell| cell.text().chars().count())
        .max()
        .unwrap_or(0)
        + 3
}

/// Stands for a value that a worksheet leaves out.
const BLANK: char = '\u{2423}';

#[derive(Clone, Debug)]
enum Block {
    Title(String),
    Heading(String),
    Paragraph(String),
    Formulas(Vec<String>),
    /// A rule parts the groups of rows.
    Table {
        header: Vec<Piece>,
        groups: Vec<Vec<Vec<Piece>>>,
    },
    NewPage,
}

pub fn handout(session: &Session, format: Format, worksheet: bool) -> Result<String> {
    let blocks = handout::blocks(session, worksheet)?;
    Ok(match format {
        Format::Markdown => markdown::render(&blocks),
        Format::Latex => latex::render(&blocks),
    })
}
