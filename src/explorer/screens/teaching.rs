//! How a lesson sets up the screens, and how the student's progress is recorded.

use std::sync::Arc;

use super::audit::AuditScreen;
use super::capacity::{CapacityScreen, CapacityTab};
use super::lesson::ActiveLesson;
use super::menus;
use super::overlay::Overlay;
use super::stack::{Screen, Screens};
use crate::design::puzzle::Puzzle;
use crate::engine::audit::Audit;
use crate::engine::audit::witness::Witness;
use crate::engine::protocol::random::Seed;
use crate::explorer::message::Message;
use crate::explorer::task::LessonStart;
use crate::lesson::attempt::Attempt;
use crate::lesson::finished::{CourseProgress, Exercise};
use crate::lesson::{Lesson, LessonOrigin, PageScreen};
use crate::scenario::Session;
use crate::text::charset::quoted;

impl Screens {
    pub fn open_menu(&mut self, seed: Option<Seed>) {
        self.overlay = Some(Overlay::Menu(menus::lessons(
            &self.course_progress,
            seed,
            0,
        )));
    }

    /// Records that a design has just passed, and returns what to tell the student. `puzzle` names
    /// the puzzle solved, or is `None` for a free design that decodes and is private.
    pub fn pass(&mut self, puzzle: Option<&str>) -> Vec<Message> {
        let Some(name) = puzzle else {
            return vec![Message::calm(
                "It decodes, and is private on the terms above. Space steps through it.",
            )];
        };
        let is_page = self.course.as_mut().is_some_and(|course| course.pass(name));
        let praise =
            (!is_page).then(|| Message::calm(format!("You solved the puzzle {}.", quoted(name))));

        let is_stored = self
            .course
            .iter()
            .all(|course| course.own_progress.is_none() || !is_page);
        let unsaved = (is_stored && Puzzle::is_built_in(name))
            .then(|| self.course_progress.enter(Exercise::Puzzle, name).err());
        praise
            .into_iter()
            .chain(unsaved.flatten().map(Message::alarm))
            .collect()
    }

    pub fn is_teaching_with(&self, session: &Arc<Session>) -> bool {
        let mut pages = self.course.iter().flat_map(|course| &course.lesson.pages);
        pages.any(|page| Arc::ptr_eq(&page.session, session))
    }

    /// The open lesson, and the progress that its answers go to.
    fn lesson_and_progress(&mut self) -> Option<(&Lesson, &mut CourseProgress)> {
        let course = self.course.as_mut()?;
        let progress = course.own_progress.as_mut();
        Some((
            &course.lesson,
            progress.unwrap_or(&mut self.course_progress),
        ))
    }

    /// Changes the student's attempt at the open lesson, and returns any failure to save it.
    fn record(&mut self, change: impl FnOnce(&mut Attempt)) -> Option<Message> {
        let (lesson, progress) = self.lesson_and_progress()?;
        let mut kept = progress.update(&lesson.name, change);
        let open = progress
            .attempt(&lesson.name)
            .unanswered(&lesson.questions());
        if open.is_empty() && !progress.has(Exercise::Lesson, &lesson.name) {
            kept = kept.and(progress.enter(Exercise::Lesson, &lesson.name));
        }
        kept.err().map(Message::alarm)
    }

    fn attempt(&mut self) -> Option<Attempt> {
        let (lesson, progress) = self.lesson_and_progress()?;
        Some(progress.attempt(&lesson.name))
    }

    /// Starts a lesson. If it resumes at a later page, the returned message says so.
    pub fn begin_lesson(&mut self, lesson: Lesson, start: LessonStart) -> Option<Message> {
        let is_of_course = matches!(lesson.origin, LessonOrigin::Catalogue(_));
        let own_so_far = self.course.take().and_then(|course| course.own_progress);
        let own_progress = match start {
            LessonStart::At(_) if own_so_far.is_some() => own_so_far,
            _ => (start == LessonStart::Afresh || !is_of_course).then(CourseProgress::default),
        };
        let progress = own_progress.as_ref().unwrap_or(&self.course_progress);
        let left_at = progress.attempt(&lesson.name).page.saturating_sub(1);
        // A lesson that is taken again, or with new numbers, asks every question anew.
        let (place, recalls) = match start {
            LessonStart::At(place) => (place, false),
            _ if own_progress.is_some() => (0, false),
            _ => (left_at, !progress.has(Exercise::Lesson, &lesson.name)),
        };
        if let (LessonStart::Afresh, Some(bench)) = (start, &mut self.workbench) {
            for page in &lesson.pages {
                if let PageScreen::Workbench(task) = &page.page_screen {
                    bench.restart(task);
                }
            }
        }
        self.overlay = None;
        self.course = Some(ActiveLesson::new(lesson, place, recalls, own_progress));
        (start == LessonStart::Resume && place > 0).then(|| {
            Message::calm("You left off here; N turns back. In the menu, f starts a lesson afresh.")
        })
    }

