//! What each stop says and shows to a server.

use std::ops::Range;

use itertools::Itertools;

use super::story::ServerStory;
use crate::engine::wording::{count, counted};
use crate::story::audit::chances::{chances, known_member};
use crate::story::audit::twins::twins;
use crate::story::notation::formula::Formula;
use crate::story::notation::sent::sent_form;
use crate::story::pictures::Picture;
use crate::story::pictures::text_table::{TextRow, TextTable};
use crate::story::steps::activity::{Activity, Section};
use crate::story::steps::idea::Idea;
use crate::story::steps::note::Note;
use crate::story::steps::stop::Stop;
use crate::story::steps::stop_content::StopContent;
use crate::story::steps::story::Story;
use crate::story::steps::topic::{FUNCTIONS, SUPER_MESSAGES, VECTORS};

/// The most lines of one topic in the picture of a whole query.
const MOST_LINES: usize = 4;
/// The most rows that are listed, if each fits on one line beside another column.
const MOST_SHORT_ROWS: usize = 12;
const SHORT_ROW: usize = 36;

/// The first few of `total` lines, ending with a count of the rest if there are more than `most`.
pub fn first_lines(total: usize, most: usize, line: impl Fn(usize) -> Formula) -> Vec<Formula> {
    if total <= most {
        return (0..total).map(line).collect();
    }
    let rest = format!("… and {} more", count(total + 1 - most));
    (0..most - 1).map(line).chain([rest.into()]).collect()
}

