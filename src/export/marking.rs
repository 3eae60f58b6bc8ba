//! `answers.csv`, by which a class is marked.

use super::result::write_text;
use super::worksheet::Blank;
use crate::story::Walkthrough;
use crate::story::notation::numbered;

/// A sheet's cells, each with the name of its column: its result's first block, and its blanks.
pub type Cells = Vec<(String, String)>;

pub fn cells(walk: &Walkthrough, blanks: &[Blank]) -> Cells {
    let (result, block) = (walk.run.result(), walk.setting().block_length);
    let mut cells = Cells::new();
    for (row, symbols) in result.iter().enumerate() {
        for (at, symbol) in symbols.iter().enumerate().take(block) {
            let name = numbered('Z', row, result.len()).at(at);
            cells.push((name.to_string(), symbol.to_string()));
        }
    }
    cells.extend(
        blanks
            .iter()
            .map(|it| (it.column.clone(), it.answer().to_string())),
    );
    cells
}

/// The file's text, for sheets that all have the same columns.
pub fn csv<'a>(sheets: impl Iterator<Item = &'a Cells>) -> String {
    let mut text: Vec<u8> = Vec::new();
    let mut write_row = |first: &str, cells: Vec<&String>| {
        text.extend(first.as_bytes());
        for cell in cells {
            text.push(b',');
            write_text(cell, &mut text);
        }
        text.push(b'\n');
    };
    for (number, cells) in (1_usize..).zip(sheets) {
        let (columns, answers) = cells
            .iter()
            .map(|(column, answer)| (column, answer))
            .unzip();
        if number == 1 {
            write_row("sheet", columns);
        }
        write_row(&number.to_string(), answers);
    }
    String::from_utf8_lossy(&text).into()
}
