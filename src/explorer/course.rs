//! The menu of lessons, and following one.

use crossterm::event::{KeyCode, KeyEvent};

use super::action::{Action, Direction};
use super::app::{App, Overlay, Screen};
use super::audit::AuditScreen;
use super::capacity::CapacityScreen;
use super::form::{Entry as FormEntry, Form, Name, Purpose};
use super::stepping::Asking;
use super::viewpoint::Viewpoint;
use crate::lesson::{self, Entry, Lesson, Page, Scene};
use crate::protocol::random::Seed;

pub struct Course {
    pub lesson: Lesson,
    pub page: usize,
    /// What became of this page's question.
    pub verdict: Option<String>,
}

/// The built-in lessons, then one place for a lecturer's own file.
pub struct Menu {
    pub entries: Vec<Entry>,
    pub chosen: usize,
    seed: Option<Seed>,
}

impl Menu {
    pub fn new(seed: Option<Seed>) -> Self {
        Self {
            entries: lesson::catalogue(),
            chosen: 0,
            seed,
        }
    }
}

impl App {
    pub(super) fn choose_lesson(&mut self, action: Action, key: KeyEvent) {
        let Some(Overlay::Menu(menu)) = &mut self.overlay else {
            return;
        };
        match (action, key.code) {
            (Action::Move(motion), _) => {
                return menu.chosen = motion.apply(menu.chosen, menu.entries.len() + 1);
            }
            (_, KeyCode::Char(digit)) => {
                match (digit as usize - '1' as usize, menu.entries.len()) {
                    (place, count) if place <= count => menu.chosen = place,
                    _ => return,
                }
            }
            _ => {}
        }
        match (
            menu.entries.get(menu.chosen).map(|entry| entry.name),
            menu.seed,
        ) {
            (Some(name), seed) => self.open_lesson(name.into(), seed, 0),
            (None, _) => {
                let file = FormEntry::text(Name::File, "file", "", "a lesson in TOML");
                self.overlay = Some(Overlay::Form(Form::new(Purpose::OpenLesson, vec![file])));
            }
        }
    }

    pub(super) fn open_lesson(&mut self, name: String, seed: Option<Seed>, page: usize) {
        self.spawn(
            move |progress| Lesson::open(&name, seed, progress),
            move |app, lesson| app.begin(lesson, page),
        );
    }

    pub(super) fn begin(&mut self, lesson: Lesson, page: usize) {
        let page = page.min(lesson.pages.len() - 1);
        (self.overlay, self.course) = (
            None,
            Some(Course {
                lesson,
                page,
                verdict: None,
            }),
        );
        self.show_page(page);
    }

    pub(super) fn follow_lesson(&mut self, action: Action) {
        let Some(Course { lesson, page, .. }) = &self.course else {
            return;
        };
        match action {
            Action::TurnPage(Direction::Back) => self.show_page(page.saturating_sub(1)),
            Action::TurnPage(Direction::Forward) if page + 1 < lesson.pages.len() => {
                self.show_page(page + 1)
            }
            Action::TurnPage(Direction::Forward) => {
                let mut menu = Menu::new(None);
                menu.chosen = menu
                    .entries
                    .iter()
                    .position(|entry| entry.title == lesson.title)
                    .map_or(0, |place| place + 1);
                self.messages = vec![format!(
                    "Lesson finished: {}. Choose another, or press Esc to explore.",
                    lesson.title
                )];
                (self.course, self.asking, self.overlay) = (None, None, Some(Overlay::Menu(menu)));
            }
            _ => (self.course, self.asking) = (None, None),
        }
    }

    fn show_page(&mut self, page: usize) {
        let Some(course) = &mut self.course else {
            return;
        };
        (course.page, course.verdict) = (page, None);
        let Page {
            session,
            at,
            eyes,
            scene,
            quiz,
            predicts,
            ..
        } = course.lesson.pages[page].clone();
        let (database, sent_forms) = (
            matches!(scene, Scene::Database),
            matches!(scene, Scene::Sent),
        );
        self.viewpoint = Viewpoint {
            eyes,
            database,
            sent_forms,
            ..Viewpoint::default()
        };
        self.screen = match scene {
            Scene::Steps | Scene::Sent | Scene::Database => Screen::Steps,
            Scene::Audit(audit, chosen) => Screen::Audit(AuditScreen::new(audit, chosen, None)),
            Scene::Witness(audit, chosen, witness) => {
                Screen::Audit(AuditScreen::new(audit, chosen, Some(witness)))
            }
            Scene::Capacity => Screen::Capacity(CapacityScreen::new(session.walk.setting())),
        };
        self.replace_session(session, at - usize::from(predicts));
        self.asking = quiz.map(|quiz| Asking {
            quiz,
            typed: String::new(),
            reveals: predicts.then_some(at),
            from_lesson: true,
        });
    }
}
