//! What a handout says, whatever its format.

use super::blocks::Piece::{self, Maths, Words};
use super::blocks::{Block, column_width};
use super::pictures;
use crate::engine::error::{Result, require};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::database::Names;
use crate::engine::wording::count;
use crate::scenario::Session;
use crate::story::notation::MAX_TERMS;
use crate::story::notation::formula::Formula;
use crate::story::steps::cell::Lane;
use crate::story::steps::note::NO_DATABASE;
use crate::story::steps::topic::{Phase, SUPER_MESSAGES};
use crate::story::user::narration::catalogue::summary;
use crate::story::{Activity, Story};

const MAX_POSITIONS: usize = 64;
const MAX_ROWS: usize = 256;
/// About how many characters fit across a page.
const PAGE_WIDTH: usize = 84;
const ADVICE: &str =
    "lower N, K or the table's rows, try --scheme compact or one-shot, or use plt run --json";

/// Refuses a run that is too large to print, given the `length` of its messages. The check needs
/// no run, so a refusal comes before the servers work.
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

/// Refuses blocks in which a long sum was cut short.
pub fn check_whole(blocks: &[Block]) -> Result<()> {
    let is_cut = |block: &Block| matches!(block, Block::Formulas(lines) | Block::SideBySide(lines) if lines.iter().any(Formula::is_cut));
    require!(
        !blocks.iter().any(is_cut),
        Scheme,
        "this run is too large for paper: a sum has more than {MAX_TERMS} terms; {ADVICE}"
    );
    Ok(())
}

pub fn blocks(session: &Session) -> Result<Vec<Block>> {
    let handout = Handout {
        session,
        story: &session.walk.unnamed_story(),
        end: session.walk.timeline.last(),
    };
    check_size(handout.story.setting(), handout.length())?;
    let blocks = [
        handout.opening(),
        handout.chapters(),
        handout.query_tables(),
        handout.working(),
    ]
    .concat();
    check_whole(&blocks)?;
    Ok(blocks)
}

#[derive(Clone, Copy)]
pub(super) struct Handout<'a> {
    pub session: &'a Session,
    pub story: &'a dyn Story,
    pub end: usize,
}

/// One column of a printed table: its header, then its cells in groups of rows.
pub(super) type PrintedColumn = (Piece, Vec<Vec<Piece>>);

/// Splits `columns` into tables that fit the page, each starting with the `repeated` columns.
pub(super) fn tables(repeated: &[PrintedColumn], columns: Vec<PrintedColumn>) -> Vec<Block> {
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
    pub(super) fn length(&self) -> usize {
        self.session.walk.run.length()
    }

    pub(super) fn by_position(
        &self,
        header: Piece,
        cell: impl Fn(usize) -> Piece,
    ) -> PrintedColumn {
        (header, vec![(0..self.length()).map(cell).collect()])
    }

    pub(super) fn positions(&self) -> [PrintedColumn; 1] {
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

    /// The section on sending, the paper's Step 3, which builds nothing and so has no chapter.
    fn sending(&self) -> Vec<Block> {
        let timeline = self.story.timeline();
        let told = |step: usize| {
            [
                Block::Heading(timeline.heading(Phase::Send)),
                Block::Paragraph(self.story.note(step).sentence),
            ]
        };
        let section = timeline.find(Activity::Send.key());
        section.into_iter().flat_map(|it| told(it.start)).collect()
    }

    fn chapters(&self) -> Vec<Block> {
        let (mut blocks, mut phase): (Vec<Block>, Option<Phase>) = (Vec::new(), None);
        for (topic, section) in self.story.timeline().chapters() {
            if phase < Some(Phase::Send) && section.phase > Phase::Send {
                blocks.extend(self.sending());
            }
            if phase.replace(section.phase) != Some(section.phase) {
                blocks.push(Block::Heading(self.story.timeline().heading(section.phase)));
            }
            let lines =
                (0..section.lines).map(|line| self.story.line_text(topic, line, section.steps));
            blocks.push(Block::Paragraph(format!(
                "{}: {}",
                topic.symbol, topic.meaning
            )));
            blocks.push(Block::Formulas(lines.collect()));
            if topic == SUPER_MESSAGES {
                let (columns, _) = self.session.walk.printed_pictures();
                blocks.extend(columns.iter().flat_map(pictures::columns));
            }
        }
        blocks
    }
}
