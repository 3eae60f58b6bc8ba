//! The runs that edits replaced, for undo and redo. A run may be huge, so only its scenario is
//! kept. That has the seed, and so replays it exactly.

use std::sync::{Arc, Weak};

use super::action::Direction;
use crate::error::Result;
use crate::progress::Progress;
use crate::scenario::{Connection, Scenario, Session};
use crate::table::Table;

const MAX_EDITS: usize = 100;
/// Only the nearest runs hold on to their table. The rest read its file again.
const TABLES_KEPT: usize = 2;

/// A run, and the step at which it was left.
#[derive(Clone)]
pub struct Bookmark {
    scenario: Scenario,
    /// A lesson keeps its runs, and knows them again.
    session: Weak<Session>,
    table: Option<Arc<Table>>,
    connection: Option<Connection>,
    pub at: usize,
}

impl Bookmark {
    pub fn new(session: &Arc<Session>, at: usize) -> Self {
        Self {
            scenario: session.scenario.clone(),
            session: Arc::downgrade(session),
            table: session.table.clone(),
            connection: session.connection().cloned(),
            at,
        }
    }

    pub fn replay(self, current: &Session, progress: &Progress) -> Result<Arc<Session>> {
        let table = self.table.or(current.table.clone());
        let run = || match self.connection {
            Some(connection) => Session::unsent(self.scenario, connection, progress),
            None => Session::new(self.scenario, table, progress),
        };
        self.session
            .upgrade()
            .map_or_else(|| run().map(Arc::new), Ok)
    }
}

#[derive(Default)]
pub struct History {
    behind: Vec<Bookmark>,
    ahead: Vec<Bookmark>,
}

fn push(stack: &mut Vec<Bookmark>, bookmark: Bookmark) {
    stack.push(bookmark);
    stack.drain(..stack.len().saturating_sub(MAX_EDITS));
    for far in stack.iter_mut().rev().skip(TABLES_KEPT) {
        far.table = None;
    }
}

impl History {
    /// A new edit leaves nothing to redo.
    pub fn record(&mut self, left: Bookmark) {
        push(&mut self.behind, left);
        self.ahead.clear();
    }

    /// It stays until [`Self::travel`], so a replay that fails or is cancelled loses nothing.
    pub fn next(&self, direction: Direction) -> Option<&Bookmark> {
        match direction {
            Direction::Back => self.behind.last(),
            Direction::Forward => self.ahead.last(),
        }
    }

    pub fn travel(&mut self, direction: Direction, left: Bookmark) {
        let (from, to) = match direction {
            Direction::Back => (&mut self.behind, &mut self.ahead),
            Direction::Forward => (&mut self.ahead, &mut self.behind),
        };
        from.pop();
        push(to, left);
    }
}
