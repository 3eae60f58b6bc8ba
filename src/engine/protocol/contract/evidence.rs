//! What rules a candidate W out.

use std::ops::RangeInclusive;

use crate::engine::algebra::{Matrix, Symbol};
use crate::engine::protocol::exchange::safeguard::Safeguard;

/// The kind of weakness that lets the observers rule a candidate out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    Collusion,
    Missing(Safeguard),
    KnownCoefficients,
    AskedAgain,
    DefaultField,
    ImpossibleDemand,
    /// Q shows the parts, as `partition` means it to.
    Parts,
}

/// A matrix's size and top left corner. An audit has too many candidates to keep whole matrices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub corner: Box<Matrix>,
    pub height: usize,
    pub width: usize,
}

impl Excerpt {
    pub fn of(whole: &Matrix) -> Self {
        let (height, width) = (whole.height(), whole.width());
        let corner = Matrix::from_fn(height.min(8), width.min(64), |row, column| {
            whole[row][column]
        });
        Self {
            corner: corner.into(),
            height,
            width,
        }
    }
}

/// Why a shuffle cannot put an index at the position that a query shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    NoShuffle,
    PositionTaken,
    IndexAt(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// With no masks, a message outside the candidate has an α other than 1.
    Unmasked {
        message: usize,
        alpha: Symbol,
    },
    OtherCoefficients {
        needed: Excerpt,
        known: Excerpt,
    },
    /// Two runs of one demand would need different V.
    TwoRuns {
        first: Excerpt,
        later: Excerpt,
    },
    /// q was the first prime above V's largest coefficient, and no entry of the needed V fits that.
    NoLargeCoefficient {
        needed: Excerpt,
        largest: RangeInclusive<Symbol>,
    },
    /// The V that the candidate needs has a zero column for one of the candidate's messages.
    UnusedMessage {
        message: usize,
        needed: Excerpt,
    },
    /// Colluders have worked out the widened V, which uses a message outside the candidate.
    ExposedCombination {
        message: usize,
        exposed: Excerpt,
    },
    /// The candidate is not one of the parts that Q shows: its first message is in `part`.
    NotAPart {
        message: usize,
        part: Vec<usize>,
        /// Whether that is in a later run than the first.
        is_later: bool,
    },
    /// No shuffle puts `index` at `position`. `message` is set if each message has its own shuffle.
    Position {
        message: Option<usize>,
        server: usize,
        index: usize,
        position: usize,
        clash: Clash,
    },
    Sign {
        server: usize,
        index: usize,
        position: usize,
        needed: i8,
        turned_off: bool,
    },
    /// The queries need different values for one row of the secret matrix, or for a mix of its rows.
    Vector {
        server: usize,
        indices: Vec<usize>,
        needed: Excerpt,
        before: Excerpt,
    },
}

impl Evidence {
    pub fn cause(&self) -> Cause {
        match self {
            Self::Unmasked { .. } => Cause::Missing(Safeguard::Masks),
            Self::OtherCoefficients { .. } => Cause::KnownCoefficients,
            Self::TwoRuns { .. } | Self::NotAPart { is_later: true, .. } => Cause::AskedAgain,
            Self::NotAPart { .. } => Cause::Parts,
            Self::NoLargeCoefficient { .. } => Cause::DefaultField,
            Self::UnusedMessage { .. } => Cause::ImpossibleDemand,
            Self::Position {
                clash: Clash::NoShuffle,
                ..
            } => Cause::Missing(Safeguard::Shuffle),
            Self::Sign {
                turned_off: true, ..
            } => Cause::Missing(Safeguard::Signs),
            Self::ExposedCombination { .. }
            | Self::Position { .. }
            | Self::Sign { .. }
            | Self::Vector { .. } => Cause::Collusion,
        }
    }
}
