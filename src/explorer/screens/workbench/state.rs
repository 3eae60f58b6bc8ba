//! What each key does on the workbench.

use std::cell::Cell;

use super::cursor::RowCursor;
use super::design_run::Rehearsal;
use super::editor::Desk;
use super::entry::{RowEntry, pasted_rows};
use super::panes::verdict::Inquest;
use crate::design::task::Assignment;
use crate::design::words;
use crate::error::Result;
use crate::explorer::action::{Action, BenchAction, Motion};
use crate::explorer::effect::Effect;
use crate::explorer::keymap::Context;
use crate::explorer::message::Message;

/// Lines of evidence for each press of PgUp or PgDn.
const SCROLL: usize = 6;

/// What has the keys.
pub enum BenchMode {
    Browsing,
    Typing(RowEntry),
    Rehearsing(Box<Rehearsal>),
}

pub struct WorkbenchScreen {
    pub desk: Desk,
    pub(super) mode: BenchMode,
    /// The evidence that was asked for. Without it, the screen shows what is amiss.
    pub(super) pinned: Option<Inquest>,
    /// The first line of evidence that shows. Only drawing knows where it must stop.
    pub(super) scroll: Cell<usize>,
    /// Whether it was opened on whatever run the explorer had, and not by choice.
    pub follows_run: bool,
}

impl WorkbenchScreen {
    pub fn new(assignment: Assignment) -> Self {
        Self {
            desk: Desk::new(assignment),
            mode: BenchMode::Browsing,
            pinned: None,
            scroll: Cell::new(0),
            follows_run: false,
        }
    }

    /// Undo brings back what was open before.
    pub fn open(&mut self, assignment: Assignment) {
        self.desk.open(assignment);
        (self.mode, self.pinned, self.follows_run) = (BenchMode::Browsing, None, false);
    }

    pub fn resume_or_open(&mut self, assignment: Assignment) {
        match (self.desk.puzzle(), &assignment.puzzle) {
            (Some(in_hand), Some(asked)) if in_hand.name == asked.name => {}
            _ => self.open(assignment),
        }
    }

    /// Leaves a row that is being typed, or a run.
    pub fn browse_again(&mut self) {
        self.mode = BenchMode::Browsing;
        self.desk.drop_preview();
    }

    pub fn rehearsal(&self) -> Option<&Rehearsal> {
        match &self.mode {
            BenchMode::Rehearsing(rehearsal) => Some(rehearsal),
            _ => None,
        }
    }

    pub fn rehearsal_mut(&mut self) -> Option<&mut Rehearsal> {
        match &mut self.mode {
            BenchMode::Rehearsing(rehearsal) => Some(rehearsal),
            _ => None,
        }
    }

    /// The contexts that keep every key to themselves, from the innermost out.
    pub fn modal_contexts(&self) -> Option<Vec<Context>> {
        Some(match &self.mode {
            BenchMode::Browsing => return None,
            BenchMode::Typing(..) => vec![Context::RowEntry],
            BenchMode::Rehearsing(rehearsal) => rehearsal.contexts(),
        })
    }

    pub fn contexts(&self) -> impl Iterator<Item = Context> {
        let puzzle = self.desk.puzzle().map(|_| Context::Puzzle);
        puzzle.into_iter().chain([Context::Workbench])
    }

    /// Whether an action is its own, and not for a lesson or a pop-up over it.
    pub fn takes(context: Context, action: Action) -> bool {
        !matches!(context, Context::Screens | Context::Lesson) && !matches!(action, Action::Open(_))
    }

    /// False for a run's tables that were only looked at.
    pub fn holds_work(&self) -> bool {
        !self.follows_run || self.desk.is_unsaved() || self.desk.draft.assignment.path.is_some()
    }

    pub fn handle(&mut self, context: Context, action: Action) -> Option<Effect> {
        if !matches!(
            action,
            Action::Move(Motion::PageUp | Motion::PageDown)
                | Action::Bench(BenchAction::ScrollEvidence(..))
        ) {
            self.scroll.set(0);
        }
        let outcome = match (&mut self.mode, action) {
            (BenchMode::Browsing, _) => self.browse(action),
            (BenchMode::Rehearsing(rehearsal), _) if rehearsal.takes(context, action) => {
                Ok(rehearsal.handle(context, action))
            }
            (_, Action::Cancel) => {
                self.browse_again();
                Ok(None)
            }
            (BenchMode::Rehearsing(rehearsal), _) => rehearsal
                .redraw(self.desk.design(), self.desk.cursor().table)
                .map(|()| Some(Effect::say("New randomness drawn."))),
            (BenchMode::Typing(entry), _) => entry.handle(action, &mut self.desk).map(|goes_on| {
                if !goes_on {
                    self.mode = BenchMode::Browsing;
                }
                None
            }),
        };
        self.conclude(outcome)
    }

