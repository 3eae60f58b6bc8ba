//! What a handout says, whatever its format.

use itertools::Itertools;

use super::blocks::Piece::{self, Maths, Words};
use super::blocks::{Block, column_width};
use super::pictures;
use super::result::ResultTable;
use crate::error::{Result, require};
use crate::protocol::exchange::setting::Setting;
use crate::protocol::problem::names::Names;
use crate::scenario::Session;
use crate::story::cell::{Cell, Lane};
use crate::story::exposure::NO_DATABASE;
use crate::story::formula::{Formula, Joint, Letter, Name};
use crate::story::narration::catalogue::summary;
use crate::story::notation::MAX_TERMS;
use crate::story::topic::{Phase, SUPER_MESSAGES};
use crate::story::{Activity, RowValue, RowView, Story};
use crate::wording::count;

const MAX_POSITIONS: usize = 64;
const MAX_ROWS: usize = 256;
/// About how many characters fit across a page.
const PAGE_WIDTH: usize = 84;
const ADVICE: &str =
    "lower N, K or the table's rows, try --scheme compact or one-shot, or use plt run --json";

/// `length` is that of the messages. It needs no run, so a refusal comes before the servers work.
pub fn check_size(setting: &Setting, length: usize) -> Result<()> {
    for (size, limit, what) in [
        (setting.block_length, MAX_POSITIONS, "symbols in a block"),
        (length, MAX_POSITIONS, "symbols in a message"),
        (setting.rows(), MAX_ROWS, "query rows"),
        (setting.shape.messages(), MAX_TERMS, "messages"),
    ] {
        require!(
            size <= limit,
            Scheme,
            "this run is too large for paper: {} {what} (the limit is {limit}); {ADVICE}",
            count(size)
        );
    }
    Ok(())
}

pub fn blocks(session: &Session, worksheet: bool) -> Result<Vec<Block>> {
    let story = session.walk.unnamed_story();
    let handout = Handout {
        session,
        story: story.as_ref(),
        end: session.walk.timeline.last(),
        blanks: worksheet,
    };
    check_size(story.setting(), handout.length())?;
    let key = Handout {
        blanks: false,
        ..handout
    };
    let (chapters, working) = (key.chapters(false), key.working());
    let is_cut = |block: &Block| matches!(block, Block::Formulas(lines) if lines.iter().any(Formula::is_cut));
    require!(
        !chapters.iter().chain(&working).any(is_cut),
        Scheme,
        "this run is too large for paper: a sum has more than {MAX_TERMS} terms; {ADVICE}"
    );
    let title = session
        .scenario
        .title
        .as_deref()
        .unwrap_or("Private linear transformation");
    if !worksheet {
        return Ok([
            vec![Block::Title(title.into())],
            key.opening(),
            chapters,
            key.query_tables(),
            working,
        ]
        .concat());
    }
    let mut blocks = vec![Block::Title(format!("{title}: worksheet"))];
    blocks.extend(
        [
            handout.opening(),
            handout.chapters(false),
            handout.query_tables(),
            handout.working(),
        ]
        .concat(),
    );
    blocks.extend([Block::NewPage, Block::Title("Answer key".into())]);
    blocks.extend(
        key.chapters(true)
            .into_iter()
            .chain(working)
            .filter(|it| !matches!(it, Block::Paragraph(_))),
    );
    Ok(blocks)
}

#[derive(Clone, Copy)]
struct Handout<'a> {
    session: &'a Session,
    story: &'a dyn Story,
    end: usize,
    blanks: bool,
}

/// A table's header, then its cells in groups of rows.
type PrintedColumn = (Piece, Vec<Vec<Piece>>);

