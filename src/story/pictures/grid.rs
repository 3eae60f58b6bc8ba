//! Values in labelled rows and columns, which is what most pictures are.

use itertools::Itertools;

use crate::engine::algebra::{Field, Symbol};
use crate::engine::protocol::problem::database::Names;
use crate::story::notation::coefficient;
use crate::story::notation::formula::Formula;
use crate::story::steps::cell::Cell;

/// No screen shows more than this many rows or columns of one picture.
const MOST: usize = 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Accent {
    #[default]
    Plain,
    /// A value of little interest, such as cover or one that is still to come.
    Faint,
    /// A value that the picture is there to show.
    Point,
    /// A value that this step has just worked out.
    Fresh,
    /// A value that gives W away.
    Leak,
}

#[derive(Clone, Debug, Default)]
pub struct GridSpot {
    pub parts: Vec<(Formula, Accent)>,
    /// The cell of the run that the spot shows, if any.
    pub cell: Option<Cell>,
}

impl GridSpot {
    pub fn new(value: impl Into<Formula>, accent: Accent) -> Self {
        Self {
            parts: vec![(value.into(), accent)],
            cell: None,
        }
    }

    pub fn plain(value: impl Into<Formula>) -> Self {
        Self::new(value, Accent::Plain)
    }

    /// A spot for a coefficient, with a dot for 0 so that the missing terms are easy to see.
    pub fn weight(field: Field, symbol: Symbol, accent: Accent) -> Self {
        match symbol {
            0 => Self::new("∙", Accent::Faint),
            _ => Self::new(Formula::Number(coefficient(field, symbol).into()), accent),
        }
    }

    pub fn pending() -> Self {
        Self::new(Formula::Pending, Accent::Faint)
    }
}

#[derive(Clone, Debug)]
pub struct GridRow {
    pub label: Formula,
    pub spots: Vec<GridSpot>,
    pub remark: Option<(Formula, Accent)>,
    /// The line or table row of the run that this grid row shows, if any.
    pub cell: Option<Cell>,
    pub ruled_above: bool,
    /// Whether the row is kept when there is no room for every row.
    pub essential: bool,
    /// Whether the row shows the step's value, and so must be hidden during a question.
    pub reveals: bool,
}

impl GridRow {
    pub fn new(label: impl Into<Formula>, spots: impl IntoIterator<Item = GridSpot>) -> Self {
        Self {
            label: label.into(),
            spots: spots.into_iter().collect(),
            remark: None,
            cell: None,
            ruled_above: false,
            essential: false,
            reveals: false,
        }
    }

    pub fn saying(self, remark: impl Into<Formula>, accent: Accent) -> Self {
        Self {
            remark: Some((remark.into(), accent)),
            ..self
        }
    }

    pub fn of(self, cell: Cell) -> Self {
        Self {
            cell: Some(cell),
            ..self
        }
    }

    pub fn ruled(self, ruled_above: bool) -> Self {
        Self {
            ruled_above,
            ..self
        }
    }

    pub fn essential(self) -> Self {
        Self {
            essential: true,
            ..self
        }
    }
}

#[derive(Clone, Debug)]
pub struct Grid {
    pub title: String,
    /// The column headings, each with its index in the whole picture, so that gaps can be marked.
    pub columns: Vec<(usize, Formula)>,
    pub rows: Vec<GridRow>,
    /// How many rows and columns the whole picture has, counting those left out.
    pub whole: (usize, usize),
    /// The index in `columns` before which a vertical bar is drawn, if any.
    pub bar: Option<usize>,
    /// What the picture shows, in a few words.
    pub caption: String,
}

impl Grid {
    pub fn new(
        title: impl Into<String>,
        columns: Vec<(usize, Formula)>,
        rows: Vec<GridRow>,
    ) -> Self {
        Self {
            title: title.into(),
            whole: (rows.len(), columns.len()),
            columns,
            rows,
            bar: None,
            caption: String::new(),
        }
    }

    /// Marks the grid as part of a picture with `more_rows` more rows and `columns` columns in all.
    pub fn part_of(self, more_rows: usize, columns: usize) -> Self {
        Self {
            whole: (self.rows.len() + more_rows, columns),
            ..self
        }
    }

    pub fn captioned(self, caption: impl Into<String>) -> Self {
        Self {
            caption: caption.into(),
            ..self
        }
    }

    /// A grid with a column for each of `messages`, headed by its name.
    pub fn by_message(
        title: impl Into<String>,
        names: &Names,
        messages: &[usize],
        rows: Vec<GridRow>,
    ) -> Self {
        Self::new(
            title,
            messages
                .iter()
                .map(|&message| (message, names.name(message)))
                .collect(),
            rows,
        )
    }

    /// A grid with a column for each of `positions`, which count from 0 and are shown from 1.
    pub fn by_position(title: impl Into<String>, positions: &[usize], rows: Vec<GridRow>) -> Self {
        Self::new(
            title,
            positions
                .iter()
                .map(|&position| (position, (position + 1).into()))
                .collect(),
            rows,
        )
    }
}

/// Picks up to `MOST` of `count` indices to draw, sorted: the `needed` ones, then the lowest.
pub fn excerpt(needed: impl IntoIterator<Item = usize>, count: usize) -> Vec<usize> {
    needed
        .into_iter()
        .filter(|&place| place < count)
        .chain(0..count)
        .unique()
        .take(MOST)
        .sorted()
        .collect()
}
