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
use crate::engine::wording::counted;
use crate::explorer::message::Message;
use crate::lesson::attempt::Attempt;
use crate::lesson::finished::Exercise;
use crate::lesson::{Lesson, LessonOrigin, PageScreen};
use crate::scenario::Session;
use crate::text::charset::quoted;

/// The numbers of the lesson's pages whose question is still to be answered.
fn open_questions(lesson: &Lesson, attempt: &Attempt) -> Vec<usize> {
    let questions = (1..).zip(&lesson.pages).filter(|(_, it)| it.quiz.is_some());
    attempt.unanswered(&Vec::from_iter(questions.map(|(number, _)| number)))
}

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

        let unsaved = Puzzle::is_built_in(name)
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

    /// Starts a lesson at `page` (from 0). With no page, a lesson of the course resumes where it
    /// was left, and the returned message says so.
    pub fn begin_lesson(&mut self, lesson: Lesson, page: Option<usize>) -> Option<Message> {
        let is_of_course = matches!(lesson.origin, LessonOrigin::Catalogue(_));
        let left_at = Some(self.course_progress.attempt(&lesson.name).page)
            .filter(|&it| is_of_course && page.is_none() && it > 1);
        // A lesson that is taken again, or with new numbers, asks every question anew.
        let recalls = page.is_none() && !self.course_progress.has(Exercise::Lesson, &lesson.name);
        let page = page.or(left_at.map(|it| it - 1)).unwrap_or(0);
        self.overlay = None;
        self.course = Some(ActiveLesson::new(lesson, page, recalls));
        left_at.map(|_| Message::calm("You left off here; N turns back."))
    }

    pub fn turn_to(&mut self, place: usize) {
        self.overlay = None;
        self.course
            .iter_mut()
            .for_each(|course| course.turn_to(place));
    }

    /// Sets the screens as the lesson's page has them, and returns its run.
    pub fn show_page(&mut self) -> Option<Arc<Session>> {
        let course = self.course.as_mut()?;
        let (page, number) = (course.page().clone(), course.page_number());
        self.steps.show_page(&page);
        if let Some(name) = course.course_name() {
            // A failure to save progress is reported when the first question is answered.
            let _ = self
                .course_progress
                .update(name, |attempt| attempt.page = number);
            if course.recalls && self.course_progress.attempt(name).has_answered(number) {
                course.mark(&self.steps.recall_answer());
            }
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
        let (progress, name) = (&mut self.course_progress, course.course_name()?);
        let mut kept = progress.update(name, |it| it.answer(course.page_number(), at_once));
        if open_questions(&course.lesson, &progress.attempt(name)).is_empty() {
            kept = kept.and(progress.enter(Exercise::Lesson, name));
        }
        kept.err().map(Message::alarm)
    }

    pub fn mark_miss(&mut self) {
        if let Some(course) = &self.course
            && let Some(name) = course.course_name()
        {
            let miss = |attempt: &mut Attempt| _ = attempt.tried.insert(course.page_number());
            // A failure to save progress is reported when the question is answered.
            let _ = self.course_progress.update(name, miss);
        }
    }

    pub fn leave_lesson(&mut self) -> Option<Lesson> {
        self.steps.leave_lesson();
        self.course.take().map(|course| course.lesson)
    }

    /// Leaves the lesson, then offers the next one or goes back to the map of the paper.
    pub fn finish_lesson(&mut self) -> Vec<Message> {
        let Some(lesson) = self.leave_lesson() else {
            return Vec::new();
        };
        let (next, messages) = match lesson.origin {
            LessonOrigin::Paper(place) => {
                self.overlay = Some(Overlay::Menu(menus::paper_map(place)));
                return Vec::new();
            }
            LessonOrigin::Catalogue(place) => (place, self.conclude(&lesson)),
            LessonOrigin::File => (
                0,
                vec![Message::calm(format!("Lesson finished: {}.", lesson.title))],
            ),
        };
        self.overlay = Some(Overlay::Menu(menus::lessons(
            &self.course_progress,
            None,
            next,
        )));
        messages
    }

    /// Records a lesson of the course as finished if all its questions have been answered, or else
    /// bookmarks the first unanswered one. Returns what to tell the student.
    fn conclude(&mut self, lesson: &Lesson) -> Vec<Message> {
        let (progress, name) = (&mut self.course_progress, &lesson.name);
        let attempt = progress.attempt(name);
        let open = open_questions(lesson, &attempt);
        let mut kept = progress.update(name, |attempt| {
            attempt.page = open.first().copied().unwrap_or(1)
        });
        let verdict = match open.first() {
            Some(page) => format!(
                "That is the end, with {} to go. Enter goes back to page {page}.",
                counted(open.len(), "question")
            ),
            None => {
                kept = kept.and(progress.enter(Exercise::Lesson, name));
                format!(
                    "Lesson finished, with {} of {} right first time. Choose another, or press Esc to explore.",
                    attempt.right.len(),
                    attempt.answered()
                )
            }
        };
        [Message::calm(verdict)]
            .into_iter()
            .chain(kept.err().map(Message::alarm))
            .collect()
    }
}
