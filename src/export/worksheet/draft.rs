//! A worksheet and its key, which are written together so that every blank has its answer.

use super::blank::{Blank, Rooms};
use crate::export::blocks::{Block, Piece};
use crate::story::notation::formula::{Formula, phrase};

pub struct Worksheet {
    /// What the student gets.
    pub sheet: Vec<Block>,
    /// The worked answers, under the sheet's headings.
    pub(super) working: Vec<Block>,
    /// The blanks, in the order in which they are numbered.
    pub blanks: Vec<Blank>,
    pub(super) rooms: Rooms,
    /// The last heading, until a blank under it brings it into the key.
    unused_heading: Option<Block>,
}

impl Worksheet {
    pub(super) fn empty(rooms: Rooms) -> Self {
        Self {
            sheet: Vec::new(),
            working: Vec::new(),
            blanks: Vec::new(),
            rooms,
            unused_heading: None,
        }
    }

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

    /// Puts the blank on the sheet and its working in the key, both under the next number.
    pub(super) fn ask(&mut self, blank: Blank) {
        let number = format!("({}) ", self.blanks.len() + 1);
        self.give(phrase![number.clone(), blank.asked(self.rooms)]);
        self.add_to_key(phrase![number, blank.worked.clone()]);
        self.blanks.push(blank);
    }

    pub(super) fn add_to_key(&mut self, worked: Formula) {
        self.working.extend(self.unused_heading.take());
        match self.working.last_mut() {
            Some(Block::Formulas(lines)) => lines.push(worked),
            _ => self.working.push(Block::Formulas(vec![worked])),
        }
    }

    /// The key: the answers of the boxes, and then the working for every blank.
    pub fn key(&self) -> Vec<Block> {
        let boxes = (1..).zip(&self.blanks).filter(|(_, blank)| blank.is_boxed);
        let row = |(number, blank): (usize, &Blank)| {
            let number = Piece::Words(format!("({number})"));
            vec![number, Piece::Maths(blank.answer().clone())]
        };
        let advice = "Mark the boxes first. Each rests on the blanks before it, so look at those only where a box is wrong.";
        let summary = vec![
            Block::Paragraph(advice.into()),
            Block::Table {
                header: ["box", "answer"].map(|it| Piece::Words(it.into())).into(),
                groups: vec![boxes.map(row).collect()],
            },
        ];
        [summary, self.working.clone()].concat()
    }

    /// The part of a key that says which column of `answers.csv` holds each blank.
    pub fn column_names(&self) -> Vec<Block> {
        let names = (1..).zip(&self.blanks);
        let names = names.map(|(number, blank): (usize, _)| format!("({number}) {}", blank.column));
        vec![
            Block::Heading("The columns of answers.csv".into()),
            Block::SideBySide(names.map(Formula::from).collect()),
        ]
    }
}