    /// Tells of an error, or that an edit has made the design pass.
    pub fn conclude(&mut self, outcome: Result<Option<Effect>>) -> Option<Effect> {
        let effect =
            outcome.unwrap_or_else(|error| Some(Effect::Say(vec![Message::error(&error)])));
        if !self.desk.has_just_passed() {
            return effect;
        }
        let puzzle = self.desk.puzzle().map(|puzzle| puzzle.name.clone());
        Some(Effect::Passed(puzzle))
    }

    /// Into the row that is being typed, or else as new rows at the cursor.
    pub fn paste(&mut self, text: &str) -> Option<Effect> {
        let outcome = match &mut self.mode {
            BenchMode::Typing(entry) => entry.paste(&pasted_rows(text), &mut self.desk),
            BenchMode::Browsing => self.desk.insert_rows(&pasted_rows(text)),
            _ => return Some(Effect::say("Nothing was pasted: no field here takes text.")),
        };
        self.conclude(outcome.map(|()| None))
    }

    fn browse(&mut self, action: Action) -> Result<Option<Effect>> {
        let (design, cursor) = (self.desk.design(), self.desk.cursor());
        match action {
            Action::Move(Motion::PageUp) => self.scroll.update(|line| line.saturating_sub(SCROLL)),
            Action::Move(Motion::PageDown) => self.scroll.update(|line| line + SCROLL),
            Action::Move(motion) => self.desk.place_cursor(cursor.moved(design, motion)),
            Action::Phase(way) => self.desk.place_cursor(cursor.in_next_table(design, way)),
            Action::Pick(place) => self.pinned = Inquest::ALL.get(place).copied(),
            Action::Select(direction) => self.pinned = Some(self.inquest().next(direction)),
            Action::Confirm => self.mode = BenchMode::Typing(RowEntry::at_cursor(&self.desk)),
            Action::Edit(_) => {
                let mut entry = RowEntry::new_row(&mut self.desk);
                entry.handle(action, &mut self.desk)?;
                self.mode = BenchMode::Typing(entry);
            }
            Action::Travel(direction) => return Ok(self.desk.travel(direction).err()),
            Action::Bench(action) => return self.work(action),
            Action::Cancel => return Ok(Some(Effect::Close)),
            _ => {}
        }
        Ok(None)
    }

    fn work(&mut self, action: BenchAction) -> Result<Option<Effect>> {
        let (cursor, desk) = (self.desk.cursor(), &mut self.desk);
        let name = words::table(desk.design(), cursor.table);
        let mut news = None;
        match action {
            BenchAction::Point { table, server, row } => {
                desk.place_cursor(RowCursor { table, server, row });
                if desk.cursor() == cursor {
                    return self.browse(Action::Confirm);
                }
            }
            BenchAction::ScrollEvidence(place, direction) => {
                self.pinned = Inquest::ALL.get(place).copied();
                self.scroll
                    .update(|line| direction.upright().apply(line, usize::MAX));
            }
            BenchAction::DeleteRow => desk.write_row("")?,
            BenchAction::DeleteTable => {
                desk.delete_table()?;
                news = Some(format!("Deleted a table ({name}). u brings it back."));
            }
            BenchAction::SwapLetters => {
                let want = words::want(&desk.design().tables()[cursor.table].want);
                desk.swap_letters()?;
                self.pinned = None;
                news = Some(format!(
                    "The other demands now copy want {want}, with letters swapped. u undoes it."
                ));
            }

            BenchAction::Hint => {
                let hints = desk.puzzle().map_or(0, |puzzle| puzzle.hints.len());
                desk.hints += 1;
                news = (desk.hints >= hints)
                    .then(|| "There are no more hints. I shows a solution.".into());
            }
            BenchAction::Solution => {
                desk.show_solution()?;
                news = Some("This is one solution. u brings your design back.".into());
            }
            BenchAction::Rehearse => {
                let rehearsal = Rehearsal::new(desk.design(), cursor.table)?;
                self.mode = BenchMode::Rehearsing(Box::new(rehearsal));
            }
        }
        Ok(news.map(Effect::say))
    }

    /// The verdict whose evidence shows where there is room for only one.
    pub(super) fn inquest(&self) -> Inquest {
        self.pinned
            .unwrap_or_else(|| Inquest::most_pressing(&self.desk))
    }
}
