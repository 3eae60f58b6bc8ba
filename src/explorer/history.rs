//! The runs that edits replaced, for undo and redo. A run may be huge, so only its scenario is
//! kept. The scenario has the seed, and so replays the run exactly; with real servers it starts a
//! new sending.

use std::sync::{Arc, Weak};

use crate::engine::error::Result;
use crate::engine::progress::Progress;
use crate::scenario::{Connection, Scenario, Session};
use crate::story::steps::stop::Position;
use crate::table::Table;

/// How many runs on each side of the current one keep their table. The rest read its file again.
pub const TABLES_KEPT: usize = 2;

/// A run, and the position at which it was left.
#[derive(Clone)]
pub struct RunSnapshot {
    scenario: Scenario,
    /// The run itself, reused if it is still alive, since a lesson recognises its runs by pointer.
    session: Weak<Session>,
    pub table: Option<Arc<Table>>,
    connection: Option<Connection>,
    pub position: Position,
}

impl RunSnapshot {
    pub fn new(session: &Arc<Session>, position: Position) -> Self {
        Self {
            scenario: session.scenario.clone(),
            session: Arc::downgrade(session),
            table: session.table.clone(),
            connection: session.connection().cloned(),
            position,
        }
    }

    pub fn replay(self, current: &Session, progress: &Progress) -> Result<Arc<Session>> {
        let session = match (self.connection, self.session.upgrade()) {
            (Some(connection), _) => Session::unsent(self.scenario, connection, progress),
            (None, Some(alive)) => return Ok(alive),
            (None, None) => Session::new(
                self.scenario,
                self.table.or(current.table.clone()),
                progress,
            ),
        };
        session.map(Arc::new)
    }
}
