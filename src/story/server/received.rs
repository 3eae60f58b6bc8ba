//! A real server's story of a query, made from the bytes that it received and its own database.

use super::story::ServerStory;
use crate::engine::packed::server_query::ServerQuery;
use crate::engine::protocol::exchange::query::{Answer, Query};
use crate::engine::protocol::problem::database::{Database, Names};
use crate::engine::protocol::roles::conduct::Conduct;
use crate::engine::wording::counted;
use crate::story::notation::formula::{Formula, Separator};
use crate::story::notation::sent::sent_form;
use crate::story::notation::{joined, super_message};
use crate::story::steps::activity::Activity;
use crate::story::steps::note::Note;
use crate::story::steps::story::Story;
use crate::story::steps::timeline::{Ending, Timeline};

/// The most symbols of a row's answer that are written beside it.
const SHOWN_BLOCKS: usize = 16;

/// A server's database, with what its screen needs to label it.
#[derive(Clone, Copy)]
pub struct ServerData<'a> {
    pub database: &'a Database,
    pub names: &'a Names,
    /// How many positions one number takes, if the database is a table.
    pub limbs: Option<usize>,
}

pub struct ReceivedStory {
    server_query: ServerQuery,
    /// The server's answer, of which at least the first block is kept.
    answer: Answer,
    conduct: Conduct,
    timeline: Timeline,
}

impl ReceivedStory {
    pub fn new(server_query: ServerQuery, answer: Answer, conduct: Conduct, length: usize) -> Self {
        Self {
            timeline: Timeline::new(&server_query.setting, length, Ending::Nothing),
            server_query,
            answer,
            conduct,
        }
    }

    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    /// The step after which this server has all its rows, and has answered them.
    pub fn answered(&self) -> usize {
        let answers = (self.server_query.server + 1) * self.server_query.query.row_count();
        self.timeline
            .step(Activity::Answer, answers - 1)
            .unwrap_or(0)
    }

    /// The note shown when a query is first opened, at the step given by [`Self::answered`].
    pub fn overview(&self) -> Note {
        let rows = counted(self.server_query.query.row_count(), "row");
        Note::new(
            "The query",
            format!(
                "The server got only the public parameters and {rows}; the audit says what they tell it about W. Step back to see how the answers are worked out."
            ),
        )
    }

    pub fn story<'a>(&'a self, own: ServerData<'a>) -> Box<dyn Story + 'a> {
        Box::new(ServerStory {
            setting: &self.server_query.setting,
            timeline: &self.timeline,
            names: own.names,
            database: Some(own.database),
            length: own.database.length(),
            from_table: own.limbs.is_some(),
            limbs: own.limbs.unwrap_or(1),
            server: self.server_query.server,
            conduct: self.conduct,
            query: &self.server_query.query,
            answer: self.answer.symbols(),
            quick_audit: None,
        })
    }
}

/// A listing of a query that names no scheme: a line for each function, and then for each row.
pub struct PlainListing<'a> {
    pub query: &'a Query,
    /// The first few blocks of the answer.
    pub opening: &'a Answer,
    pub names: &'a Names,
}

impl PlainListing<'_> {
    pub fn count(&self) -> usize {
        self.query.functions.count() + self.query.row_count()
    }

    /// Line `index` of the listing and, if it is a row, the row's answers block after block.
    pub fn line(&self, index: usize) -> (Formula, Option<Formula>) {
        let Self { query, names, .. } = *self;
        let Some(row) = index.checked_sub(query.functions.count()) else {
            let weights = query.functions.coefficients(query.field, index);
            let sum = names.combination(query.field, &weights);
            return (super_message(index).equals(sum), None);
        };
        let answers = self.opening.symbols()[row..].iter().copied();
        let answers = joined(
            Separator::Spaces,
            answers.step_by(query.row_count()),
            SHOWN_BLOCKS,
        );
        (sent_form(query, names, row), Some(answers))
    }
}
