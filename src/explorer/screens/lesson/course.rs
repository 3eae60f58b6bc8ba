//! A lesson that is being followed, and its page below the screen.

use ratatui::text::{Line, Span};

use super::page_body::PageBody;
use crate::engine::protocol::random::Seed;
use crate::explorer::action::{Action, Direction};
use crate::explorer::effect::Effect;
use crate::explorer::keymap::Context;
use crate::explorer::message::Message;
use crate::explorer::screens::steps::{OpenQuestion, StepsScreen};
use crate::explorer::task::{LessonStart, Task};
use crate::explorer::widgets::frames::{Area, Lines};
use crate::lesson::finished::CourseProgress;
use crate::lesson::{Lesson, LessonOrigin, Page, PageScreen, Withheld};
use crate::scenario::Session;

pub struct ActiveLesson {
    pub lesson: Lesson,
    place: usize,
    /// The feedback on this page's question or puzzle. Empty until it is settled.
    verdict: Vec<Message>,
    /// Whether a question that was answered before shows its answer, and is not asked again.
    pub recalls: bool,
    /// The answers of a lesson whose progress is not stored: a file, or one started afresh.
    pub own_progress: Option<CourseProgress>,
}

impl ActiveLesson {
    pub fn new(
        lesson: Lesson,
        page: usize,
        recalls: bool,
        own_progress: Option<CourseProgress>,
    ) -> Self {
        let mut course = Self {
            lesson,
            place: 0,
            verdict: Vec::new(),
            recalls,
            own_progress,
        };
        course.turn_to(page);
        course
    }

    pub fn turn_to(&mut self, place: usize) {
        self.place = place.min(self.lesson.pages.len() - 1);
        self.verdict.clear();
    }

    /// The number of the current page, counted from 1.
    pub fn page_number(&self) -> usize {
        self.place + 1
    }

    pub fn page(&self) -> &Page {
        &self.lesson.pages[self.place]
    }

    /// The task that reopens the lesson at this page with another seed.
    pub fn reopen(&self, seed: Option<Seed>) -> Task {
        Task::OpenLesson {
            name: self.lesson.name.clone(),
            seed,
            start: LessonStart::At(self.place),
        }
    }

    pub fn mark(&mut self, verdict: &[Message]) {
        self.verdict = verdict.to_vec();
    }

    /// Marks the page as solved if `solved` names its puzzle, and returns whether it does.
    pub fn pass(&mut self, solved: &str) -> bool {
        let is_own = self
            .page()
            .puzzle()
            .is_some_and(|puzzle| puzzle.name == solved);
        if is_own {
            self.verdict = vec![Message::calm("Right: you solved it. Press n to go on.")];
        }
        is_own
    }

    /// Whether the audit screen shows only its picture, because the page's open question asks what
    /// the bars would show, or asks about the picture itself.
    pub fn hides_posterior(&self, steps: &StepsScreen) -> bool {
        (self.page().withheld == Withheld::Posterior || self.page().safeguard.is_some())
            && steps
                .asking
                .as_ref()
                .is_some_and(|asking| asking.from_lesson)
    }

    /// Whether the step's picture stands alone. Any move on the steps screen brings the panes back.
    pub fn shows_picture(&self, steps: &StepsScreen, session: &Session) -> bool {
        let (page, view) = (self.page(), steps.viewpoint);
        let is_untouched = view.selection.is_none()
            && !view.database
            && !view.sent_forms
            && !view.rule_forms
            && !view.overview
            && view.zoom.is_some() == page.zoomed;
        matches!(page.page_screen, PageScreen::Picture)
            && std::ptr::eq(&*page.session, session)
            && view.at == page.at
            && is_untouched
    }

    pub fn handle(&mut self, action: Action) -> Option<Effect> {
        match action {
            Action::TurnPage(Direction::Back) => self.turn_to(self.place.saturating_sub(1)),
            Action::TurnPage(_) if self.place + 1 < self.lesson.pages.len() => {
                self.turn_to(self.place + 1)
            }
            Action::TurnPage(_) => return Some(Effect::FinishLesson),
            Action::LeaveLesson => return Some(Effect::LeaveLesson),
            _ => return None,
        }
        Some(Effect::ShowPage)
    }

    fn heading(&self, session: &Session, area: Area) -> Line<'static> {
        let (theme, width) = (area.theme, usize::from(area.width));
        let (title, pages, style) = (&self.lesson.title, self.lesson.pages.len(), theme.badge());
        let remark = match self.page() {
            page if !std::ptr::eq(&*page.session, session) => " (you changed the run)",
            page if page.is_optional => " (optional)",
            _ => "",
        };
        let (heading, onward) = match self.lesson.origin {
            LessonOrigin::Paper(_) => (format!(" {title}{remark}"), " n map "),
            _ => (
                format!(" Page {} of {pages}{remark}: {title}", self.place + 1),
                " n next ",
            ),
        };
        let turn = |text: &str, direction: Direction| {
            area.hotspots.span(
                theme.span(text, style),
                Context::Lesson,
                Action::TurnPage(direction),
            )
        };
        let back = (self.place > 0).then(|| turn(" N back ", Direction::Back));
        let turns: Vec<Span> = back
            .into_iter()
            .chain([turn(onward, Direction::Forward)])
            .collect();
        let room = width.saturating_sub(turns.iter().map(Span::width).sum());
        [Span::styled(theme.pad(&heading, room), style)]
            .into_iter()
            .chain(turns)
            .collect()
    }

    /// The page, in at most two thirds of `area`. If room is short, its text is cut first.
    pub fn lines(&self, session: &Session, asking: Option<&OpenQuestion>, area: Area) -> Lines {
        let asking = asking.filter(|asking| asking.from_lesson);
        let body = PageBody::new(self.page(), asking, &self.verdict, area);
        [vec![self.heading(session, area)], body.cut(area)].concat()
    }
}
