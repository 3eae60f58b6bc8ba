//! The stops of a walk. A stop tells one idea, and does any number of steps at once.

use std::ops::Range;

use super::idea::Idea;
use super::topic::Phase;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop {
    /// The stop's place in the walk, from 0.
    pub index: usize,
    pub idea: Idea,
    pub phase: Phase,
    /// How many steps have run before the stop.
    pub start: usize,
    /// How many steps have run after it.
    pub end: usize,
}

impl Stop {
    /// The stop at which every walk starts.
    pub const FIRST: Self = Self {
        index: 0,
        idea: Idea::WhoHoldsWhat,
        phase: Phase::Setup,
        start: 0,
        end: 1,
    };

    pub fn steps(self) -> Range<usize> {
        self.start..self.end
    }

    /// The last step that has run at this stop.
    pub fn at(self) -> usize {
        self.end - 1
    }
}

/// A place in a run: a stop of its walk, or a single step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    Stop(Stop),
    Step(usize),
}

impl Position {
    pub const START: Self = Self::Stop(Stop::FIRST);

    /// The last step that has run.
    pub fn at(self) -> usize {
        match self {
            Self::Stop(stop) => stop.at(),
            Self::Step(at) => at,
        }
    }

    pub fn stop(self) -> Option<Stop> {
        match self {
            Self::Stop(stop) => Some(stop),
            Self::Step(_) => None,
        }
    }
}

/// The stops of one run, in order. Each step belongs to exactly one of them.
#[derive(Debug, Default)]
pub struct Stops(pub(super) Vec<Stop>);

impl Stops {
    pub fn all(&self) -> &[Stop] {
        &self.0
    }

    /// The stop with this index, or the last if there are fewer.
    pub fn get(&self, index: usize) -> Stop {
        self.0[index.min(self.0.len() - 1)]
    }

    pub fn last(&self) -> Stop {
        self.get(usize::MAX)
    }

    /// The stop that does a step.
    pub fn containing(&self, step: usize) -> Stop {
        self.get(self.0.partition_point(|stop| stop.end <= step))
    }

    /// The last stop that needs no step after `step`.
    pub fn reached(&self, step: usize) -> Stop {
        self.get(self.0.partition_point(|stop| stop.at() <= step) - 1)
    }

    /// The next stop. From a single step, it is the first stop with something still to tell.
    pub fn after(&self, position: Position) -> Stop {
        self.get(match position {
            Position::Stop(stop) => stop.index + 1,
            Position::Step(at) => self
                .0
                .partition_point(|stop| stop.start <= at && stop.end <= at + 1),
        })
    }

    /// The previous stop. From a single step, it is the last stop that ends before that step.
    pub fn before(&self, position: Position) -> Stop {
        let index = match position {
            Position::Stop(stop) => stop.index,
            Position::Step(at) => self.containing(at).index,
        };
        self.get(index.saturating_sub(1))
    }
}
