//! What a handout is made of, whatever its format.

use crate::story::notation::formula::Formula;
use crate::text::bar::Bar;

/// The content of one cell in a handout's table.
#[derive(Clone, Debug)]
pub enum Piece {
    Words(String),
    Maths(Formula),
    /// A bar, aligned left in a space of the given width in characters.
    Bar(Bar, usize),
}

/// The characters that a column's rule and margins take.
pub const COLUMN_MARGINS: usize = 3;

/// About how many characters a column of these cells takes, with its rule and margins.
pub fn column_width<'a>(cells: impl Iterator<Item = &'a Piece>) -> usize {
    let width = |cell: &Piece| match cell {
        Piece::Words(text) => text.chars().count(),
        Piece::Bar(_, room) => *room,
        Piece::Maths(formula) => formula.to_string().chars().count(),
    };
    cells.map(width).max().unwrap_or(0) + COLUMN_MARGINS
}

#[derive(Clone, Debug)]
pub enum Block {
    Title(String),
    Heading(String),
    Paragraph(String),
    Formulas(Vec<Formula>),
    /// Formulas that share a line where they fit, with room to write in their blanks.
    SideBySide(Vec<Formula>),
    /// A table, with a rule between its groups of rows.
    Table {
        header: Vec<Piece>,
        groups: Vec<Vec<Vec<Piece>>>,
    },
    /// A break to the front of a new sheet of paper.
    NewLeaf,
}
