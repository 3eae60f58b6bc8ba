//! Long work on another thread, with progress and cancelling. The current run stays until it ends.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crossterm::event::KeyEvent;

use super::app::{App, Overlay};
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::scenario::{Scenario, Session};

/// Work that ends this soon never shows a bar.
const GRACE: Duration = Duration::from_millis(8);
const REFRESH: Duration = Duration::from_millis(40);
const MAX_WAITING_KEYS: usize = 256;

type Outcome = Result<Box<dyn FnOnce(&mut App) + Send>>;

pub struct Job {
    pub progress: Arc<Progress>,
    outcome: Receiver<Outcome>,
    /// Keys typed ahead. They are meant for the result, so they go with it.
    waiting: Vec<KeyEvent>,
    looked: Instant,
}

impl Job {
    pub fn next_look(&self) -> Instant {
        self.looked + REFRESH
    }

    pub fn keep(&mut self, key: KeyEvent) {
        if self.waiting.len() < MAX_WAITING_KEYS {
            self.waiting.push(key);
        }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

impl App {
    /// Runs `work` in the background, then gives its result to `finish`.
    pub(super) fn spawn<T: Send + 'static>(
        &mut self,
        work: impl FnOnce(&Progress) -> Result<T> + Send + 'static,
        finish: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        let (progress, (sender, outcome)) =
            (Arc::new(Progress::default()), mpsc::channel::<Outcome>());
        let watched = progress.clone();
        std::thread::spawn(move || {
            let done = work(&watched)
                .map(|value| Box::new(move |app: &mut Self| finish(app, value)) as Box<_>);
            // No one listens if the job was cancelled.
            let _ = sender.send(done);
        });
        self.job = Some(Job {
            progress,
            outcome,
            waiting: Vec::new(),
            looked: Instant::now(),
        });
        self.look_at_job();
    }

    /// Runs a scenario, and shows it from step `at`.
    pub(super) fn rerun(&mut self, scenario: Scenario, at: usize, message: Option<&'static str>) {
        let table = self.session.table.clone();
        self.spawn(
            move |progress| Session::new(scenario, table, progress),
            move |app, session| {
                app.messages =
                    message.map_or_else(|| session.notices(), |message| vec![message.into()]);
                (app.overlay, app.screen) = (None, super::app::Screen::Steps);
                app.replace_session(Arc::new(session), at);
            },
        );
    }

    pub(super) fn look_at_job(&mut self) {
        let Some(job) = &mut self.job else { return };
        job.looked = Instant::now();
        let Ok(outcome) = job.outcome.recv_timeout(GRACE) else {
            return;
        };
        let waiting = std::mem::take(&mut job.waiting);
        self.job = None;
        match outcome {
            Ok(finish) => finish(self),
            Err(error) => self.complain(&error),
        }
        waiting.into_iter().for_each(|key| self.press(key));
    }

    /// Shows an error beside its field, or at the foot of the screen.
    pub(super) fn complain(&mut self, error: &Error) {
        match &mut self.overlay {
            Some(Overlay::Form(form)) => form.blame(error),
            _ => self.messages = vec![format!("error: {error}")],
        }
    }
}
