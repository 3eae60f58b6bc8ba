//! A handout's queries, answers and decoding.

use itertools::Itertools;

use super::blocks::Block;
use super::blocks::Piece::{self, Maths, Words};
use super::handout::{Handout, PrintedColumn, tables};
use super::pictures;
use super::result::ResultTable;
use crate::story::notation::formula::{Formula, Letter, Name, Separator};
use crate::story::steps::cell::{Cell, Lane};
use crate::story::{Activity, RowValue, RowView};

impl Handout<'_> {
    /// A cell for each row of a server's table, grouped by round.
    fn by_round(&self, server: usize, cell: impl Fn(usize, &RowView) -> Piece) -> Vec<Vec<Piece>> {
        let rows = (0..self.story.row_count(self.end, server))
            .map(|index| (index, self.story.row(self.end, server, index)));
        let rounds = rows.chunk_by(|(_, row)| row.round);
        rounds
            .into_iter()
            .map(|(_, rows)| rows.map(|(index, row)| cell(index, &row)).collect())
            .collect()
    }

    /// The query tables, set like the paper's Table I: a column for each server, and a first round
    /// of single symbols on one line.
    pub(super) fn query_tables(&self) -> Vec<Block> {
        let (story, asked) = (self.story, 0..self.story.setting().asked_servers());
        let is_single = |label: &Formula| {
            matches!(
                label,
                Formula::Name(Name {
                    letter: Letter::Plain(_),
                    ..
                })
            )
        };
        let column = |server: usize| {
            let rows = (0..story.row_count(self.end, server))
                .map(|index| story.row(self.end, server, index));
            let first_round: Vec<Formula> = rows
                .take_while(|row| row.round == 0)
                .map(|row| row.label)
                .collect();
            let mut rounds = self.by_round(server, |_, row| Maths(row.label.clone()));
            if first_round.len() <= 8 && first_round.iter().all(is_single) {
                rounds[0] = vec![Maths(Formula::Joined(Separator::Commas, first_round))];
            }
            (Words(format!("S{}", server + 1)), rounds)
        };
        let mut blocks = vec![
            Block::Heading("The query tables".into()),
            Block::Paragraph(
                "These are in the user's secret notation, round by round. No server sees them in this form.".into(),
            ),
        ];
        blocks.extend(tables(&[], asked.map(column).collect()));
        blocks
    }

    pub(super) fn answers(&self, server: usize) -> Vec<Block> {
        let label = self.by_round(server, |_, row| Maths(row.label.clone()));
        let sent = self.by_round(server, |index, _| {
            self.story
                .sent_form(server, index)
                .map_or(Words("not sent".into()), Maths)
        });
        // Show the answers as they arrived, before any repair.
        let answered = self
            .story
            .timeline()
            .step(Activity::Repair, 0)
            .map_or(self.end, |step| step - 1);
        let answer = self.by_round(server, |index, _| {
            match self.story.row(answered, server, index).value {
                RowValue::Lost => Words("silent".into()),
                RowValue::Answer(symbol) => Maths(symbol.into()),
                _ => Words(String::new()),
            }
        });
        let number = self.by_round(server, |index, _| Maths((index + 1).into()));
        let mut repeated = vec![
            (Words(format!("S{}", server + 1)), number),
            (Words("row".into()), label),
        ];
        // Long vectors are cut short in a row; the lines above give them whole.
        if !sent
            .iter()
            .flatten()
            .any(|cell| matches!(cell, Maths(form) if form.is_cut()))
        {
            repeated.push((Words("as sent".into()), sent));
        }
        // One w stands for another vector at each server, so its definition goes with that server.
        let rows = 0..self.story.row_count(self.end, server);
        let details: Vec<Formula> = rows
            .flat_map(|row| self.story.row_details(server, row))
            .unique()
            .collect();
        let details = [
            Block::Paragraph(format!("At server {}:", server + 1)),
            Block::Formulas(details.clone()),
        ]
        .into_iter()
        .filter(|_| !details.is_empty());
        details
            .chain(tables(&repeated, vec![(Words("answer".into()), answer)]))
            .collect()
    }

    /// The part of the handout from the servers' answers to the end.
    pub(super) fn working(&self) -> Vec<Block> {
        let mut blocks = vec![Block::Heading("Answers".into())];
        blocks.extend(
            (0..self.story.setting().asked_servers()).flat_map(|server| self.answers(server)),
        );
        for section in self.story.timeline().sections() {
            let heading = match section.activity {
                Activity::Repair => "The repair",
                Activity::Restore => "The rows not sent",
                Activity::Decode => "Decoding",
                Activity::Assemble => "The result",
                Activity::Solve => "The wanted messages",
                Activity::Rate => "The rate",
                _ => continue,
            };
            let notes =
                (section.start..section.start + section.steps).map(|step| self.story.note(step));
            let lines = notes.filter_map(|note| note.arithmetic.into_iter().next());
            blocks.extend([
                Block::Heading(heading.into()),
                Block::Formulas(lines.collect()),
            ]);
        }
        let rate = self.story.timeline().find(Activity::Rate.key());
        blocks
            .extend(rate.map(|section| Block::Paragraph(self.story.note(section.start).sentence)));
        let traffic = self
            .session
            .walk
            .links
            .as_ref()
            .map(|links| links.traffic().summary());
        blocks.extend(traffic.map(|it| Block::Paragraph(format!("On the network: {it}."))));
        blocks.extend(pictures::rate_bars(&self.session.walk.printed_pictures().1));
        blocks.push(Block::Heading("The check".into()));
        blocks.push(Block::Paragraph(
            self.story
                .inspect(
                    self.end,
                    Cell::Symbol {
                        lane: Lane::Direct(0),
                        column: 0,
                    },
                )
                .sentence,
        ));
        let result = ResultTable(&self.session.walk);
        let cell = |column: usize, at: usize| {
            result
                .cell(column, at)
                .map_or(Words("NA".into()), |value| Maths(Formula::Figure(value)))
        };
        let by_row = |header: String, cell: &dyn Fn(usize) -> Piece| -> PrintedColumn {
            (
                Words(header),
                vec![(0..result.length()).map(cell).collect()],
            )
        };
        let columns = result.headers().into_iter().enumerate();
        let columns = columns.map(|(column, header)| by_row(header, &|row| cell(column, row)));
        let first = match self.session.walk.labels.limbs() {
            1 => self.positions(),
            limbs => [by_row("positions".into(), &|row| {
                Words(format!("{} to {}", row * limbs + 1, (row + 1) * limbs))
            })],
        };
        blocks.extend(tables(&first, columns.collect()));
        blocks
    }
}
