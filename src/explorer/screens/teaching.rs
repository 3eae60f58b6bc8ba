//! How a lesson sets the screens, and what is kept of it.

use std::sync::Arc;

use super::audit::AuditScreen;
use super::capacity::{CapacityScreen, CapacityTab};
use super::lesson::ActiveLesson;
use super::menus;
use super::overlay::Overlay;
use super::stack::{Screen, Screens};
use crate::design::puzzle::Puzzle;
use crate::explorer::message::Message;
use crate::lesson::finished::Exercise;
use crate::lesson::{Lesson, LessonOrigin, PageScreen};
use crate::privacy::{Audit, Witness};
use crate::protocol::random::Seed;
use crate::scenario::Session;
use crate::wording::charset::quoted;

impl Screens {
    pub fn open_menu(&mut self, seed: Option<Seed>) {
        self.overlay = Some(Overlay::Menu(menus::lessons(
            &self.course_progress,
            seed,
            0,
        )));
    }

    /// A design has just passed: this puzzle, or else the three verdicts.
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

    pub fn begin_lesson(&mut self, lesson: Lesson, page: usize) {
        (self.overlay, self.course) = (None, Some(ActiveLesson::new(lesson, page)));
    }

    /// Sets the screens as the lesson's page has them, and returns its run.
    pub fn show_page(&mut self) -> Option<Arc<Session>> {
        let page = self.course.as_ref()?.page().clone();
        self.steps.show_page(&page);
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
        self.front = match page.scene.clone() {
            PageScreen::Steps | PageScreen::Sent | PageScreen::Database | PageScreen::Picture => {
                Screen::Steps
            }
            PageScreen::Audit(shown, chosen) => audit(shown, chosen, None),
            PageScreen::Witness(shown, chosen, witness) => audit(shown, chosen, Some(witness)),
            PageScreen::Capacity => capacity(CapacityTab::Chart),
            PageScreen::CapacityMap => capacity(CapacityTab::Map),
            PageScreen::Workbench(assignment) => {
                self.show_workbench(Arc::unwrap_or_clone(assignment));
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

    pub fn mark_page(&mut self, verdict: &[Message]) {
        self.course
            .iter_mut()
            .for_each(|course| course.mark(verdict));
    }

    pub fn leave_lesson(&mut self) -> Option<Lesson> {
        self.steps.asking = None;
        self.course.take().map(|course| course.lesson)
    }

    /// Offers the next lesson, or goes back to the map of the paper.
    pub fn finish_lesson(&mut self) -> Vec<Message> {
        let Some(lesson) = self.leave_lesson() else {
            return Vec::new();
        };
        let (next, unsaved) = match lesson.origin {
            LessonOrigin::Paper(place) => {
                self.overlay = Some(Overlay::Menu(menus::paper_map(place)));
                return Vec::new();
            }
            LessonOrigin::Catalogue(place) => (
                place + 1,
                self.course_progress
                    .enter(Exercise::Lesson, &lesson.name)
                    .err(),
            ),
            LessonOrigin::File => (0, None),
        };
        self.overlay = Some(Overlay::Menu(menus::lessons(
            &self.course_progress,
            None,
            next,
        )));
        let praise = format!(
            "Lesson finished: {}. Choose another, or press Esc to explore.",
            lesson.title
        );
        [Message::calm(praise)]
            .into_iter()
            .chain(unsaved.map(Message::alarm))
            .collect()
    }
}
