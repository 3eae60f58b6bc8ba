//! Pictures, as data. Each is made from one party's story, and only around the current step.

pub mod curve;
pub mod grid;
pub mod parties;
pub mod public;
pub mod rate_bars;
pub mod reduction;
pub mod stacked;

use self::grid::Grid;
use self::parties::Parties;
use self::rate_bars::RateBars;
use self::reduction::Reduction;

pub enum Picture {
    Parties(Parties),
    Grid(Grid),
    Curve(curve::AnswerCurve),
    RateBars(RateBars),
    Reduction(Reduction),
}
