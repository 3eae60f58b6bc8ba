//! Pictures, as data. Each is made from one party's story, and only around the current step.

pub mod grid;
pub mod parties;
pub mod plot;
pub mod privacy_kinds;
pub mod public;
pub mod rate_bars;
pub mod reduction;
pub mod stacked;
pub mod text_table;

use self::grid::Grid;
use self::parties::Parties;
use self::plot::Plot;
use self::rate_bars::RateBars;
use self::reduction::Reduction;
use self::text_table::TextTable;
use crate::engine::algebra::Symbol;

pub enum Picture {
    Parties(Parties),
    Grid(Grid),
    Curve(AnswerCurve),
    Plot(Plot),
    RateBars(RateBars),
    Reduction(Reduction),
    TextTable(TextTable),
}

impl From<Grid> for Picture {
    fn from(grid: Grid) -> Self {
        Self::Grid(grid)
    }
}

impl From<Parties> for Picture {
    fn from(parties: Parties) -> Self {
        Self::Parties(parties)
    }
}

impl From<TextTable> for Picture {
    fn from(table: TextTable) -> Self {
        Self::TextTable(table)
    }
}

pub struct CurvePoint {
    pub server: usize,
    /// The server's answer, or `None` if it is silent.
    pub said: Option<Symbol>,
    pub truth: Symbol,
}

pub struct AnswerCurve {
    /// How many points fix the curve: A = N − U − 2B.
    pub fixed_by: usize,
    pub modulus: u64,
    /// The points to draw, in server order. If there is no room for all, faulty servers are kept.
    pub points: Vec<CurvePoint>,
}
