//! `answers.csv`, by which a class is marked.

use std::collections::HashMap;

use super::result::write_text;
use crate::story::Walkthrough;
use crate::story::notation::numbered;

#[derive(Default)]
pub struct Marking {
    /// The names of the columns, in the order in which they first came.
    columns: Vec<String>,
    /// Each sheet's cells, by the names of their columns.
    rows: Vec<HashMap<String, String>>,
}

impl Marking {
    /// Adds the next sheet: its number, the first block of its result, and its blanks' `answers`.
    pub fn add(&mut self, walk: &Walkthrough, answers: Vec<(String, String)>) {
        let mut cells = vec![("sheet".to_string(), (self.rows.len() + 1).to_string())];
        let (result, block) = (walk.run.result(), walk.setting().block_length);
        for (row, symbols) in result.iter().enumerate() {
            for (at, symbol) in symbols.iter().enumerate().take(block) {
                let name = numbered('Z', row, result.len()).at(at);
                cells.push((name.to_string(), symbol.to_string()));
            }
        }
        cells.extend(answers);
        for (column, _) in &cells {
            if !self.columns.contains(column) {
                self.columns.push(column.clone());
            }
        }
        self.rows.push(cells.into_iter().collect());
    }

    /// The file's text. A sheet that lacks one of the others' blanks has an empty cell there.
    pub fn csv(&self) -> String {
        let header = self.columns.iter().map(|it| (it.clone(), it.clone()));
        let mut text: Vec<u8> = Vec::new();
        for row in [header.collect()].iter().chain(&self.rows) {
            for column in &self.columns {
                write_text(row.get(column).map_or("", String::as_str), &mut text);
                text.push(b',');
            }
            text.pop();
            text.push(b'\n');
        }
        String::from_utf8_lossy(&text).into()
    }
}
