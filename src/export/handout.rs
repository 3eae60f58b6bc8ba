//! What a handout says, whatever its format.

use super::blocks::Block;
use super::blocks::Piece::{Maths, Words};
use super::columns::{PrintedColumn, column, tables};
use super::pictures;
use super::result::ResultTable;
use crate::engine::error::{Result, require};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::wording::count;
use crate::story::notation::MAX_TERMS;
use crate::story::notation::formula::Formula;
use crate::story::steps::note::NO_DATABASE;
use crate::story::steps::topic::{Phase, SUPER_MESSAGES};
use crate::story::user::narration::catalogue::summary;
use crate::story::user::story::UserStory;
use crate::story::{Activity, Story, Walkthrough};

const MAX_POSITIONS: usize = 64;
const MAX_ROWS: usize = 256;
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

pub fn blocks(walk: &Walkthrough) -> Result<Vec<Block>> {
    let (story, blocks) = (walk.unnamed_story(), Vec::new());
    check_size(story.setting(), story.length())?;
    let mut handout = Handout { story, blocks };
    handout.opening();
    handout.chapters();
    handout.query_tables();
    handout.working();
    handout.check();
    check_whole(&handout.blocks)?;
    Ok(handout.blocks)
}

/// A handout that is being written, from the top down.
pub(super) struct Handout<'a> {
    pub story: UserStory<'a>,
    pub blocks: Vec<Block>,
}

fn positions(length: usize) -> PrintedColumn {
    let number = |position: usize| Maths((position + 1).into());
    column(Words("position".into()), length, number)
}

impl Handout<'_> {
    pub(super) fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub(super) fn say(&mut self, words: impl Into<String>) {
        self.blocks.push(Block::Paragraph(words.into()));
    }

    fn opening(&mut self) {
        let (story, about) = (self.story, self.story.setting().about());
        self.say(format!("Scheme: {}. {}", about.name, summary(about)));
        self.say(story.walk.privacy().join(" "));
        self.heading("The database");
        self.say(story.note(0).sentence);
        let message = |message: usize| Maths(story.working.names.name(message));
        let names = &story.walk.labels.names.0;
        if !names.is_empty() {
            let row = |index: usize| vec![message(index), Words(names[index].clone())];
            self.blocks.push(Block::Table {
                header: vec![Words("message".into()), Words("name".into())],
                groups: vec![(0..names.len()).map(row).collect()],
            });
        }
        if story.walk.run.database().is_none() {
            return self.say(NO_DATABASE);
        }
        let symbols = |index: usize| {
            let symbol = |at: usize| Maths(story.server(0).database_symbol(index, at));
            column(message(index), story.length(), symbol)
        };
        let columns = (0..story.setting().shape.messages()).map(symbols).collect();
        self.blocks
            .extend(tables(&[positions(story.length())], columns));
    }

    /// The scheme's own steps, and the paper's Step 3, which sends and so builds no lines.
    fn chapters(&mut self) {
        let (story, mut phase): (UserStory, Option<Phase>) = (self.story, None);
        for section in story.timeline().sections() {
            let topic = match section.activity {
                Activity::Chapter(topic) => Some(topic),
                Activity::Send => None,
                _ => continue,
            };
            if phase.replace(section.phase) != Some(section.phase) {
                self.heading(story.timeline().heading(section.phase));
            }
            let Some(topic) = topic else {
                self.say(story.note(section.start).sentence);
                continue;
            };
            self.say(format!("{}: {}", topic.symbol, topic.meaning));
            let line = |line: usize| story.line_text(topic, line, section.steps);
            self.blocks
                .push(Block::Formulas((0..section.lines).map(line).collect()));
            if topic == SUPER_MESSAGES && story.setting().draws_vectors() {
                let (narrator, names) = (story.working.narrator(), story.working.names);
                let order = match story.setting().grs_step {
                    true => " The messages in W come first.",
                    false => "",
                };
                let grid = narrator.picture(topic, section.steps - 1, names);
                self.blocks
                    .extend(grid.iter().flat_map(|grid| pictures::columns(grid, order)));
            }
        }
    }

    fn check(&mut self) {
        let (story, result) = (self.story, ResultTable(self.story.walk));
        self.heading("The check");
        self.say(story.check_note(0, 0).sentence);
        let values = |(index, header): (usize, String)| {
            column(Words(header), result.length(), |row| {
                match result.cell(index, row) {
                    Some(value) => Maths(Formula::Figure(value)),
                    None => Words("NA".into()),
                }
            })
        };
        let first = match story.walk.labels.limbs() {
            1 => positions(story.length()),
            limbs => column(Words("positions".into()), result.length(), |row| {
                Words(format!("{} to {}", row * limbs + 1, (row + 1) * limbs))
            }),
        };
        let columns = result.headers().into_iter().enumerate().map(values);
        self.blocks.extend(tables(&[first], columns.collect()));
    }
}
