//! The order of the steps. It follows from the public setting alone, so all parties share it.

use super::activity::{Activity, Section};
use super::idea::Idea;
use super::stop::Stops;
use super::stop_order;
use super::topic::{BETA, Chapter, DEMAND, Phase, SETTING, Topic, VECTORS};
use crate::engine::protocol::exchange::layout::Layout;
use crate::engine::protocol::exchange::setting::Setting;
use crate::story::user::narration::catalogue;

/// The kinds of row in round 2 of the paper's table, in the order in which they are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RowPurpose {
    FirstWanted,
    Wanted,
    /// A row with no wanted symbol, which makes the letters look alike.
    Alike,
    NotSent,
}

/// What the user does with the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Nothing,
    /// It solves for messages, with its side information.
    Solve,
    /// It plots the result, which is on a table.
    Plot,
}

/// The steps in which the blocks after the first fill a plot.
const FILLING_STEPS: usize = 4;

#[derive(Debug)]
pub struct Timeline {
    sections: Vec<Section>,
    pub stops: Stops,
    follows_paper: bool,
    /// How many blocks a message has, counting a last one that is padded.
    pub blocks: usize,
    /// The kinds of row that round 2 of the paper's table is written in, if it has several.
    purposes: &'static [RowPurpose],
}

/// The kinds of row in round 2 of the paper's table. With under three letters it has only one.
fn row_purposes(layout: &Layout) -> &'static [RowPurpose] {
    use RowPurpose::{Alike, FirstWanted, NotSent, Wanted};
    match layout.rounds() {
        ..3 => &[],
        _ if layout.sent_in(1).len() == layout.round(1).len() => &[FirstWanted, Wanted, Alike],
        _ => &[FirstWanted, Wanted, Alike, NotSent],
    }
}

/// The chapters that every run starts with: the database and the demand.
fn opening_chapters(setting: &Setting) -> Vec<Chapter> {
    let demand: &[Idea] = match (&setting.hand_made, setting.shape.unwanted()) {
        (Some(_), _) => &[Idea::Steps],
        (None, 0) => &[Idea::Demand],
        (None, _) => &[Idea::Demand, Idea::EasyWays],
    };
    let combinations = setting.shape.combinations();
    vec![
        SETTING.chapter(1, 2).told_as(&[Idea::WhoHoldsWhat]),
        DEMAND.chapter(1, combinations + 1).told_as(demand),
    ]
}

impl Timeline {
    /// Lays out the steps of a run on messages of `length` symbols.
    pub fn new(setting: &Setting, length: usize, ending: Ending) -> Self {
        let (shape, layout, block) = (setting.shape, &setting.layout, setting.block_length);
        let (combinations, servers) = (shape.combinations(), setting.asked_servers());
        let chapters = [opening_chapters(setting), catalogue::chapters(setting)].concat();
        let has = |topic: Topic| chapters.iter().any(|it| it.topic == topic);
        let mut timeline = Self {
            sections: Vec::new(),
            stops: Stops::default(),
            follows_paper: has(BETA),
            blocks: length.div_ceil(block),
            purposes: row_purposes(layout),
        };
        let only_if = |happens: bool, steps: usize| if happens { steps } else { 0 };
        let (has_rate, has_plot) = (setting.framing().has_rate, ending == Ending::Plot);
        let (has_spares, filling) = (
            shape.tolerance().spare() > 0,
            if has_plot { FILLING_STEPS } else { 1 },
        );
        let writing = layout.rounds() + timeline.further_steps();
        let restored = setting.decoded_servers() * layout.restored().len();
        let assembled = combinations * length.min(block);
        let others = [
            (Activity::Send, only_if(has(VECTORS), 1)),
            (Activity::Table, only_if(has(BETA), writing)),
            (Activity::Round, layout.rounds()),
            (Activity::Answer, setting.rows_sent_before(servers)),
            (Activity::Repair, only_if(has_spares, layout.sent().len())),
            (Activity::Restore, restored),
            (Activity::Decode, setting.lanes * block),
            (Activity::Assemble, only_if(setting.assembles, assembled)),
            (Activity::Blocks, filling.min(timeline.blocks - 1)),
            (
                Activity::Solve,
                only_if(ending == Ending::Solve, combinations),
            ),
            (Activity::Check, 1),
            (Activity::Rate, only_if(has_rate, 1)),
            (Activity::Bound, only_if(has_rate, 1)),
            (Activity::Plot, only_if(has_plot, 1)),
        ];
        // The chapters that disguise the rows come after the table is written.
        let prepared = chapters.partition_point(|it| it.topic.phase < Phase::Send);
        let (preparing, disguising) = chapters.split_at(prepared);
        for (chapters, others) in [(preparing, &others[..2]), (disguising, &others[2..])] {
            for it in chapters {
                timeline.add(Activity::Chapter(it.topic), it.steps, it.lines);
            }
            for &(activity, steps) in others {
                timeline.add(activity, steps, 0);
            }
        }
        let second_round = timeline.purposes.len();
        timeline.stops = stop_order::stops(setting, &timeline.sections, &chapters, second_round);
        timeline
    }

