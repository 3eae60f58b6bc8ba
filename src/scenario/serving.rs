//! What a real server takes from a scenario: the database, and nothing else.

use super::definition::Scenario;
use super::session::Prepared;
use crate::algebra::Field;
use crate::error::Result;
use crate::network::served_database::Holding;
use crate::progress::Progress;
use crate::table::Table;

impl Scenario {
    /// With the notices about its table.
    pub fn holding(self, progress: &Progress) -> Result<(Holding, Vec<String>)> {
        let Some(source) = self.table_file() else {
            // Random messages are one block long, and the block is that of the scenario's own run.
            let database = Prepared::new(self, None, progress)?.database()?;
            return Ok((Holding::new(database, None), Vec::new()));
        };
        let table = Table::read(
            &source.for_database(),
            Field::new(self.modulus().0)?,
            progress,
        )?;
        Ok((
            Holding::new(table.database, Some(table.catalogue)),
            table.notices,
        ))
    }
}