/// As many tables as it takes to fit the page, each starting with the `repeated` columns.
fn tables(repeated: &[PrintedColumn], columns: Vec<PrintedColumn>) -> Vec<Block> {
    let width =
        |(header, groups): &PrintedColumn| column_width(groups.iter().flatten().chain([header]));
    let mut pages: Vec<Vec<PrintedColumn>> = Vec::new();
    for column in columns {
        match pages.last_mut() {
            Some(page) if page.iter().chain([&column]).map(width).sum::<usize>() <= PAGE_WIDTH => {
                page.push(column)
            }
            _ => pages.push([repeated, &[column]].concat()),
        }
    }
    let table = |page: Vec<PrintedColumn>| {
        let row = |group: usize, row: usize| {
            page.iter()
                .map(|(_, groups)| groups[group][row].clone())
                .collect()
        };
        let groups = page[0]
            .1
            .iter()
            .enumerate()
            .map(|(group, rows)| (0..rows.len()).map(|it| row(group, it)).collect());
        Block::Table {
            groups: groups.collect(),
            header: page.iter().map(|(header, _)| header.clone()).collect(),
        }
    };
    pages.into_iter().map(table).collect()
}

impl Handout<'_> {
    fn length(&self) -> usize {
        self.session.walk.run.length()
    }

    fn by_position(&self, header: Piece, cell: impl Fn(usize) -> Piece) -> PrintedColumn {
        (header, vec![(0..self.length()).map(cell).collect()])
    }

    fn positions(&self) -> [PrintedColumn; 1] {
        [self.by_position(Words("position".into()), |position| {
            Maths((position + 1).into())
        })]
    }

    fn opening(&self) -> Vec<Block> {
        let (setting, names) = (self.story.setting(), &self.session.walk.labels.names.0);
        let mut blocks = vec![
            Block::Paragraph(format!(
                "Scheme: {}. {}",
                setting.about().name,
                summary(setting.about())
            )),
            Block::Paragraph(self.session.walk.privacy().join(" ")),
            Block::Heading("The database".into()),
            Block::Paragraph(self.story.note(0).sentence),
        ];
        let message = |message: usize| Maths(Names::default().name(message));
        if !names.is_empty() {
            let rows = names
                .iter()
                .enumerate()
                .map(|(index, name)| vec![message(index), Words(name.clone())]);
            blocks.push(Block::Table {
                header: vec![Words("message".into()), Words("name".into())],
                groups: vec![rows.collect()],
            });
        }
        if self.session.walk.run.database().is_none() {
            blocks.push(Block::Paragraph(NO_DATABASE.into()));
            return blocks;
        }
        let symbol = |index: usize, at: usize| {
            Maths(Formula::Figure(
                self.story
                    .symbol(0, Lane::Message(index), at)
                    .unwrap_or_default(),
            ))
        };
        let columns = (0..setting.shape.messages())
            .map(|index| self.by_position(message(index), |at| symbol(index, at)));
        blocks.extend(tables(&self.positions(), columns.collect()));
        blocks
    }

    fn chapters(&self, only_derived: bool) -> Vec<Block> {
        let (mut blocks, mut phase): (Vec<Block>, Option<Phase>) = (Vec::new(), None);
        for (topic, section) in self
            .story
            .timeline()
            .chapters()
            .filter(|(topic, _)| topic.derived || !only_derived)
        {
            if phase.replace(section.phase) != Some(section.phase) {
                blocks.push(Block::Heading(self.story.timeline().heading(section.phase)));
            }
            let lines =
                (0..section.lines).map(|line| self.story.line_text(topic, line, section.steps));
            blocks.push(Block::Paragraph(format!(
                "{}: {}",
                topic.symbol, topic.meaning
            )));
            blocks.push(Block::Formulas(
                lines
                    .map(|line| {
                        if topic.derived {
                            self.blanked(line, false)
                        } else {
                            line
                        }
                    })
                    .collect(),
            ));
            if topic == SUPER_MESSAGES && !self.blanks {
                blocks.extend(
                    self.session
                        .walk
                        .printed_pictures()
                        .0
                        .iter()
                        .flat_map(pictures::columns),
                );
            }
        }
        blocks
    }

    /// On a worksheet, an equation's left side, perhaps its formula, and a blank.
    fn blanked(&self, equation: Formula, keep_formula: bool) -> Formula {
        if !self.blanks {
            return equation;
        }
        let sides = equation.sides();
        let formula = sides.get(1).filter(|side| keep_formula && side.has_names());
        Formula::Equation(
            [&sides[0]]
                .into_iter()
                .chain(formula)
                .cloned()
                .chain([Formula::Blank])
                .collect(),
            None,
        )
    }

    /// A cell for each row of a server's table, in rounds.
    fn by_round(&self, server: usize, cell: impl Fn(usize, &RowView) -> Piece) -> Vec<Vec<Piece>> {
        let rows = (0..self.story.row_count(self.end, server))
            .map(|index| (index, self.story.row(self.end, server, index)));
        let rounds = rows.chunk_by(|(_, row)| row.round);
        rounds
            .into_iter()
            .map(|(_, rows)| rows.map(|(index, row)| cell(index, &row)).collect())
            .collect()
    }

    /// Set like the paper's Table I: a column for each server, and a first round of single symbols on one line.
    fn query_tables(&self) -> Vec<Block> {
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
                rounds[0] = vec![Maths(Formula::Joined(Joint::Commas, first_round))];
            }
            (Words(format!("S{}", server + 1)), rounds)
        };
        let mut blocks = vec![
            Block::Heading("The query tables".into()),
            Block::Paragraph(
                "These are in the user's secret notation, round by round. No server sees them in this form.".into(),
            ),
        ];
        blocks.extend(tables(&[], asked.clone().map(column).collect()));
        let rows = asked.cartesian_product(0..story.row_count(self.end, 0));
        let details: Vec<Formula> = rows
            .flat_map(|(server, row)| story.row_details(server, row))
            .unique()
            .collect();
        blocks.extend((!details.is_empty()).then_some(Block::Formulas(details)));
        blocks
    }

    fn answers(&self, server: usize) -> Vec<Block> {
        let label = self.by_round(server, |_, row| Maths(row.label.clone()));
        let sent = self.by_round(server, |index, _| {
            self.story
                .sent_form(server, index)
                .map_or(Words("not sent".into()), Maths)
        });
        let answer = self.by_round(server, |_, row| match row.value {
            // With no database, a reader cannot work an answer out.
            RowValue::Answer(_) if self.blanks && self.session.walk.run.database().is_some() => {
                Maths(Formula::Blank)
            }
            RowValue::Answer(symbol) => Maths(symbol.into()),
            _ => Words(String::new()),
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
        tables(&repeated, vec![(Words("answer".into()), answer)])
    }

    /// Everything from the answers on.
    fn working(&self) -> Vec<Block> {
        let mut blocks = vec![Block::Heading("Answers".into())];
        blocks.extend(
            (0..self.story.setting().asked_servers()).flat_map(|server| self.answers(server)),
        );
        for section in self.story.timeline().sections() {
            let heading = match section.activity {
                Activity::Restore => "The rows not sent",
                Activity::Decode => "Decoding",
                Activity::Assemble => "The result",
                Activity::Solve => "The wanted messages",
                Activity::Rate => "The rate",
                _ => continue,
            };
            let notes =
                (section.start..section.start + section.steps).map(|step| self.story.note(step));
            let lines = notes
                .filter_map(|note| note.arithmetic.into_iter().next())
                .map(|line| self.blanked(line, true));
            blocks.extend([
                Block::Heading(heading.into()),
                Block::Formulas(lines.collect()),
            ]);
        }
        if !self.blanks {
            let rate = self.story.timeline().find(Activity::Rate.key());
            blocks.extend(
                rate.map(|section| Block::Paragraph(self.story.note(section.start).sentence)),
            );
            let traffic = self
                .session
                .walk
                .links
                .as_ref()
                .map(|links| links.traffic().summary());
            blocks.extend(traffic.map(|it| Block::Paragraph(format!("On the network: {it}."))));
            blocks.extend(pictures::ladder(&self.session.walk.printed_pictures().1));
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
        }
        blocks
    }
}
