//! Picks the columns for a user's result from those that real servers publish.
//!
//! Every user has fetched all of them with the description, so the choice shows nothing.

use std::sync::Arc;

use crate::engine::error::{Result, refuse};
use crate::engine::wording::list;
use crate::table::database::labels::KeptColumn;
use crate::table::database::lookup::{folded, shell_word};
use crate::text::charset::quoted;

#[derive(Clone, Default)]
pub struct PickedColumns {
    pub columns: Arc<[KeptColumn]>,
    /// A note for each column that a scenario keeps and the servers do not publish.
    pub notes: Vec<String>,
}

/// The column with this header, or else at this place in the servers' file.
fn find<'a>(published: &'a [KeptColumn], name: &str) -> Option<&'a KeptColumn> {
    let columns = || published.iter();
    columns()
        .find(|column| column.name == name)
        .or_else(|| columns().find(|column| folded(&column.name) == folded(name)))
        .or_else(|| columns().find(|column| name.trim().parse() == Ok(column.place)))
}

fn unpublished(name: &str) -> String {
    let word = shell_word(name).unwrap_or("COLUMN".into());
    format!(
        "the servers do not publish {}; start each with --keep {word}",
        quoted(name)
    )
}

impl PickedColumns {
    /// The columns that a scenario keeps, where they are published, and those that `--keep` names,
    /// which must be. A scenario is also run on its own file, so it may well name others.
    pub fn new(published: &[KeptColumn], of_scenario: &[String], asked: &[String]) -> Result<Self> {
        let mut columns: Vec<KeptColumn> = Vec::new();
        let mut notes: Vec<String> = Vec::new();
        for name in of_scenario.iter().chain(asked) {
            match find(published, name) {
                Some(column) if columns.contains(column) => {}
                Some(column) => columns.push(column.clone()),
                None if !asked.contains(name) => notes.push(format!("note: {}", unpublished(name))),
                None if published.is_empty() => refuse!(Data, "{}", unpublished(name)),
                None => {
                    let choices = published.iter().map(|column| quoted(&column.name));
                    refuse!(
                        Data,
                        "{}, or keep one of {}",
                        unpublished(name),
                        list(choices, ", ", 8)
                    )
                }
            }
        }
        Ok(Self {
            columns: columns.into(),
            notes,
        })
    }
}
