//! A lesson that is being followed, and its page below the screen.

use itertools::Itertools;
use ratatui::style::Style;
use ratatui::text::Line;

use crate::explorer::action::{Action, Direction};
use crate::explorer::effect::Effect;
use crate::explorer::message::Message;
use crate::explorer::screens::steps::Asking;
use crate::explorer::task::Task;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::frames::Lines;
use crate::lesson::{Lesson, Page};
use crate::protocol::random::Seed;
use crate::scenario::Session;

pub struct Course {
    pub lesson: Lesson,
    place: usize,
    /// What became of this page's question.
    verdict: Option<String>,
}

impl Course {
    pub fn new(lesson: Lesson, page: usize) -> Self {
        Self {
            place: page.min(lesson.pages.len() - 1),
            lesson,
            verdict: None,
        }
    }

    pub fn page(&self) -> &Page {
        &self.lesson.pages[self.place]
    }

    /// The same page with other random numbers.
    pub fn reopen(&self, seed: Option<Seed>) -> Task {
        Task::OpenLesson {
            name: self.lesson.name.clone(),
            seed,
            page: self.place,
        }
    }

    pub fn mark(&mut self, verdict: &[Message]) {
        self.verdict = Some(verdict.iter().map(|message| &message.text).join(" "));
    }

    pub fn handle(&mut self, action: Action) -> Option<Effect> {
        self.place = match action {
            Action::TurnPage(Direction::Back) => self.place.saturating_sub(1),
            Action::TurnPage(_) if self.place + 1 < self.lesson.pages.len() => self.place + 1,
            Action::TurnPage(_) => return Some(Effect::FinishLesson),
            Action::LeaveLesson => return Some(Effect::LeaveLesson),
            _ => return None,
        };
        self.verdict = None;
        Some(Effect::ShowPage)
    }

    pub fn lines(
        &self,
        session: &Session,
        asking: Option<&Asking>,
        theme: Theme,
        width: u16,
    ) -> Lines {
        let changed = if std::ptr::eq(&*self.page().session, session) {
            ""
        } else {
            " (you changed the run)"
        };
        let heading = format!(
            " Page {} of {}: {}{changed} ",
            self.place + 1,
            self.lesson.pages.len(),
            self.lesson.title
        );
        let mut rule = Line::styled(
            theme.fit(&heading, width.into()),
            theme.mark(Mark::Selected),
        );
        rule.push_span(" ".repeat(usize::from(width).saturating_sub(rule.width())));
        let mut lines = vec![rule];
        lines.extend(theme.paragraph(&self.page().text, width, Style::new()));
        if let Some(asking) = asking.filter(|asking| asking.from_lesson) {
            lines.extend(asking.lines(theme, width));
        }
        if let Some(verdict) = &self.verdict {
            lines.extend(theme.paragraph(verdict, width, theme.accent()));
        }
        lines
    }
}
