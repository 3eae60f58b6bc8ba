//! The explorer's state.

use std::sync::Arc;
use std::time::Instant;

use super::audit::AuditScreen;
use super::capacity::CapacityScreen;
use super::course::{Course, Menu};
use super::form::Form;
use super::job::Job;
use super::stepping::{Asking, Playback};
use super::viewpoint::Viewpoint;
use crate::lesson::Lesson;
use crate::protocol::random::Seed;
use crate::scenario::Session;
use crate::story::Story;

pub enum Screen {
    Steps,
    Audit(AuditScreen),
    Capacity(CapacityScreen),
}

/// A list to read, scrolled by entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reference {
    Help,
    Glossary,
}

pub enum Overlay {
    Reference(Reference, usize),
    Form(Form),
    Menu(Menu),
}

pub struct App {
    pub(super) session: Arc<Session>,
    pub(super) viewpoint: Viewpoint,
    pub(super) screen: Screen,
    pub(super) overlay: Option<Overlay>,
    pub(super) course: Option<Course>,
    pub(super) playback: Playback,
    pub(super) predicting: bool,
    pub(super) asking: Option<Asking>,
    pub(super) job: Option<Job>,
    /// Shown until the next key.
    pub(super) messages: Vec<String>,
    pub(super) quitting: bool,
    pub(super) suspending: bool,
}

impl App {
    pub fn new(session: impl Into<Arc<Session>>) -> Self {
        let session: Arc<Session> = session.into();
        Self {
            messages: session.notices(),
            session,
            viewpoint: Viewpoint::default(),
            screen: Screen::Steps,
            overlay: None,
            course: None,
            playback: Playback::default(),
            predicting: false,
            asking: None,
            job: None,
            quitting: false,
            suspending: false,
        }
    }

    pub fn predicting(self, predicting: bool) -> Self {
        Self { predicting, ..self }
    }

    pub fn choosing_lesson(self, seed: Option<Seed>) -> Self {
        Self {
            overlay: Some(Overlay::Menu(Menu::new(seed))),
            ..self
        }
    }

    pub fn teaching(lesson: Lesson) -> Self {
        let mut app = Self::new(lesson.pages[0].session.clone());
        app.begin(lesson, 0);
        app
    }

    pub(super) fn story(&self) -> Box<dyn Story + '_> {
        self.session.walk.story(self.viewpoint.eyes)
    }

    /// Shows another run, from the same step as far as it has one.
    pub(super) fn replace_session(&mut self, session: Arc<Session>, at: usize) {
        self.viewpoint.fit(&session.walk, at);
        (self.session, self.asking) = (session, None);
        self.playback.pause();
    }

    /// When the screen next changes by itself, if ever.
    pub(super) fn next_tick(&self) -> Option<Instant> {
        self.job.as_ref().map(Job::next_look).or(self.playback.due)
    }

    pub(super) fn tick(&mut self, now: Instant) {
        if self.job.is_some() {
            self.look_at_job();
        } else if self.playback.due.is_some_and(|due| due <= now) {
            self.play_on(now);
        }
    }
}
