//! Long work on another thread, with progress and cancelling. The current run stays until it ends.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use super::input::Input;
use crate::engine::error::Result;
use crate::engine::progress::Progress;

/// How long each check waits for the outcome, so that quick work never shows a progress bar.
const GRACE: Duration = Duration::from_millis(8);
const REFRESH: Duration = Duration::from_millis(40);

pub struct Job<T> {
    pub progress: Arc<Progress>,
    outcome: Receiver<Result<T>>,
    /// Input typed while the job runs. It is meant for the result, so cancelling drops it too.
    waiting: Vec<Input>,
    looked: Instant,
}

impl<T: Send + 'static> Job<T> {
    pub fn spawn(work: impl FnOnce(&Progress) -> Result<T> + Send + 'static) -> Self {
        let (progress, (sender, outcome)) = (Arc::new(Progress::default()), mpsc::channel());
        let watched = progress.clone();
        // No one listens if the job was cancelled.
        std::thread::spawn(move || drop(sender.send(work(&watched))));
        Self {
            progress,
            outcome,
            waiting: Vec::new(),
            looked: Instant::now(),
        }
    }

    pub fn next_look(&self) -> Instant {
        self.looked + REFRESH
    }

    /// The outcome and what was typed ahead, if the work has ended.
    pub fn look(&mut self) -> Option<(Result<T>, Vec<Input>)> {
        self.looked = Instant::now();
        let outcome = self.outcome.recv_timeout(GRACE).ok()?;
        Some((outcome, std::mem::take(&mut self.waiting)))
    }

    pub fn keep(&mut self, input: Input) {
        self.waiting.push(input);
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}
