//! A worksheet: the blanks that a student fills in, with all that they depend on, and their answers.

mod part;
mod rows;
mod twin;

use self::part::{Line, Part, answer};
use super::blocks::Block;
use super::handout::{check_size, check_whole};
use crate::engine::error::{Result, refuse, require};
use crate::scenario::Session;
use crate::story::notation::formula::{Formula, phrase};
use crate::story::notation::symbols;
use crate::story::steps::topic::Phase;
use crate::story::user::story::UserStory;
use crate::story::{Story, Walkthrough};

/// The characters that the line for a student's name has room for.
const NAME_ROOM: usize = 24;

pub struct Worksheet(Vec<Part>);

impl Worksheet {
    pub fn new(session: &Session) -> Result<Self> {
        let walk: &Walkthrough = &session.walk;
        require!(
            walk.labels.readouts.is_empty(),
            Data,
            "a table's symbols have up to 19 digits, too many to work by hand; make the worksheet with no table, or a handout of this run"
        );
        if let Some(trouble) = walk.trouble() {
            refuse!(
                Servers,
                "{trouble}; allow for that with --silent and --lying"
            );
        }
        let story = walk.unnamed_story();
        check_size(story.setting(), story.length())?;
        let parts = [
            opening(story),
            chapters(story),
            rows::by_rule(story),
            rows::two_symbols(story),
            twin::parts(story),
        ];
        let worksheet = Self(parts.into_iter().flatten().collect());
        check_whole(&[worksheet.sheet(), worksheet.key()].concat())?;
        Ok(worksheet)
    }

    /// What the student gets.
    pub fn sheet(&self) -> Vec<Block> {
        let printed = |line: &Line| match line {
            Line::Given(formula)
            | Line::Asked {
                question: formula, ..
            } => formula.clone(),
        };
        let block = |part: &Part| match part {
            Part::Heading(text) => Block::Heading(text.clone()),
            Part::Words(text) => Block::Paragraph(text.clone()),
            Part::Lines(lines) => Block::SideBySide(lines.iter().map(printed).collect()),
        };
        self.0.iter().map(block).collect()
    }

    /// The worked answers, under the sheet's headings.
    pub fn key(&self) -> Vec<Block> {
        let mut blocks: Vec<Block> = Vec::new();
        for section in self.0.chunk_by(|_, next| !matches!(next, Part::Heading(_))) {
            let lines: Vec<Formula> = blanks(section).map(|(_, worked)| worked.clone()).collect();
            if let (Part::Heading(text), false) = (&section[0], lines.is_empty()) {
                blocks.extend([Block::Heading(text.clone()), Block::Formulas(lines)]);
            }
        }
        blocks
    }

    /// Each blank's column in `answers.csv`, and its answer.
    pub fn answers(&self) -> impl Iterator<Item = (String, String)> {
        blanks(&self.0).map(|(column, worked)| (column.clone(), answer(worked)))
    }
}

/// The column and the worked line of each blank in these parts.
fn blanks(parts: &[Part]) -> impl Iterator<Item = (&String, &Formula)> {
    let lines = parts.iter().flat_map(|part| match part {
        Part::Lines(lines) => &lines[..],
        _ => &[],
    });
    lines.filter_map(|line| match line {
        Line::Asked { column, worked, .. } => Some((column, worked)),
        Line::Given(_) => None,
    })
}

fn opening(story: UserStory) -> Vec<Part> {
    let (setting, names) = (story.setting(), story.working.names);
    let messages = story.walk.run.database().into_iter().flat_map(|database| {
        let line = |message: usize| {
            names
                .name(message)
                .equals(symbols(&database.message(message)))
        };
        (0..setting.shape.messages())
            .map(line)
            .map(Line::Given)
            .collect::<Vec<Line>>()
    });
    vec![
        Part::Lines(vec![Line::Given(phrase![
            "Name: ",
            Formula::Blank(NAME_ROOM)
        ])]),
        Part::Words(format!(
            "You are the user of the scheme {}. Fill in the blanks in order, as each needs only what stands above it. {}",
            setting.about().name,
            story.note(0).sentence
        )),
        Part::Lines(messages.collect()),
    ]
}

/// The scheme's own steps, with a blank for each line that follows from the earlier ones.
fn chapters(story: UserStory) -> Vec<Part> {
    let (mut parts, mut phase): (Vec<Part>, Option<Phase>) = (Vec::new(), None);
    for (topic, section) in story.timeline().chapters() {
        if phase.replace(section.phase) != Some(section.phase) {
            parts.push(Part::Heading(story.timeline().heading(section.phase)));
        }
        let own =
            (0..section.lines).map(|index| match story.line_text(topic, index, section.steps) {
                line if topic.derived => Line::asked(line.sides()[0].clone(), line, 1),
                line => Line::Given(line),
            });
        let givens = story.givens(topic).into_iter().map(Line::Given);
        parts.push(Part::Words(format!("{}: {}", topic.symbol, topic.meaning)));
        parts.push(Part::Lines(givens.chain(own).collect()));
    }
    parts
}
