//! What each key does on the workbench.

use std::cell::Cell;
use std::mem::{replace, swap};

use super::cursor::RowCursor;
use super::design_run::DesignRun;
use super::editor::DesignEditor;
use super::entry::{RowEntry, pasted_rows};
use super::panes::verdict::VerdictKind;
use crate::design::task::DesignTask;
use crate::design::words;
use crate::engine::error::Result;
use crate::explorer::action::{Action, BenchAction, Motion};
use crate::explorer::effect::{Effect, NO_FIELD};
use crate::explorer::keymap::Context;
use crate::explorer::message::Message;

/// Lines of evidence that one key scrolls.
const SCROLL: usize = 6;

/// What the workbench is doing, which decides where the keys go.
pub enum BenchMode {
    Browsing,
    Typing(RowEntry),
    Stepping(Box<DesignRun>),
}

pub struct WorkbenchScreen {
    pub editor: DesignEditor,
    /// The editors that were left, each with its own undo: one for each puzzle, and one for the rest.
    left: Vec<DesignEditor>,
    pub(super) mode: BenchMode,
    /// The verdict whose evidence the user chose. With `None`, the most pressing one shows.
    pub(super) pinned: Option<VerdictKind>,
    /// The first line of evidence on screen. Drawing clamps it, as only drawing knows the limit.
    pub(super) scroll: Cell<usize>,
    /// Whether the design was opened by default, from the explorer's run, and not by choice.
    pub follows_run: bool,
}

impl WorkbenchScreen {
    pub fn new(task: DesignTask) -> Self {
        Self {
            editor: DesignEditor::new(task),
            left: Vec::new(),
            mode: BenchMode::Browsing,
            pinned: None,
            scroll: Cell::new(0),
            follows_run: false,
        }
    }

    /// Opens a task. A puzzle goes on as it was left, and undo brings back a design that is replaced.
    pub fn open(&mut self, task: DesignTask) {
        let name = task.puzzle.as_ref().map(|it| &it.name);
        let is_own = |editor: &DesignEditor| editor.puzzle().map(|it| &it.name) == name;
        self.browse_again();
        (self.pinned, self.follows_run) = (None, false);
        if let Some(own) = self.left.iter_mut().find(|it| is_own(it)) {
            swap(own, &mut self.editor);
        } else if !is_own(&self.editor) {
            let other = replace(&mut self.editor, DesignEditor::new(task));
            return self.left.push(other);
        }
        let start = task.puzzle.as_ref().map(|it| &it.start);
        if start != Some(&task.file.design) {
            self.editor.open(task);
        }
    }

    /// Puts a puzzle that has been worked on back to its start. Undo brings the work back.
    pub fn restart(&mut self, task: &DesignTask) {
        let name = task.puzzle.as_ref().map(|it| &it.name);
        for editor in self.left.iter_mut().chain([&mut self.editor]) {
            if name.is_some() && editor.puzzle().map(|it| &it.name) == name {
                editor.open(task.clone());
            }
        }
    }

    /// Whether any design has unsaved changes. If so, it is now the one on the workbench.
    pub fn show_unsaved(&mut self) -> bool {
        let is_work = |editor: &&mut DesignEditor| editor.puzzle().is_none() && editor.is_unsaved();
        if !self.editor.is_unsaved()
            && let Some(design) = self.left.iter_mut().find(is_work)
        {
            swap(design, &mut self.editor);
        }
        self.editor.is_unsaved()
    }

    /// Returns to browsing, abandoning a row that is being typed or a run of the design.
    pub fn browse_again(&mut self) {
        self.mode = BenchMode::Browsing;
        self.editor.drop_preview();
    }

    pub fn design_run(&self) -> Option<&DesignRun> {
        match &self.mode {
            BenchMode::Stepping(design_run) => Some(design_run),
            _ => None,
        }
    }

    pub fn design_run_mut(&mut self) -> Option<&mut DesignRun> {
        match &mut self.mode {
            BenchMode::Stepping(design_run) => Some(design_run),
            _ => None,
        }
    }

    /// The key contexts while typing or stepping, innermost first. Only `Always` joins them.
    pub fn modal_contexts(&self) -> Option<Vec<Context>> {
        Some(match &self.mode {
            BenchMode::Browsing => return None,
            BenchMode::Typing(..) => vec![Context::RowEntry],
            BenchMode::Stepping(design_run) => design_run.contexts(),
        })
    }

    pub fn contexts(&self) -> impl Iterator<Item = Context> {
        let puzzle = self.editor.puzzle().map(|_| Context::Puzzle);
        let by_hand = (!self.editor.has_aids()).then_some(Context::ByHand);
        puzzle
            .into_iter()
            .chain(by_hand)
            .chain([Context::Workbench])
    }

    /// Whether an action is for the workbench, and not for a lesson, another screen or a pop-up.
    pub fn takes(context: Context, action: Action) -> bool {
        !matches!(
            context,
            Context::Screens | Context::Lesson | Context::Clicker
        ) && !matches!(action, Action::Open(_))
    }

