//! The result as a table: a column for each row of the demand, or for each wanted message.

use std::io::{self, Write};

use crate::story::Walkthrough;
use crate::story::charset::Charset;
use crate::story::notation::numbered;

pub struct ResultTable<'a>(pub &'a Walkthrough);

/// A spreadsheet runs a cell that starts with one of these signs, unless an apostrophe comes first.
fn inert(header: &str) -> String {
    let header = Charset::Unicode.show(header.trim());
    let signs = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
    if header.trim_start_matches('"').starts_with(signs) {
        format!("'{header}")
    } else {
        header
    }
}

impl ResultTable<'_> {
    pub fn length(&self) -> usize {
        self.0.run.database().length()
    }

    pub fn headers(&self) -> Vec<String> {
        let Walkthrough {
            run,
            labels,
            solution,
            ..
        } = self.0;
        match solution {
            Some(solution) => solution
                .wanted
                .iter()
                .map(|&message| labels.names.message(message))
                .collect(),
            None if labels.typed.is_empty() => (0..run.result().len())
                .map(|row| numbered('Z', row, run.result().len()).to_string())
                .collect(),
            None => labels.typed.clone(),
        }
    }

    /// `None` if it needs a cell that is empty.
    pub fn cell(&self, column: usize, position: usize) -> Option<String> {
        let Walkthrough {
            run,
            labels,
            solution,
            ..
        } = self.0;
        let symbol = solution
            .as_ref()
            .map_or(run.result(), |solution| &solution.messages)[column][position];
        match labels.readouts.get(column) {
            Some(readout) => readout.text(run.database().field(), symbol, position),
            None => Some(symbol.to_string()),
        }
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let (mut writer, headers) = (csv::Writer::from_writer(out), self.headers());
        let unwrapped = |error: csv::Error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        };
        writer
            .write_record(headers.iter().map(|header| inert(header)))
            .map_err(unwrapped)?;
        for position in 0..self.length() {
            let cells =
                (0..headers.len()).map(|column| self.cell(column, position).unwrap_or_default());
            writer.write_record(cells).map_err(unwrapped)?;
        }
        writer.flush()
    }
}
