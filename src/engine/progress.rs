//! Lets another thread watch long work and cancel it.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use crate::engine::error::{Result, require};

#[derive(Debug, PartialEq, Eq)]
enum Decision {
    Cancelled,
    Committed,
}

#[derive(Debug, Default)]
pub struct Progress {
    /// Whether the work was cancelled or committed. Whichever comes first is final.
    decision: OnceLock<Decision>,
    state: Mutex<(&'static str, f64)>,
}

impl Progress {
    /// Records how far `task` has come. Fails once the work has been cancelled.
    pub fn report(&self, task: &'static str, done: usize, total: usize) -> Result<()> {
        let share = (done as f64 / total.max(1) as f64).min(1.0);
        *self.state.lock().unwrap_or_else(PoisonError::into_inner) = (task, share);
        require!(
            self.decision.get() != Some(&Decision::Cancelled),
            Cancelled,
            "cancelled"
        );
        Ok(())
    }

    /// A counter through which several threads report their progress on one task.
    pub fn counter(&self, task: &'static str, total: usize) -> Counter<'_> {
        Counter {
            progress: self,
            task,
            done: AtomicUsize::new(0),
            total,
        }
    }

    /// The current task, and the share of it that is done.
    pub fn current(&self) -> (&'static str, f64) {
        *self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Cancels the work. Returns false if that is too late, because the work was committed.
    pub fn cancel(&self) -> bool {
        *self.decision.get_or_init(|| Decision::Cancelled) == Decision::Cancelled
    }

    /// Rules out cancelling, before a step that cannot be undone. Fails if already cancelled.
    pub fn commit(&self) -> Result<()> {
        let decision = self.decision.get_or_init(|| Decision::Committed);
        require!(*decision == Decision::Committed, Cancelled, "cancelled");
        Ok(())
    }
}

pub struct Counter<'a> {
    progress: &'a Progress,
    task: &'static str,
    done: AtomicUsize,
    total: usize,
}

impl Counter<'_> {
    /// Records that `work` more units of the task are under way. Fails once it is cancelled.
    pub fn add(&self, work: usize) -> Result<()> {
        let done = self.done.fetch_add(work, Ordering::Relaxed);
        self.progress.report(self.task, done, self.total)
    }
}
