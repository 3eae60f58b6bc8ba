//! What a step does, and a run of steps that do the same.

use std::ops::Range;

use super::cell::Cell;
use super::topic::{Phase, SETTING, Topic};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Chapter(Topic),
    /// The user sends Q, and β if the scheme has it.
    Send,
    /// The user writes the paper's table, a round or a part of round 2 at each step.
    Table,
    /// Each step sends one round of rows.
    Round,
    /// Each step answers one sent row of the first block, server after server.
    Answer,
    /// Each step checks one sent row's answers against each other, and mends them.
    Repair,
    /// Each step restores one unsent row, server after server.
    Restore,
    Decode,
    /// Each step assembles one symbol of the result's first block.
    Assemble,
    /// Answers and decodes every block after the first: in one step, or a few if they fill a plot.
    Blocks,
    /// Each step solves for one wanted message, from the result and the side information.
    Solve,
    Check,
    Rate,
    /// One step shows why no scheme has a rate above the bound.
    Bound,
    /// One step draws a table's result.
    Plot,
}

impl Activity {
    pub fn needs_answers(self) -> bool {
        self.phase() >= Phase::Answers
    }

    /// The activity's name in a lesson file. It is part of the lesson format.
    pub fn key(self) -> &'static str {
        match self {
            Self::Chapter(topic) => topic.key,
            Self::Send => "send",
            Self::Bound => "bound",
            Self::Table => "table",
            Self::Round => "round",
            Self::Answer => "answer",
            Self::Repair => "repair",
            Self::Restore => "restore",
            Self::Decode => "decode",
            Self::Assemble => "assemble",
            Self::Blocks => "blocks",
            Self::Solve => "solve",
            Self::Check => "check",
            Self::Rate => "rate",
            Self::Plot => "plot",
        }
    }

    /// The activity's phase. For the paper's scheme, [`Timeline::new`] then merges `SuperMessages`
    /// into `Functions`, as Step 2 has both.
    pub fn phase(self) -> Phase {
        match self {
            Self::Chapter(topic) => topic.phase,
            Self::Send => Phase::Send,
            Self::Table | Self::Round => Phase::Queries,
            Self::Answer => Phase::Answers,
            Self::Repair | Self::Restore | Self::Decode => Phase::Decode,
            Self::Assemble
            | Self::Blocks
            | Self::Solve
            | Self::Check
            | Self::Rate
            | Self::Bound
            | Self::Plot => Phase::Result,
        }
    }
}

/// Consecutive steps of one activity.
#[derive(Clone, Copy, Debug)]
pub struct Section {
    pub activity: Activity,
    pub phase: Phase,
    pub start: usize,
    pub steps: usize,
    /// How many parameter lines the section adds.
    pub lines: usize,
}

impl Section {
    /// How many of the section's steps have run once step `at` has.
    pub fn done(&self, at: usize) -> usize {
        (at + 1).saturating_sub(self.start).min(self.steps)
    }

    pub fn lines_shown(&self, at: usize) -> usize {
        (self.done(at) * self.lines).div_ceil(self.steps)
    }

    /// The lines that the section's step `offset`, counted from 0, adds or fills in.
    fn lines_written(&self, offset: usize) -> Range<usize> {
        offset * self.lines / self.steps..self.lines_shown(self.start + offset)
    }

    /// The lines that the section's step `offset` writes, as a cell. The setting's step marks
    /// none, as its picture shows the sizes.
    pub fn written(&self, topic: Topic, offset: usize) -> Option<Cell> {
        (topic != SETTING).then(|| topic.lines(self.lines_written(offset)))
    }

    pub fn last_writer(&self, line: usize) -> usize {
        self.start + ((line + 1) * self.steps).div_ceil(self.lines) - 1
    }
}
