mod advice;
mod cost;
#[path = "../../../tests/cli/exact.rs"]
mod exact;
mod exactness;
mod forms;
mod habits;
mod precision;
mod remarks;
mod weights;

use itertools::Itertools;

use super::database::labels::Labels;
use super::source::Conventions;
use super::{DecimalRows, Table, TableFile};
use crate::engine::algebra::Field;
use crate::engine::algebra::field::MAX_MODULUS;
use crate::engine::error::Result;
use crate::engine::progress::Progress;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::runs::request::Request;
use crate::engine::runs::run::Run;
use crate::engine::runs::user::User;
use crate::files::text::decode;

fn table(bytes: &[u8], source: &TableFile, q: u64) -> Result<Table> {
    Table::parse(
        decode(bytes.into())?,
        source,
        Field::new(q)?,
        &Progress::default(),
    )
}

impl Table {
    fn demand(&self, texts: &[String]) -> Result<(Demand, Labels)> {
        let rows = DecimalRows::typed(texts, &self.catalogue)?;
        (self.catalogue).demand(self.database.field(), &rows, self.source.round)
    }
}

fn plain_table(text: &str) -> Table {
    table(text.as_bytes(), &TableFile::default(), MAX_MODULUS).unwrap()
}

/// Reads a table's options from the keys of a scenario's `[data]`.
fn options(keys: &str) -> TableFile {
    toml::from_str(&format!("file = ''\n{keys}")).unwrap()
}

fn first_conventions() -> TableFile {
    TableFile {
        conventions: Conventions::First,
        ..TableFile::default()
    }
}

/// The result's decimals, from a real run.
fn fetch(table: &Table, demand: &str, scheme: &str) -> Result<String> {
    let (demand, labels) = table.demand(&[demand.into()])?;
    let run = Run::new(
        User::new(&Request::new(3, demand).scheme(scheme).seed(1.into()))?,
        table.database.clone(),
    )?;
    let text = |row| {
        labels.readouts[0]
            .text(run.result(), row)
            .unwrap_or("NA".into())
    };
    Ok((0..table.catalogue.rows).map(text).join(" "))
}

fn outcome(text: impl AsRef<[u8]>, source: &TableFile, demand: &str) -> String {
    let result = table(text.as_ref(), source, MAX_MODULUS)
        .and_then(|table| fetch(&table, demand, "one-shot"));
    result.unwrap_or_else(|error| error.to_string())
}

fn notices(text: &str, source: &TableFile, demand: &str) -> String {
    let table = table(text.as_bytes(), source, MAX_MODULUS).unwrap();
    let (_, labels) = table.demand(&[demand.into()]).unwrap();
    table.notices.iter().chain(&labels.notices).join("\n")
}

/// Checks cases, each of which is a file, a demand, its result, and a part of its notices.
fn check(cases: &[(&str, &str, &str, &str)]) {
    for &(text, demand, expected, notice) in cases {
        assert_eq!(
            outcome(text, &TableFile::default(), demand),
            expected,
            "{text:?}"
        );
        let notices = notices(text, &TableFile::default(), demand);
        assert!(notices.contains(notice), "{text:?}: {notices}");
    }
}
