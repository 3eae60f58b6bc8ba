//! Pictures, as data. Each is made from one party's story, and only around the current step.

pub mod grid;
pub mod parties;
pub mod public;
pub mod rate_bars;
pub mod reduction;
pub mod stacked;

use self::grid::Grid;
use self::parties::Parties;
use self::rate_bars::Ladder;
use self::reduction::Reduction;

pub enum Picture {
    Parties(Parties),
    Grid(Grid),
    Ladder(Ladder),
    Reduction(Reduction),
}