    /// Adds a section at the end, unless it has no steps.
    fn add(&mut self, activity: Activity, steps: usize, lines: usize) {
        // The paper's Step 2 has both the super-messages and the functions.
        let phase = match activity.phase() {
            Phase::SuperMessages if self.follows_paper => Phase::Functions,
            phase => phase,
        };
        let start = self.sections.last().map_or(0, |it| it.start + it.steps);
        if steps > 0 {
            self.sections.push(Section {
                activity,
                phase,
                start,
                steps,
                lines,
            });
        }
    }

    /// How many steps more than one round 2 of the paper's table takes.
    fn further_steps(&self) -> usize {
        self.purposes.len().saturating_sub(1)
    }

    /// The round, from 0, that a step of the table writes, and which kind of its rows if not all.
    pub fn written_at(&self, step: usize) -> (usize, Option<RowPurpose>) {
        match step.checked_sub(1).and_then(|part| self.purposes.get(part)) {
            Some(&purpose) => (1, Some(purpose)),
            None => (step.saturating_sub(self.further_steps()), None),
        }
    }

    /// The step from which a round's rows all show. The user may write them before they are sent.
    pub fn round_step(&self, round: usize, is_user: bool) -> Option<usize> {
        let written = self.step(Activity::Table, round + self.further_steps() * round.min(1));
        let sent = self.step(Activity::Round, round);
        written.filter(|_| is_user).or(sent)
    }

    /// Whether step `at` leaves round 2 of the paper's table with rows still to write.
    pub fn is_half_written(&self, at: usize) -> bool {
        self.done(Activity::Table, at) > 1 && self.round_step(1, true) > Some(at)
    }

    /// How many rounds of rows show at step `at`, in whole or in part.
    pub fn rounds_shown(&self, at: usize, is_user: bool) -> usize {
        match self.done(Activity::Table, at) {
            steps @ 1.. if is_user => self.written_at(steps - 1).0 + 1,
            _ => self.done(Activity::Round, at),
        }
    }

    /// A phase's number among the paper's steps, if this is the paper's scheme.
    pub fn paper_step(&self, phase: Phase) -> Option<usize> {
        phase.paper_step().filter(|_| self.follows_paper)
    }

    /// A phase's heading: `Step 2: Functions` in the paper's scheme, and otherwise just its name.
    pub fn heading(&self, phase: Phase) -> String {
        self.paper_step(phase)
            .map(|step| format!("Step {step}: "))
            .unwrap_or_default()
            + phase.name()
    }

    /// The steps before `at` that each complete a chapter's picture, the latest first.
    pub fn milestones(&self, at: usize) -> impl Iterator<Item = usize> {
        let mut ends: Vec<(Phase, usize)> = Vec::new();
        for (topic, section) in self.chapters() {
            let drawn = match topic.phase {
                Phase::Setup => continue,
                Phase::SuperMessages => Phase::Vectors,
                phase => phase,
            };
            ends.retain(|&(phase, _)| phase != drawn);
            ends.insert(0, (drawn, section.start + section.steps - 1));
        }
        ends.into_iter().map(|it| it.1).filter(move |&end| end < at)
    }

    /// The first step at which anything leaves the user.
    pub fn sending(&self) -> usize {
        self.step(Activity::Send, 0)
            .or(self.step(Activity::Round, 0))
            .unwrap_or(self.last())
    }

    /// What the `Send` step sends: `Q, β` or just `Q`.
    pub fn sent_first(&self) -> &'static str {
        if self.follows_paper { "Q, β" } else { "Q" }
    }

    /// How many blocks are decoded once step `at` has run, counting the first from the start.
    pub fn blocks_done(&self, at: usize) -> usize {
        let later = self.find(Activity::Blocks.key());
        1 + later.map_or(0, |it| (self.blocks - 1) * it.done(at) / it.steps)
    }

    /// The step that decodes a block after the first. Blocks count from 0.
    pub fn block_step(&self, block: usize) -> Option<usize> {
        let later = self.find(Activity::Blocks.key())?;
        Some(later.start + (block * later.steps).div_ceil(self.blocks - 1) - 1)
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