    /// Whether the design is worth returning to: false for a run's tables that were only looked at.
    pub fn holds_work(&self) -> bool {
        !self.follows_run || self.editor.is_unsaved() || self.editor.draft.task.path.is_some()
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
            (BenchMode::Stepping(design_run), _) if design_run.takes(context, action) => {
                Ok(design_run.handle(context, action))
            }
            (_, Action::Cancel) => {
                self.browse_again();
                Ok(None)
            }
            (BenchMode::Stepping(design_run), _) => design_run
                .redraw(self.editor.design(), self.editor.cursor().table)
                .map(|()| Some(Effect::say("New randomness drawn."))),
            (BenchMode::Typing(entry), _) => {
                entry.handle(action, &mut self.editor).map(|goes_on| {
                    if !goes_on {
                        self.mode = BenchMode::Browsing;
                    }
                    None
                })
            }
        };
        self.conclude(outcome)
    }

    /// Turns an edit's outcome into an effect, reporting an error or that the design now passes.
    pub fn conclude(&mut self, outcome: Result<Option<Effect>>) -> Option<Effect> {
        let effect =
            outcome.unwrap_or_else(|error| Some(Effect::Say(vec![Message::error(&error)])));
        if !self.editor.has_just_passed() {
            return effect;
        }
        let puzzle = self.editor.puzzle().map(|puzzle| puzzle.name.clone());
        Some(Effect::Passed(puzzle))
    }

    /// Pastes text into the row that is being typed, or else as new rows at the cursor.
    pub fn paste(&mut self, text: &str) -> Option<Effect> {
        let outcome = match &mut self.mode {
            BenchMode::Typing(entry) => entry.paste(&pasted_rows(text), &mut self.editor),
            BenchMode::Browsing => self.editor.insert_rows(&pasted_rows(text)),
            BenchMode::Stepping(design_run) => {
                let asking = design_run.steps.asking.as_mut();
                let taken = asking.map_or(Err(NO_FIELD), |asking| asking.paste(text.trim()));
                return taken.err().map(Effect::not_pasted);
            }
        };
        self.conclude(outcome.map(|()| None))
    }

    fn browse(&mut self, action: Action) -> Result<Option<Effect>> {
        let (design, cursor) = (self.editor.design(), self.editor.cursor());
        match action {
            Action::Move(Motion::PageUp) => self.scroll.update(|line| line.saturating_sub(SCROLL)),
            Action::Move(Motion::PageDown) => self.scroll.update(|line| line + SCROLL),
            Action::Move(motion) => self.editor.place_cursor(cursor.moved(design, motion)),
            Action::Phase(way) => self.editor.place_cursor(cursor.in_next_table(design, way)),
            Action::Pick(place) => self.pinned = VerdictKind::ALL.get(place).copied(),
            Action::Select(direction) => self.pinned = Some(self.verdict_kind().next(direction)),
            Action::Confirm => self.mode = BenchMode::Typing(RowEntry::at_cursor(&self.editor)),
            Action::Edit(_) => {
                let mut entry = RowEntry::new_row(&mut self.editor);
                entry.handle(action, &mut self.editor)?;
                self.mode = BenchMode::Typing(entry);
            }
            Action::UndoOrRedo(direction) => return Ok(self.editor.travel(direction).err()),
            Action::Bench(action) => return self.work(action),
            Action::Cancel => return Ok(Some(Effect::Close)),
            _ => {}
        }
        Ok(None)
    }

    fn work(&mut self, action: BenchAction) -> Result<Option<Effect>> {
        let (cursor, editor) = (self.editor.cursor(), &mut self.editor);
        let name = words::table(editor.design(), cursor.table);
        let mut news = None;
        match action {
            BenchAction::Point { table, server, row } => {
                editor.place_cursor(RowCursor { table, server, row });
                if editor.cursor() == cursor {
                    return self.browse(Action::Confirm);
                }
            }
            BenchAction::ScrollEvidence(place, direction) => {
                self.pinned = VerdictKind::ALL.get(place).copied();
                self.scroll
                    .update(|line| direction.upright().apply(line, usize::MAX));
            }
            BenchAction::DeleteRow => editor.write_row("")?,
            BenchAction::DeleteTable => {
                editor.delete_table()?;
                news = Some(format!("Deleted a table ({name}). u brings it back."));
            }
            BenchAction::SwapLetters if !editor.has_aids() => {
                news = Some("This puzzle is done by hand, with no swapping. i gives a hint.".into())
            }
            BenchAction::SwapLetters => {
                let want = words::want(&editor.design().tables()[cursor.table].want);
                editor.swap_letters()?;
                self.pinned = None;
                news = Some(format!(
                    "The other demands now copy want {want}, with letters swapped. u undoes it."
                ));
            }

            BenchAction::Hint => {
                let hints = editor.puzzle().map_or(0, |puzzle| puzzle.hints.len());
                editor.hints += 1;
                news = (editor.hints >= hints)
                    .then(|| "There are no more hints. I shows a solution.".into());
            }
            BenchAction::Solution => {
                editor.show_solution()?;
                news = Some("This is one solution. u brings your design back.".into());
            }
            BenchAction::StepThrough => {
                let design_run = DesignRun::new(editor.design(), cursor.table)?;
                self.mode = BenchMode::Stepping(Box::new(design_run));
            }
        }
        Ok(news.map(Effect::say))
    }

    /// The verdict whose evidence shows where there is room for only one.
    pub(super) fn verdict_kind(&self) -> VerdictKind {
        self.pinned
            .unwrap_or_else(|| VerdictKind::most_pressing(&self.editor))
    }
}
