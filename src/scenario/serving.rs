//! What a real server takes from a scenario: the database, and nothing else.

use itertools::Itertools;

use super::definition::Scenario;
use super::session::Prepared;
use crate::engine::algebra::Field;
use crate::engine::error::Result;
use crate::engine::progress::Progress;
use crate::engine::wording::list;
use crate::network::served_database::ServedDatabase;
use crate::table::database::labels::KeptColumn;
use crate::table::{Table, TableFile};
use crate::text::charset::quoted;

impl Scenario {
    /// The scenario's database, ready to serve, and the notices from reading its table. It
    /// publishes the columns that `publish` names, and never those that the scenario keeps.
    pub fn served(
        self,
        publish: &[String],
        progress: &Progress,
    ) -> Result<(ServedDatabase, Vec<String>)> {
        let Some(source) = self.table_file() else {
            // Random messages are one block long, and the block is that of the scenario's own run.
            let database = Prepared::new(self, None, progress)?.database()?;
            return Ok((ServedDatabase::new(database, None, Vec::new()), Vec::new()));
        };
        let source = TableFile {
            keep: publish.to_vec(),
            ..source.for_database()
        };
        let mut table = Table::read(&source, Field::new(self.modulus().0)?, progress)?;
        // Servers that name the same columns in another order must describe the same database.
        let by_place = table.kept.iter().sorted_by_key(|column| column.place);
        let published: Vec<KeptColumn> = by_place.dedup().cloned().collect();
        if !published.is_empty() {
            let names = list(published.iter().map(|column| quoted(&column.name)), ", ", 8);
            table
                .notices
                .push(format!("every client gets all of {names}"));
        }
        let served = ServedDatabase::new(table.database, Some(table.catalogue), published);
        Ok((served, table.notices))
    }
}
