//! The order of the steps. It comes from the public setting alone, so every party shares one clock.

use std::ops::Range;

use itertools::Itertools;

use super::cell::Cell;
use super::topic::{BETA, Chapter, DEMAND, Phase, SETTING, Topic, VECTORS};
use crate::engine::protocol::exchange::setting::Setting;
use crate::story::user::narration::catalogue;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Chapter(Topic),
    /// Q and β go out.
    Send,
    Round,
    /// One sent row of the first block, server after server.
    Answer,
    /// One row's answers are checked against each other, and mended.
    Repair,
    /// One unsent row, server after server.
    Restore,
    Decode,
    /// One symbol of the result's first block.
    Assemble,
    /// Every block after the first, at once.
    Blocks,
    /// One wanted message, from the result and the side information.
    Solve,
    Check,
    Rate,
    /// Why no scheme has a higher one.
    Bound,
}

impl Activity {
    pub fn needs_answers(self) -> bool {
        self.phase() >= Phase::Answers
    }

    /// How a lesson file names it. Part of the lesson format.
    pub fn key(self) -> &'static str {
        match self {
            Self::Chapter(topic) => topic.key,
            Self::Send => "send",
            Self::Bound => "bound",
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
        }
    }

    /// Before the paper's Step 2 joins two of them.
    pub fn phase(self) -> Phase {
        match self {
            Self::Chapter(topic) => topic.phase,
            Self::Send => Phase::Send,
            Self::Round => Phase::Queries,
            Self::Answer => Phase::Answers,
            Self::Repair | Self::Restore | Self::Decode => Phase::Decode,
            Self::Assemble
            | Self::Blocks
            | Self::Solve
            | Self::Check
            | Self::Rate
            | Self::Bound => Phase::Result,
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
    /// The parameter lines that it adds.
    pub lines: usize,
}

impl Section {
    /// How many of its steps have run once step `at` has.
    pub fn done(&self, at: usize) -> usize {
        (at + 1).saturating_sub(self.start).min(self.steps)
    }

    pub fn lines_shown(&self, at: usize) -> usize {
        (self.done(at) * self.lines).div_ceil(self.steps)
    }

    /// The lines that one of its steps adds or fills in.
    fn lines_written(&self, offset: usize) -> Range<usize> {
        offset * self.lines / self.steps..self.lines_shown(self.start + offset)
    }

    /// The same as a cell. The opening's picture stands for the sizes, so it marks nothing.
    pub fn written(&self, topic: Topic, offset: usize) -> Option<Cell> {
        (topic != SETTING).then(|| topic.lines(self.lines_written(offset)))
    }

    pub fn last_writer(&self, line: usize) -> usize {
        self.start + ((line + 1) * self.steps).div_ceil(self.lines) - 1
    }
}

#[derive(Debug)]
pub struct Timeline {
    sections: Vec<Section>,
    follows_paper: bool,
}

impl Timeline {
    /// `length` is that of the messages.
    pub fn new(setting: &Setting, length: usize, side_information: bool) -> Self {
        let Setting {
            lanes,
            assembles,
            shape,
            block_length,
            layout,
            ..
        } = setting;
        let combinations = shape.combinations();
        let opening = [SETTING.chapter(1, 2), DEMAND.chapter(1, combinations + 1)];
        let chapters = opening.into_iter().chain(catalogue::chapters(setting));
        let chapters = chapters.map(
            |Chapter {
                 topic,
                 steps,
                 lines,
             }| (Activity::Chapter(topic), steps, lines),
        );
        let exchange = [
            (Activity::Round, layout.rounds()),
            (
                Activity::Answer,
                setting.rows_sent_before(setting.asked_servers()),
            ),
            (
                Activity::Repair,
                if shape.tolerance().spare() > 0 {
                    layout.rows()
                } else {
                    0
                },
            ),
            (
                Activity::Restore,
                setting.asked_servers() * layout.restored().len(),
            ),
            (Activity::Decode, lanes * block_length),
            (
                Activity::Assemble,
                if *assembles {
                    combinations * length.min(*block_length)
                } else {
                    0
                },
            ),
            (Activity::Blocks, usize::from(length > *block_length)),
            (
                Activity::Solve,
                if side_information { combinations } else { 0 },
            ),
            (Activity::Check, 1),
            (Activity::Rate, usize::from(setting.framing().has_rate)),
            (Activity::Bound, usize::from(setting.framing().has_rate)),
        ];
        let mut chapters: Vec<(Activity, usize, usize)> = chapters.collect();
        let has = |topic: Topic| {
            chapters
                .iter()
                .any(|(activity, ..)| *activity == Activity::Chapter(topic))
        };
        let (follows_paper, sends) = (has(BETA), usize::from(has(VECTORS)));
        let prepared = chapters.partition_point(|(activity, ..)| activity.phase() < Phase::Send);
        chapters.insert(prepared, (Activity::Send, sends, 0));
        let mut end = 0;
        let all = chapters
            .into_iter()
            .chain(exchange.map(|(activity, steps)| (activity, steps, 0)));
        let sections = all
            .filter(|&(_, steps, _)| steps > 0)
            .map(|(activity, steps, lines)| {
                end += steps;
                // The paper's Step 2 has both the super-messages and the functions.
                let phase = match activity.phase() {
                    Phase::SuperMessages if follows_paper => Phase::Functions,
                    phase => phase,
                };
                Section {
                    activity,
                    phase,
                    start: end - steps,
                    steps,
                    lines,
                }
            });
        Self {
            sections: sections.collect(),
            follows_paper,
        }
    }

    /// A phase's number among the paper's steps, if this is the paper's scheme.
    pub fn paper_step(&self, phase: Phase) -> Option<usize> {
        phase.paper_step().filter(|_| self.follows_paper)
    }

    /// `Step 2: Functions`, or just the phase's name.
    pub fn heading(&self, phase: Phase) -> String {
        self.paper_step(phase)
            .map(|step| format!("Step {step}: "))
            .unwrap_or_default()
            + phase.name()
    }

    /// The last step of each earlier picture's making, the latest first.
    pub fn milestones(&self, at: usize) -> impl Iterator<Item = usize> {
        let drawn = |phase: Phase| {
            if phase == Phase::SuperMessages {
                Phase::Vectors
            } else {
                phase
            }
        };
        let ends = self
            .chapters()
            .map(move |(topic, section)| (drawn(topic.phase), section.start + section.steps - 1));
        let ends = ends
            .filter(|&(phase, _)| phase != Phase::Setup)
            .collect_vec()
            .into_iter()
            .rev()
            .unique_by(|&(phase, _)| phase as u8);
        ends.map(|(_, end)| end).filter(move |&end| end < at)
    }

    /// The first step at which anything leaves the user.
    pub fn sending(&self) -> usize {
        self.step(Activity::Send, 0)
            .or(self.step(Activity::Round, 0))
            .unwrap_or(self.last())
    }

    /// What the sending step sends.
    pub fn sent_first(&self) -> &'static str {
        if self.follows_paper { "Q, β" } else { "Q" }
    }

    /// Once two steps of a kind have been shown in full: the last of that kind, if any are left.
    pub fn routine_end(&self, at: usize) -> Option<usize> {
        let (section, offset) = self.locate(at);
        let shown_in_full = match section.activity {
            Activity::Answer | Activity::Restore | Activity::Assemble => 2,
            // The first few are only read off, so two more show the cancelling.
            Activity::Decode => 4,
            _ => return None,
        };
        (shown_in_full..section.steps)
            .contains(&(offset + 1))
            .then(|| section.start + section.steps - 1)
    }

    /// Whether the step's sentence would say what two before it have said.
    pub fn is_routine(&self, at: usize) -> bool {
        let (section, offset) = self.locate(at);
        matches!(
            section.activity,
            Activity::Answer | Activity::Restore | Activity::Assemble
        ) && offset >= 2
    }

    pub fn sections(&self) -> &[Section] {
        &self.sections
    }

    pub fn last(&self) -> usize {
        self.sections
            .last()
            .map_or(0, |section| section.start + section.steps - 1)
    }

    /// The section of step `at`, and the step's place in it.
    pub fn locate(&self, at: usize) -> (&Section, usize) {
        let section =
            &self.sections[self.sections.partition_point(|section| section.start <= at) - 1];
        (section, at - section.start)
    }

    pub fn find(&self, key: &str) -> Option<&Section> {
        self.sections
            .iter()
            .find(|section| section.activity.key() == key)
    }

    /// How many steps of an activity have run once step `at` has.
    pub fn done(&self, activity: Activity, at: usize) -> usize {
        self.find(activity.key())
            .map_or(0, |section| section.done(at))
    }

    pub fn step(&self, activity: Activity, offset: usize) -> Option<usize> {
        self.find(activity.key())
            .map(|section| section.start + offset)
    }

    /// The phases of this run, each with its first step.
    pub fn phases(&self) -> Vec<(Phase, usize)> {
        let mut phases: Vec<(Phase, usize)> = self
            .sections
            .iter()
            .map(|section| (section.phase, section.start))
            .collect();
        phases.dedup_by_key(|(phase, _)| *phase);
        phases
    }

    pub fn chapters(&self) -> impl Iterator<Item = (Topic, &Section)> {
        self.sections
            .iter()
            .filter_map(|section| match section.activity {
                Activity::Chapter(topic) => Some((topic, section)),
                _ => None,
            })
    }
}
