//! The result as a table: a column for each output of the demand, or for each wanted message.

use std::io::{self, Write};

use rayon::prelude::*;

use crate::engine::algebra::Symbol;
use crate::story::Walkthrough;
use crate::story::notation::numbered;
use crate::text::charset::{Charset, printable};

/// The cells that one thread formats at a time.
const CELLS_PER_PART: usize = 1 << 14;
/// How many formatted parts are held in memory at once.
const PARTS_AT_ONCE: usize = 32;

pub struct ResultTable<'a>(pub &'a Walkthrough);

/// Appends text as a CSV cell. Text that a spreadsheet would run as a formula gets an apostrophe.
pub fn write_text(text: &str, out: &mut Vec<u8>) {
    let mut text: String = text.chars().map(printable).collect();
    let signs = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
    let is_padding = |next: char| next == '"' || next.is_whitespace();
    let is_number =
        text.ends_with(|last: char| last.is_ascii_digit()) && text.parse::<f64>().is_ok();
    if text.trim_start_matches(is_padding).starts_with(signs) && !is_number {
        text.insert(0, '\'');
    }
    // Some spreadsheets also cut at semicolons.
    if text.contains([',', '"', ';', '\n', '\t']) || text.trim() != text {
        text = format!("\"{}\"", text.replace('"', "\"\""));
    }
    out.extend_from_slice(text.as_bytes());
}

impl ResultTable<'_> {
    /// The number of rows.
    pub fn length(&self) -> usize {
        self.0.result_rows()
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
            None if labels.outputs.is_empty() => (0..run.result().len())
                .map(|row| numbered('Z', row, run.result().len()).to_string())
                .collect(),
            None => labels.outputs.clone(),
        }
    }

    fn columns(&self) -> &[Vec<Symbol>] {
        let Walkthrough { run, solution, .. } = self.0;
        solution
            .as_ref()
            .map_or(run.result(), |solution| &solution.messages)
    }

    /// One value of the result as text, or `None` if it depends on a missing value.
    pub fn cell(&self, column: usize, row: usize) -> Option<String> {
        match self.0.labels.readouts.get(column) {
            Some(readout) => readout.text(self.columns(), row),
            None => Some(self.columns()[column][row].to_string()),
        }
    }

    /// Writes the result as CSV, with the columns of `--keep` first.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let kept = self.0.labels.kept.iter().map(|column| column.name.clone());
        let headers: Vec<String> = kept.chain(self.headers()).collect();
        let mut line: Vec<u8> = Vec::new();
        for header in &headers {
            write_text(&Charset::Unicode.show(header.trim()), &mut line);
            line.push(b',');
        }
        end_line(0, &mut line);
        out.write_all(&line)?;
        let rows_per_part = CELLS_PER_PART.div_ceil(headers.len());
        let part = |&first: &usize| {
            let mut text: Vec<u8> = Vec::new();
            for row in first..self.length().min(first + rows_per_part) {
                self.write_row(row, &mut text);
            }
            text
        };
        let firsts: Vec<usize> = (0..self.length()).step_by(rows_per_part).collect();
        // Some parts are written while the next are made.
        let mut ready: Vec<Vec<u8>> = Vec::new();
        for firsts in firsts.chunks(PARTS_AT_ONCE).chain([&[][..]]) {
            let due = std::mem::take(&mut ready);
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| ready = firsts.par_iter().map(part).collect());
                due.iter().try_for_each(|text| out.write_all(text))
            })?;
        }
        out.flush()
    }

    fn write_row(&self, row: usize, out: &mut Vec<u8>) {
        let (labels, start) = (&self.0.labels, out.len());
        for column in labels.kept.iter() {
            write_text(column.cells.get(row), out);
            out.push(b',');
        }
        let columns = self.columns();
        for column in 0..self.0.outputs() {
            match labels.readouts.get(column) {
                Some(readout) => readout.write(columns, row, out),
                None => out.extend(itoa::Buffer::new().format(columns[column][row]).bytes()),
            }
            out.push(b',');
        }
        end_line(start, out);
    }
}

/// Ends the line that began at `start`. A lone empty cell gets quotes, as readers skip blank lines.
fn end_line(start: usize, out: &mut Vec<u8>) {
    out.pop();
    if out.len() == start {
        out.extend_from_slice(b"\"\"");
    }
    out.push(b'\n');
}
