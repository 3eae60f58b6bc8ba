//! Where a key leads, by stops or by single steps.

use crate::explorer::action::Direction;
use crate::story::Timeline;
use crate::story::steps::stop::Position;

/// How far one move goes, from the coarser to the finer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grain {
    Stops,
    Steps,
}

impl Grain {
    pub fn of(position: Position) -> Self {
        match position {
            Position::Stop(_) => Self::Stops,
            Position::Step(_) => Self::Steps,
        }
    }

    pub fn first(self) -> Position {
        match self {
            Self::Stops => Position::START,
            Self::Steps => Position::Step(0),
        }
    }

    pub fn last(self, timeline: &Timeline) -> Position {
        match self {
            Self::Stops => Position::Stop(timeline.stops.last()),
            Self::Steps => Position::Step(timeline.last()),
        }
    }

    pub fn after(self, position: Position, timeline: &Timeline) -> Position {
        match self {
            Self::Stops => Position::Stop(timeline.stops.after(position)),
            Self::Steps => Position::Step(timeline.last().min(position.at() + 1)),
        }
    }

    pub fn before(self, position: Position, timeline: &Timeline) -> Position {
        match self {
            Self::Stops => Position::Stop(timeline.stops.before(position)),
            Self::Steps => Position::Step(position.at().saturating_sub(1)),
        }
    }

    /// The nearest start of a phase in this direction, or else that end of the run.
    pub fn phase(self, position: Position, timeline: &Timeline, direction: Direction) -> Position {
        let starts: Vec<Position> = match self {
            Self::Stops => {
                let phases = timeline
                    .stops
                    .all()
                    .chunk_by(|left, right| left.phase == right.phase);
                phases.map(|stops| Position::Stop(stops[0])).collect()
            }
            Self::Steps => {
                let phases = timeline.phases().into_iter();
                phases.map(|(_, start)| Position::Step(start)).collect()
            }
        };
        let rank = |position: Position| match (self, position) {
            (Self::Stops, Position::Stop(stop)) => stop.index,
            _ => position.at(),
        };
        let mut starts = starts.into_iter();
        match direction {
            Direction::Back => starts
                .rfind(|&start| rank(start) < rank(position))
                .unwrap_or(self.first()),
            Direction::Forward => starts
                .find(|&start| rank(start) > rank(position))
                .unwrap_or(self.last(timeline)),
        }
    }
}
