//! What a worksheet is made of: words, given lines and blanks.

use crate::story::notation::formula::Formula;

pub enum Line {
    Given(Formula),
    Asked {
        /// The blank's column in `answers.csv`, which is the same on every sheet.
        column: String,
        /// The line with its blank.
        question: Formula,
        /// The line of the key. Its last side is the answer.
        worked: Formula,
    },
}

impl Line {
    /// A line that asks for the last side of the equation `worked`, and shows its first `shown`.
    pub fn asked(column: impl ToString, worked: Formula, shown: usize) -> Self {
        // Rounded up, so that a blank's width says little about its answer.
        let room = (answer(&worked).chars().count() + 2).next_multiple_of(4);
        let sides = [&worked.sides()[..shown], &[Formula::Blank(room)]].concat();
        Self::Asked {
            column: column.to_string(),
            question: Formula::Equation(sides, None),
            worked,
        }
    }
}

pub fn answer(worked: &Formula) -> String {
    worked
        .sides()
        .last()
        .map(Formula::to_string)
        .unwrap_or_default()
}

pub enum Part {
    Heading(String),
    Words(String),
    Lines(Vec<Line>),
}