    pub fn turn_to(&mut self, place: usize) {
        self.overlay = None;
        self.course
            .iter_mut()
            .for_each(|course| course.turn_to(place));
    }

    /// Sets the screens as the lesson's page has them, and returns its run.
    pub fn show_page(&mut self) -> Option<Arc<Session>> {
        let course = self.course.as_ref()?;
        let (page, number) = (course.page().clone(), course.page_number());
        self.steps.show_page(&page);
        // A failure to save progress is reported when a question is answered.
        self.record(|attempt| attempt.page = number);
        let is_answered = self.attempt()?.has_answered(number);
        if let Some(course) = self.course.as_mut().filter(|it| it.recalls && is_answered) {
            course.mark(&self.steps.recall_answer());
        }
        let walk = &page.session.walk;
        let audit = |audit: Arc<Audit>, chosen: usize, witness: Option<Arc<Witness>>| {
            let mut screen = AuditScreen::new(audit, chosen, witness, &walk.labels.names);
            page.safeguard
                .into_iter()
                .for_each(|safeguard| screen.choose(safeguard));
            Screen::Audit(screen)
        };
        let capacity = |tab: CapacityTab| {
            let mut screen = CapacityScreen::new(walk.setting());
            screen.tab = tab;
            Screen::Capacity(screen.into())
        };
        self.front = match page.page_screen.clone() {
            PageScreen::Steps
            | PageScreen::Rule
            | PageScreen::Sent
            | PageScreen::Database
            | PageScreen::Picture => Screen::Steps,
            PageScreen::Audit(shown, chosen) => audit(shown, chosen, None),
            PageScreen::Members(shown, known) => {
                let mut screen = AuditScreen::new(shown, 0, None, &walk.labels.names);
                screen.show_members(known);
                Screen::Audit(screen)
            }
            PageScreen::Witness(shown, chosen, witness) => audit(shown, chosen, Some(witness)),
            PageScreen::Capacity => capacity(CapacityTab::Chart),
            PageScreen::CapacityMap => capacity(CapacityTab::Map),
            PageScreen::Workbench(design_task) => {
                self.show_workbench(Arc::unwrap_or_clone(design_task));
                Screen::Workbench
            }
        };
        Some(page.session.clone())
    }

    pub(super) fn hides_posterior(&self) -> bool {
        self.course
            .iter()
            .any(|course| course.hides_posterior(&self.steps))
    }

    pub fn mark_page(&mut self, verdict: &[Message], at_once: bool) -> Option<Message> {
        let course = self.course.as_mut()?;
        course.mark(verdict);
        let number = course.page_number();
        self.record(|attempt| attempt.answer(number, at_once))
    }

    pub fn mark_miss(&mut self) {
        if let Some(number) = self.course.as_ref().map(ActiveLesson::page_number) {
            // A failure to save progress is reported when the question is answered.
            self.record(|attempt| _ = attempt.tried.insert(number));
        }
    }

    /// The score so far, if the lesson stands at the first of its optional pages.
    pub fn score_before_optional_part(&mut self) -> Option<Message> {
        let (attempt, course) = (self.attempt()?, self.course.as_ref()?);
        let first = course
            .lesson
            .pages
            .iter()
            .position(|page| page.is_optional)?;
        let verdict = attempt.verdict(&course.lesson.questions());
        (course.page_number() == first + 1).then(|| {
            Message::calm(format!(
                "{verdict} The rest is optional; m lists the lessons."
            ))
        })
    }

    pub fn leave_lesson(&mut self) -> Option<Lesson> {
        self.steps.leave_lesson();
        self.course.take().map(|course| course.lesson)
    }

    /// Leaves the lesson with its score, and offers the next one or goes back to the map of the
    /// paper. A lesson of the course will resume at its first open question.
    pub fn finish_lesson(&mut self) -> Option<Vec<Message>> {
        let (attempt, course) = (self.attempt()?, self.course.as_ref()?);
        let (questions, origin) = (course.lesson.questions(), course.lesson.origin);
        let (open, is_stored) = (
            attempt.unanswered(&questions),
            course.own_progress.is_none(),
        );
        let unsaved = self.record(|attempt| attempt.page = open.first().copied().unwrap_or(1));
        self.leave_lesson();
        let mut menu = match origin {
            LessonOrigin::Paper(place) => {
                self.overlay = Some(Overlay::Menu(menus::paper_map(place)));
                return None;
            }
            LessonOrigin::Catalogue(place) => menus::lessons(&self.course_progress, None, place),
            LessonOrigin::File => menus::lessons(&self.course_progress, None, 0),
        };
        let onward = match (open.first(), origin) {
            (Some(page), LessonOrigin::Catalogue(place)) if is_stored => {
                menu.chosen = place;
                format!("Enter goes back to page {page}.")
            }
            _ => "Choose another, or press Esc to explore.".into(),
        };
        self.overlay = Some(Overlay::Menu(menu));
        let verdict = Message::calm(format!("{} {onward}", attempt.verdict(&questions)));
        Some([verdict].into_iter().chain(unsaved).collect())
    }
}
