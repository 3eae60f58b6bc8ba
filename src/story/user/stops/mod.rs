//! What each stop says and shows to the user. A scheme's narrator tells the stops that are its own.

mod answers;
mod closing;
mod opening;
mod privacy;
mod two_letters;

use super::story::UserStory;
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::story::pictures::Picture;
use crate::story::steps::activity::Activity;
use crate::story::steps::cell::Cell;
use crate::story::steps::idea::Idea;
use crate::story::steps::stop::Stop;
use crate::story::steps::stop_content::{StopContent, StopLayout};
use crate::story::steps::story::Story;
use crate::story::steps::topic::Phase;

/// The stops whose pictures a large screen keeps in sight afterwards, the latest first.
const LANDMARKS: [Idea; 4] = [
    Idea::TwoLetters,
    Idea::Functions,
    Idea::DropOut,
    Idea::OwnPart,
];

impl UserStory<'_> {
    pub fn stop_content(&self, stop: Stop) -> StopContent {
        let activity = self.timeline().locate(stop.at()).0.activity;
        if activity.needs_answers() && !self.walk.run.is_answered() {
            return self.steps_stop(stop);
        }
        let own = match stop.idea {
            Idea::Steps => None,
            Idea::WhoHoldsWhat => Some(self.who_holds_what()),
            Idea::Demand => self.demand_stop(stop),
            Idea::EasyWays => Some(self.easy_ways()),
            Idea::Send => self.send_stop(stop),
            Idea::TwoLetters => two_letters::cover(),
            Idea::TwoLettersAlike => two_letters::likeness(),
            Idea::FirstRound | Idea::WantedRows | Idea::AlikeRows | Idea::WholeTable => {
                self.table_stop(stop)
            }
            Idea::Shuffle => self.safeguard_stop(stop, Safeguard::Shuffle),
            Idea::Signs => self.safeguard_stop(stop, Safeguard::Signs),
            Idea::TablesSent => Some(self.tables_sent()),
            Idea::ServerView => Some(self.server_view()),
            Idea::Twin => self.twin_stop(),
            Idea::Chances => Some(self.chances_stop()),
            Idea::KnownMember => self.known_member_stop(),
            Idea::FirstAnswer => self.first_answer(stop),
            Idea::OtherAnswers => Some(self.other_answers()),
            Idea::Repair => Some(self.repair_stop(stop)),
            Idea::Restore => Some(self.restore_stop(stop)),
            Idea::FirstDecoded => Some(self.first_decoded(stop)),
            Idea::OtherDecoded => Some(self.other_decoded(stop)),
            Idea::Assemble => Some(self.assemble_stop(stop)),
            Idea::Rate => Some(self.rate_stop(stop)),
            Idea::Recap => Some(self.recap()),
            Idea::Goal
            | Idea::Polynomial
            | Idea::Alpha
            | Idea::Mask
            | Idea::Vectors
            | Idea::DropOut
            | Idea::OwnMix
            | Idea::Parts
            | Idea::OwnPart
            | Idea::Functions => self.narrated(stop),
        };
        own.unwrap_or_else(|| self.steps_stop(stop))
    }

    /// The stop in the scheme's own words, if it has any.
    fn narrated(&self, stop: Stop) -> Option<StopContent> {
        self.working.narrator().stop(stop.idea, self.working.names)
    }

    /// A stop told by its first step. Where the steps build one picture up, it shows the last.
    fn steps_stop(&self, stop: Stop) -> StopContent {
        let last = stop.at();
        let (section, _) = self.timeline().locate(last);
        let first = stop.start.clamp(section.start, last);
        let (note, pictured) = match section.activity {
            Activity::Blocks => (self.note(last), last),
            Activity::Chapter(topic) if topic.phase != Phase::Queries => {
                (self.note(first).followed_by(last - first), last)
            }
            _ => (self.note(first).followed_by(last - first), first),
        };
        let plot = self.plot(last).map(Picture::Plot);
        let pictures = self.own_picture(pictured).into_iter().chain(plot);
        match section.activity {
            Activity::Plot if self.losses().is_none() => {
                StopContent::full_screen(note, pictures.collect())
            }
            _ => StopContent::in_panes(note, pictures),
        }
    }

    /// A stop that writes rows of the paper's table, with those rows marked.
    fn table_stop(&self, stop: Stop) -> Option<StopContent> {
        let mut content = self.narrated(stop)?;
        if stop.idea == Idea::WholeTable {
            let layout = &self.setting().layout;
            let later_rounds = Cell::Round {
                start: layout.round(1).end,
                end: layout.rows(),
            };
            content.note.writes.push(later_rounds);
            return Some(content);
        }
        for step in stop.steps().map(|at| self.note(at)) {
            content.note = content.note.reading(step.reads).writing(step.writes);
        }
        Some(content)
    }

    /// A stop that tells a safeguard, above the leak that it stops.
    fn safeguard_stop(&self, stop: Stop, safeguard: Safeguard) -> Option<StopContent> {
        let content = self.narrated(stop)?;
        Some(match self.walk.leak_picture(safeguard) {
            Some(leak) => StopContent::pictured(content.note, leak.clone()),
            None => content,
        })
    }

    /// The pictures of the landmarks that come before a stop, and then who knows what.
    pub fn earlier_pictures(&self, stop: Stop) -> Vec<Picture> {
        let earlier = &self.timeline().stops.all()[..stop.index];
        let landmarks = LANDMARKS
            .iter()
            .filter_map(|&idea| earlier.iter().find(|other| other.idea == idea))
            .map(|&landmark| self.stop_content(landmark))
            .filter(|content| content.layout == StopLayout::PicturesFirst);
        let parties = (stop.idea != Idea::Send).then(|| self.plain_parties(stop.at()).into());
        landmarks
            .flat_map(|content| content.pictures)
            .chain(parties)
            .collect()
    }
}
