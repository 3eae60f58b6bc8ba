//! Groups the steps into stops. Like the steps, they follow from the public setting alone.

use super::activity::{Activity, Section};
use super::idea::Idea;
use super::stop::{Stop, Stops};
use super::topic::{Chapter, Phase};
use crate::engine::protocol::exchange::setting::Setting;
use crate::story::audit::quick;

struct Grouping<'a> {
    setting: &'a Setting,
    /// Whether the user writes the paper's table before it is sent.
    has_table: bool,
    /// How many steps round 2 of that table takes, or 0 if it is not told in parts.
    second_round: usize,
    stops: Vec<Stop>,
}

impl Grouping<'_> {
    /// Adds a stop that does the steps so far untold, up to the section's first `steps`. An aside
    /// does none, and any other stop is left out if none remain for it.
    fn add(&mut self, idea: Idea, section: &Section, steps: usize) {
        let start = self.stops.last().map_or(0, |stop| stop.end);
        let end = match idea.is_aside() {
            true => start,
            false => section.start + steps.min(section.steps),
        };
        if idea.is_aside() || end > start {
            self.stops.push(Stop {
                index: self.stops.len(),
                idea,
                phase: section.phase,
                start,
                end,
            });
        }
    }

    /// Adds a stop for each idea. The first that is no aside does the rest of the section.
    fn add_all(&mut self, ideas: &[Idea], section: &Section) {
        for &idea in ideas {
            self.add(idea, section, section.steps);
        }
    }

    /// Whether the run is of a scheme, and there is a W to hide.
    fn hides_support(&self) -> bool {
        self.setting.hand_made.is_none() && self.setting.shape.unwanted() > 0
    }

    fn add_table(&mut self, section: &Section) {
        self.add(Idea::FirstRound, section, 1);
        if self.second_round > 0 {
            self.add(Idea::WantedRows, section, 3);
            self.add(Idea::AlikeRows, section, 1 + self.second_round);
            self.add(Idea::WholeTable, section, section.steps);
        }
        self.add(Idea::Steps, section, section.steps);
    }

    fn add_rounds(&mut self, section: &Section) {
        if self.has_table {
            self.add(Idea::TablesSent, section, section.steps);
        }
        for rounds in [1, 2, section.steps] {
            self.add(Idea::Steps, section, rounds);
        }
        if self.hides_support() {
            self.add(Idea::ServerView, section, 0);
            if quick::is_quick(self.setting) {
                self.add(Idea::Twin, section, 0);
            }
            self.add(Idea::Chances, section, 0);
            let has_other_members = self.setting.shape.support() > 1;
            if self.setting.shows_parts() && has_other_members && quick::is_quick(self.setting) {
                self.add(Idea::KnownMember, section, 0);
            }
        }
    }

    fn add_section(&mut self, section: &Section, chapters: &[Chapter]) {
        match section.activity {
            Activity::Chapter(topic) => {
                let chapter = chapters.iter().find(|chapter| chapter.topic == topic);
                self.add_all(chapter.map_or(&[], |chapter| chapter.ideas), section);
            }
            Activity::Table => self.add_table(section),
            Activity::Round => self.add_rounds(section),
            Activity::Answer => {
                self.add(Idea::FirstAnswer, section, 1);
                self.add(Idea::OtherAnswers, section, section.steps);
            }
            Activity::Decode => {
                // In round 1 each server gives a symbol with no cover, so cancelling comes next.
                let uncovered = match self.setting.rounds() {
                    1 => 0,
                    _ => self.setting.decoded_servers(),
                };
                self.add(Idea::FirstDecoded, section, uncovered + 1);
                self.add(Idea::OtherDecoded, section, section.steps);
            }
            Activity::Send => self.add_all(&[Idea::Send], section),
            Activity::Restore => self.add_all(&[Idea::Restore], section),
            Activity::Assemble => self.add_all(&[Idea::Assemble], section),
            Activity::Rate => self.add_all(&[Idea::Rate], section),
            Activity::Bound => self.add_all(&[Idea::Recap], section),
            Activity::Repair => self.add_all(&[Idea::Repair], section),
            Activity::Blocks | Activity::Solve | Activity::Check | Activity::Plot => {
                self.add_all(&[Idea::Steps], section)
            }
        }
    }
}

/// The stops of a run with these sections and chapters. `second_round` is the number of parts in
/// which round 2 of the paper's table is written, or 0 if it is written whole.
pub fn stops(
    setting: &Setting,
    sections: &[Section],
    chapters: &[Chapter],
    second_round: usize,
) -> Stops {
    let mut grouping = Grouping {
        setting,
        has_table: sections
            .iter()
            .any(|section| section.activity == Activity::Table),
        second_round,
        stops: Vec::new(),
    };
    let uses_cover = grouping.hides_support() && setting.rounds() > 1;
    let first_asking = sections
        .iter()
        .position(|section| section.phase == Phase::Queries);
    for (place, section) in sections.iter().enumerate() {
        if uses_cover && first_asking == Some(place) {
            grouping.add_all(&[Idea::TwoLetters, Idea::TwoLettersAlike], section);
        }
        grouping.add_section(section, chapters);
    }
    Stops(grouping.stops)
}
