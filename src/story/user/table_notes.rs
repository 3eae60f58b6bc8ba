//! The steps in which the user writes the paper's table, before it is disguised and sent. Round 2
//! has all the ideas, so its rows come a kind at a time.

use std::ops::Range;

use super::narration::narrator::Moment;
use super::story::UserStory;
use crate::engine::protocol::exchange::layout::RowKind;
use crate::engine::wording::{count, counted};
use crate::story::notation::formula::{Formula, NameRole, phrase};
use crate::story::notation::{disguised, function};
use crate::story::steps::activity::Activity;
use crate::story::steps::cell::Cell;
use crate::story::steps::note::Note;
use crate::story::steps::story::Story;
use crate::story::steps::timeline::RowPurpose;

/// The most rows and servers that a step marks one by one.
const MOST_MARKED: (usize, usize) = (256, 8);

impl UserStory<'_> {
    fn wanted_function(&self) -> usize {
        self.working.narrator().wanted_function().unwrap_or(0)
    }

    /// The purpose of a row of round 2.
    fn purpose(&self, row: usize) -> RowPurpose {
        let (layout, wanted) = (&self.setting().layout, self.wanted_function());
        match layout.kind(row) {
            RowKind::Restored(_) => RowPurpose::NotSent,
            // The first pair that has the wanted letter joins it to a, or to b if it is a.
            _ if row == layout.round(1).start + wanted.saturating_sub(1) => RowPurpose::FirstWanted,
            _ if layout.terms(row).iter().any(|it| it.function == wanted) => RowPurpose::Wanted,
            _ => RowPurpose::Alike,
        }
    }

    /// Whether a row of the round that step `at` is writing has to wait for a later step.
    pub fn is_unwritten(&self, at: usize, row: usize) -> bool {
        let (section, step) = self.timeline().locate(at);
        let (round, purpose) = self.timeline().written_at(step);
        section.activity == Activity::Table
            && round == self.setting().layout.round_of(row)
            && purpose.is_some_and(|purpose| self.purpose(row) > purpose)
    }

    pub fn table_note(&self, step: usize) -> Note {
        let (layout, (round, purpose)) = (&self.setting().layout, self.timeline().written_at(step));
        let rows = layout.round(round);
        let Some(purpose) = purpose else {
            let reason = self.working.narrator().reason(Moment::Round(round));
            let mut note = Note::new(format!("The table, round {}", round + 1), reason);
            if round == 0 {
                let naming = " is called a, the next b, and so on; a3 is a's third symbol.";
                note = note.showing(phrase![function(0), naming]);
            }
            note.arithmetic.extend(self.unsent_rows(round));
            let Range { start, end } = rows;
            return note.writing([Cell::Round { start, end }]);
        };
        let own = rows
            .take(MOST_MARKED.0)
            .filter(|&row| self.purpose(row) == purpose);
        let own: Vec<usize> = own.collect();
        let cells = itertools::iproduct!(self.servers().take(MOST_MARKED.1), &own);
        let cells = cells.map(|(server, &row)| Cell::Row { server, row });
        self.purpose_note(purpose, own.first().copied())
            .writing(cells)
    }

    /// The note on the rows of round 2 that have one purpose, of which `first` is the first.
    fn purpose_note(&self, purpose: RowPurpose, first: Option<usize>) -> Note {
        let (narrator, wanted) = (self.working.narrator(), self.wanted_function());
        let letter = disguised(NameRole::Function(wanted), None);
        let example = first.map_or(String::new(), |row| narrator.row_label(0, row).to_string());
        match purpose {
            RowPurpose::FirstWanted => {
                let row = usize::from(wanted == 0);
                let cover = narrator.row_label(1, row);
                let sentence = format!(
                    "{example} hides a new {letter} under {cover}, which the user gets from server 2 and so can take away. Server 1 is never asked for {cover} alone, so to it both parts are new."
                );
                Note::new("Round 2, a wanted row", sentence)
                    .showing("A plus would do here. The minus can make a later row free.")
                    .reading([Cell::Row { server: 1, row }])
            }
            RowPurpose::Wanted => Note::new(
                "The other wanted rows",
                format!(
                    "Every other lone symbol of cover hides one more new {letter} in the same way, as in {example}. So each of these rows brings a wanted symbol."
                ),
            ),
            RowPurpose::Alike => Note::new(
                "Rows that make the letters alike",
                format!(
                    "So far {letter} is in every pair, and a server would notice. So the other pairs get rows too, such as {example}. They bring no {letter} now, but they are the cover for round 3."
                ),
            ),
            RowPurpose::NotSent => Note::new(
                "A row that is not sent",
                format!(
                    "{example} completes the pairs. {}",
                    narrator.reason(Moment::Restore)
                ),
            )
            .showing("Whatever is paired with b is read at one position, which is called [b]."),
        }
    }

    /// A sentence that counts a round's unsent rows, if it has any.
    pub fn unsent_rows(&self, round: usize) -> Option<Formula> {
        let layout = &self.setting().layout;
        let (rows, sent) = (layout.round(round).len(), layout.sent_in(round).len());
        let (unsent, all) = (count(rows - sent), counted(rows, "row"));
        (sent < rows)
            .then(|| format!("Not sent: {unsent} of {all}, which are mixes of the rest.").into())
    }
}