impl ServerStory<'_> {
    pub fn stop_content(&self, stop: Stop) -> StopContent {
        let own = match stop.idea {
            Idea::WhoHoldsWhat => {
                let parties = Picture::Parties(self.parties(0));
                Some(StopContent::full_screen(self.note(0), vec![parties]))
            }
            Idea::Recap => Some(self.recap_stop(stop)),
            _ if !self.is_asked() => None,
            Idea::ServerView => Some(self.query_stop()),
            Idea::Twin => self.twins_stop(),
            Idea::Chances => Some(self.chances_stop()),
            Idea::KnownMember => self
                .quick_audit
                .and_then(|quick| known_member(&quick.audit, self.names, 0, None)),
            _ => None,
        };
        own.unwrap_or_else(|| self.steps_stop(stop))
    }

    /// The steps of a section in which this server sees or does anything.
    fn own_steps(&self, section: &Section) -> Range<usize> {
        let all = section.start..section.start + section.steps;
        match section.activity {
            Activity::Chapter(topic) if self.knows(topic) => all,
            Activity::Send | Activity::Round if self.is_asked() => all,
            Activity::Rate => all,
            Activity::Answer => {
                let first = section.start + self.setting.rows_sent_before(self.server);
                first..first + self.setting.rows_sent(self.server)
            }
            _ => 0..0,
        }
    }

    /// The last run of a stop's steps in which this server takes part, if there is one.
    fn own_run(&self, stop: Stop) -> Option<Range<usize>> {
        let mut runs = self.timeline.sections().iter().map(|section| {
            let own = self.own_steps(section);
            own.start.max(stop.start)..own.end.min(stop.end)
        });
        runs.rfind(|steps| !steps.is_empty())
    }

    /// A line on the next stop at which this server sees anything, if there is one.
    fn next_news(&self, stop: Stop) -> Option<Formula> {
        let mut later = self.timeline.stops.all()[stop.index..].iter();
        let next = later.find(|&&later| self.own_run(later).is_some())?;
        Some(format!("It next has something to see at stop {}.", next.index + 1).into())
    }

    /// A stop told by the steps of it in which this server takes part.
    fn steps_stop(&self, stop: Stop) -> StopContent {
        let Some(steps) = self.own_run(stop) else {
            let activity = match stop.idea.is_aside() {
                true => Activity::Table,
                false => self.timeline.locate(stop.at()).0.activity,
            };
            let parties = Picture::Parties(self.parties(stop.at()));
            let mut note = self.idle_note(activity);
            note.arithmetic.extend(self.next_news(stop));
            return StopContent::in_panes(note, [parties]);
        };
        let pictured = match self.timeline.locate(steps.start).0.activity {
            Activity::Chapter(_) => steps.end - 1,
            _ => steps.start,
        };
        let picture = self.own_picture(pictured);
        let picture = picture.unwrap_or_else(|| Picture::Parties(self.parties(stop.at())));
        StopContent::in_panes(
            self.note(steps.start).followed_by(steps.len() - 1),
            [picture],
        )
    }

    /// The server's first rows as they were sent, and a count of any that a picture has no room for.
    pub fn first_rows(&self) -> Vec<Formula> {
        let sent = self.query.layout.sent();
        let row = |place: usize| sent_form(self.query, self.names, sent[place] as usize);
        let rows = first_lines(sent.len(), MOST_SHORT_ROWS, row);
        match rows
            .iter()
            .all(|row| row.to_string().chars().count() <= SHORT_ROW)
        {
            true => rows,
            false => first_lines(sent.len(), MOST_LINES, row),
        }
    }

    /// All that this server has received: the sums that it can form, and its rows.
    pub fn query_picture(&self) -> TextTable {
        let lines_of = |topic| {
            let total = self.timeline.chapters().find(|(own, _)| *own == topic);
            let total = total.map_or(0, |(_, section)| section.lines);
            first_lines(total, MOST_LINES, |line| self.line_text(topic, line, 1))
        };
        let sums = match lines_of(FUNCTIONS) {
            functions if functions.is_empty() => lines_of(SUPER_MESSAGES),
            functions => functions,
        };
        let shared = [lines_of(VECTORS), sums].concat();
        let rows = self.first_rows();
        let title = format!("All that server {} knows of the user", self.server + 1);
        let own = format!("its own {}", counted(self.query.layout.sent().len(), "row"));
        if shared.is_empty() {
            let rows = rows.into_iter().map(|row| TextRow::plain([row]));
            return TextTable::new(title, rows.collect()).headed([own]);
        }
        let row = |pair: itertools::EitherOrBoth<Formula>| {
            let (shared, row) = pair.or_else(|| "".into(), || "".into());
            TextRow::plain([shared, row])
        };
        let rows = shared.into_iter().zip_longest(rows).map(row);
        TextTable::new(title, rows.collect()).headed(["the sums that it can form".into(), own])
    }

    fn query_stop(&self) -> StopContent {
        let sentence = format!(
            "{} now has its whole query. What can it tell about W?",
            self.name()
        );
        StopContent::pictured(Note::new("The query", sentence), self.query_picture())
    }

    fn twins_stop(&self) -> Option<StopContent> {
        let [first, second] = &self.quick_audit?.witnesses[..] else {
            let sentence = "Only one W could have sent this query, so it gives W away.";
            return Some(StopContent::pictured(
                Note::new("No twin", sentence),
                self.query_picture(),
            ));
        };
        let sentence = format!(
            "{} can work out who might have sent its query. Here are two such users, who want different messages.",
            self.name()
        );
        let users = [&first.user, &second.user];
        let picture = twins(users, ["one user", "another"], self.server, self.names);
        Some(StopContent::pictured(Note::new("Twins", sentence), picture))
    }

    fn chances_stop(&self) -> StopContent {
        let Some(quick) = self.quick_audit else {
            let sentence =
                "Press a for the audit, which works out the chance of each W from this query.";
            return StopContent::pictured(
                Note::new("What it learns", sentence),
                self.query_picture(),
            );
        };
        let conclusion = quick.audit.conclusion(&self.setting.scheme_claim());
        let picture = chances(&quick.audit, self.names, None);
        StopContent::pictured(Note::new("What it learns", conclusion), picture)
    }

    fn recap_stop(&self, stop: Stop) -> StopContent {
        let sentence = format!(
            "{} never sees the decoding or the result. {}",
            self.name(),
            self.setting.scheme_claim()
        );
        let parties = Picture::Parties(self.parties(stop.at()));
        StopContent::full_screen(Note::new("The end", sentence), vec![parties])
    }
}
