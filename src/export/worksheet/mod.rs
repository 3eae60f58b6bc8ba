//! The exercises of a worksheet, in order.

mod blank;
mod draft;
mod rows;
mod twin;

pub use self::blank::Blank;
use self::blank::Rooms;
pub use self::draft::Worksheet;
use super::handout::{check_size, check_whole};
use crate::engine::error::{Result, refuse, require};
use crate::story::notation::formula::{Formula, phrase};
use crate::story::notation::symbols;
use crate::story::steps::topic::{FUNCTIONS, Phase, SUPER_MESSAGES, Topic};
use crate::story::user::story::UserStory;
use crate::story::{Activity, Story, Walkthrough};

/// The characters that the line for a student's name has room for.
const NAME_ROOM: usize = 24;
/// The scheme's own steps whose last line rests on all the work before it.
const BOXED: [Topic; 2] = [SUPER_MESSAGES, FUNCTIONS];

impl Worksheet {
    pub fn new(walk: &Walkthrough) -> Result<Self> {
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
        let (story, mut worksheet) = (
            walk.unnamed_story(),
            Self::empty(Rooms::of(walk.run.user())),
        );
        check_size(story.setting(), story.length())?;
        worksheet.opening(story);
        worksheet.chapters(story);
        worksheet.rule(story);
        worksheet.two_symbols(story);
        if walk.run.lying.is_empty() {
            worksheet.twin(story);
        }
        check_whole(&worksheet.sheet)?;
        check_whole(&worksheet.working)?;
        Ok(worksheet)
    }

    fn opening(&mut self, story: UserStory) {
        self.give(phrase!["Name: ", Formula::Blank(NAME_ROOM)]);
        self.say(format!(
            "You are the user of the scheme {}. Fill in the blanks in order, as each needs only what stands above it. Those in a box are marked first. {}",
            story.setting().about().name,
            story.note(0).sentence
        ));
        if let Some(database) = story.walk.run.database() {
            for message in 0..story.setting().shape.messages() {
                let name = story.working.names.name(message);
                self.give(name.equals(symbols(&database.message(message))));
            }
        }
    }

    /// The scheme's own steps, with a blank for each line that follows from the earlier ones.
    fn chapters(&mut self, story: UserStory) {
        let mut phase: Option<Phase> = None;
        for (topic, section) in story.timeline().chapters() {
            if phase < Some(Phase::Send)
                && section.phase > Phase::Send
                && let Some(step) = story.timeline().step(Activity::Send, 0)
            {
                self.heading(&story.timeline().heading(Phase::Send));
                self.say(story.note(step).sentence);
            }
            if phase.replace(section.phase) != Some(section.phase) {
                self.heading(&story.timeline().heading(section.phase));
            }
            self.say(format!("{}: {}", topic.symbol, topic.meaning));
            for given in story.working.narrator().givens(topic) {
                self.give(given);
            }
            for index in 0..section.lines {
                match story.line_text(topic, index, section.steps) {
                    line if topic.derived => {
                        let is_boxed = BOXED.contains(&topic) && index + 1 == section.lines;
                        self.ask(Blank::by_name(line).boxed_if(is_boxed))
                    }
                    line => self.give(line),
                }
            }
        }
    }

    fn rule(&mut self, story: UserStory) {
        if let Some(exercise) = story.working.narrator().rule_exercise() {
            self.heading("Rows by the rule");
            self.say(exercise.rule);
            exercise.positions.into_iter().for_each(|it| self.give(it));
            self.new_line();
            let (count, room) = (exercise.rows.len(), self.rooms.row(1));
            for (number, row) in (1..).zip(exercise.rows) {
                self.ask(
                    Blank::by_name(row)
                        .with_room(room)
                        .boxed_if(number == count),
                );
            }
        }
    }
}
