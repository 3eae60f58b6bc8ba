//! A worksheet and its key, which are written together so that every blank has its answer.

use crate::export::blocks::Block;
use crate::story::notation::formula::Formula;

#[derive(Default)]
pub struct Worksheet {
    /// What the student gets.
    pub sheet: Vec<Block>,
    /// The worked answers, under the sheet's headings.
    pub key: Vec<Block>,
    /// Each blank's column in `answers.csv`, and its answer.
    pub answers: Vec<(String, String)>,
    /// The last heading, until a blank under it brings it into the key.
    unused_heading: Option<Block>,
}

impl Worksheet {
    pub(super) fn heading(&mut self, text: &str) {
        self.sheet.push(Block::Heading(text.into()));
        self.unused_heading = self.sheet.last().cloned();
    }

    pub(super) fn say(&mut self, words: impl Into<String>) {
        self.sheet.push(Block::Paragraph(words.into()));
    }

    /// Makes the next formula start a line.
    pub(super) fn new_line(&mut self) {
        self.sheet.push(Block::SideBySide(Vec::new()));
    }

    pub(super) fn give(&mut self, formula: Formula) {
        match self.sheet.last_mut() {
            Some(Block::SideBySide(line)) => line.push(formula),
            _ => self.sheet.push(Block::SideBySide(vec![formula])),
        }
    }

    /// Asks for the value of `name`. `column` must be the same on every sheet of a class.
    pub(super) fn ask(&mut self, column: &str, name: impl Into<Formula>, value: Formula) {
        self.ask_last_side(column, name.into().equals(value), 1);
    }

    /// Asks for the last side of an equation, and shows its first `shown` sides.
    pub(super) fn ask_last_side(&mut self, column: &str, worked: Formula, shown: usize) {
        let sides = worked.sides();
        let answer = sides[sides.len() - 1].to_string();
        // Rounded up, so that a blank's width says little about its answer.
        let blank = Formula::Blank((answer.chars().count() + 2).next_multiple_of(4));
        self.give(Formula::Equation(
            [&sides[..shown], &[blank]].concat(),
            None,
        ));
        self.answers.push((column.into(), answer));
        self.add_to_key(worked);
    }

    pub(super) fn add_to_key(&mut self, worked: Formula) {
        self.key.extend(self.unused_heading.take());
        match self.key.last_mut() {
            Some(Block::Formulas(lines)) => lines.push(worked),
            _ => self.key.push(Block::Formulas(vec![worked])),
        }
    }

    /// Asks for an equation's value, in the column that is named after its left side.
    pub(super) fn ask_by_name(&mut self, equation: Formula) {
        self.ask_last_side(&equation.sides()[0].to_string(), equation, 1);
    }
}
