//! What a real server takes from a scenario: the database, and nothing else.

use super::definition::Scenario;
use super::session::Prepared;
use crate::engine::algebra::Field;
use crate::engine::error::Result;
use crate::engine::progress::Progress;
use crate::network::served_database::ServedDatabase;
use crate::table::Table;

impl Scenario {
    /// The scenario's database, ready to serve, and the notices from reading its table.
    pub fn served(self, progress: &Progress) -> Result<(ServedDatabase, Vec<String>)> {
        let Some(source) = self.table_file() else {
            // Random messages are one block long, and the block is that of the scenario's own run.
            let database = Prepared::new(self, None, progress)?.database()?;
            return Ok((ServedDatabase::new(database, None), Vec::new()));
        };
        let table = Table::read(
            &source.for_database(),
            Field::new(self.modulus().0)?,
            progress,
        )?;
        Ok((
            ServedDatabase::new(table.database, Some(table.catalogue)),
            table.notices,
        ))
    }
}
