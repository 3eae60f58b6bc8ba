//! Pictures, as data. Each is made from one party's story, and only around the current step.

pub mod giveaway;
pub mod grid;
pub mod ladder;
pub mod parties;
pub mod pooled;
pub mod public;
pub mod reduction;
pub mod stacked;

use self::grid::Grid;
use self::ladder::Ladder;
use self::parties::Parties;
use self::reduction::Reduction;

pub enum Picture {
    Parties(Parties),
    Grid(Grid),
    Ladder(Ladder),
    Reduction(Reduction),
}
