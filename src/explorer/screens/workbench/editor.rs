//! The design being edited, its verdicts and its undo history. Every edit goes through here.

use std::cell::RefCell;
use std::path::PathBuf;

use itertools::Itertools;

use super::cursor::RowCursor;
use crate::design::file::DesignFile;
use crate::design::puzzle::Puzzle;
use crate::design::row_text;
use crate::design::task::DesignTask;
use crate::engine::error::{Result, refuse, require};
use crate::engine::judge::contrast::Contrast;
use crate::engine::judge::design::{Design, QueryTable};
use crate::engine::judge::judgement::Judgement;
use crate::engine::judge::row::RowSum;
use crate::engine::judge::setup::Limit;
use crate::engine::judge::swap;
use crate::explorer::action::Direction;
use crate::explorer::effect::Effect;
use crate::explorer::undo::UndoStack;

/// The state that undo restores. Opening another design can be undone too, so it loses no work.
#[derive(Clone)]
pub struct EditorState {
    pub task: DesignTask,
    pub cursor: RowCursor,
    /// Whether the design comes from the puzzle's own solution, and so earns no pass.
    shown: bool,
}

pub struct DesignEditor {
    pub draft: EditorState,
    /// The design with the row that is being typed, as of the last time that the row was valid.
    preview: Option<Design>,
    /// The verdicts on [`Self::design`].
    pub judgement: Judgement,
    /// The design that was judged last. Judging is a search, so it is not repeated for this design.
    judged: Design,
    /// The last contrast found, keyed by the indices of its coalition and its table. Finding one is
    /// a search, and every frame asks for it.
    contrast: RefCell<Option<([usize; 2], Option<Contrast>)>>,
    /// How often a hint was asked for in this puzzle.
    pub hints: usize,
    passed: bool,
    /// The design as it was last opened or saved, for detecting unsaved changes.
    kept: DesignFile,
    history: UndoStack<EditorState>,
}

impl EditorState {
    fn new(task: DesignTask) -> Self {
        Self {
            cursor: RowCursor::at_table(task.table).within(&task.file.design),
            task,
            shown: false,
        }
    }
}

impl DesignEditor {
    pub fn new(task: DesignTask) -> Self {
        let mut editor = Self {
            hints: 0,
            passed: false,
            judgement: Judgement::of(&task.file.design),
            judged: task.file.design.clone(),
            contrast: RefCell::default(),
            kept: task.file.clone(),
            draft: EditorState::new(task),
            preview: None,
            history: UndoStack::default(),
        };
        editor.passed = editor.passes();
        editor
    }

    /// The design on screen, including the preview of a row that is being typed.
    pub fn design(&self) -> &Design {
        self.preview.as_ref().unwrap_or(&self.file().design)
    }

    pub fn file(&self) -> &DesignFile {
        &self.draft.task.file
    }

    pub fn puzzle(&self) -> Option<&Puzzle> {
        self.draft.task.puzzle.as_deref()
    }

    pub fn cursor(&self) -> RowCursor {
        self.draft.cursor
    }

    pub fn place_cursor(&mut self, cursor: RowCursor) {
        self.draft.cursor = cursor.within(&self.file().design);
    }

    /// Whether the design meets the puzzle's goal or, with no puzzle, decodes and is private.
    pub fn passes(&self) -> bool {
        match self.puzzle() {
            Some(puzzle) => puzzle.goal.unmet(self.design(), &self.judgement).is_empty(),
            None => self.judgement.is_sound(),
        }
    }

    /// Two tables that show a leak, or that there is none. They are compared at the leaking
    /// coalition nearest to the cursor's server or, if none leaks, at that server's own.
    pub fn contrast(&self) -> Option<Contrast> {
        let cursor = self.cursor();
        let coalitions = &self.judgement.coalitions;
        let distance = |&place: &usize| {
            coalitions[place]
                .iter()
                .map(|server| server.abs_diff(cursor.server))
                .min()
        };
        let nearest = self
            .judgement
            .leaking()
            .min_by_key(distance)
            .unwrap_or(self.judgement.coalition_of(cursor.server));
        let leak = self.judgement.leaks[nearest].as_ref()?;
        let (place, mut known) = ([nearest, cursor.table], self.contrast.borrow_mut());
        known.take_if(|(found_at, _)| *found_at != place);
        let find = || {
            (
                place,
                Contrast::of(self.design(), &coalitions[nearest], leak, cursor.table),
            )
        };
        known.get_or_insert_with(find).1.clone()
    }

    /// Whether letter swapping and the list of spare rows are offered. A puzzle that they would
    /// solve by themselves withholds them until it is solved.
    pub fn has_aids(&self) -> bool {
        self.puzzle().is_none_or(|puzzle| puzzle.has_aids) || self.passes()
    }

    pub fn is_unsaved(&self) -> bool {
        *self.file() != self.kept
    }

    pub fn mark_saved(&mut self, path: PathBuf) {
        (self.kept, self.draft.task.path) = (self.file().clone(), Some(path));
    }

    fn show(&mut self, preview: Option<Design>) {
        self.preview = preview;
        if *self.design() != self.judged {
            self.judged = self.design().clone();
            self.judgement = Judgement::of(&self.judged);
            self.contrast.take();
        }
    }

    fn advance(&mut self, next: EditorState) {
        self.history
            .record(std::mem::replace(&mut self.draft, next));
        self.show(None);
    }

    pub fn open(&mut self, task: DesignTask) {
        self.kept = task.file.clone();
        self.advance(EditorState::new(task));
        (self.hints, self.passed) = (0, self.passes());
    }

    pub fn replace_file(&mut self, file: DesignFile, cursor: RowCursor) {
        let mut next = self.draft.clone();
        next.cursor = cursor.within(&file.design);
        next.task.file = file;
        if next.task.file != *self.file() {
            return self.advance(next);
        }
        self.draft = next;
        self.drop_preview();
    }

    pub fn replace(&mut self, design: Design, cursor: RowCursor) {
        let title = self.file().title.clone();
        self.replace_file(DesignFile { title, design }, cursor);
    }

    /// Undoes or redoes one edit. The error is the message to show if there is none.
    pub fn travel(&mut self, direction: Direction) -> Result<(), Effect> {
        let next = self.history.next(direction)?.clone();
        self.history
            .travel(direction, std::mem::replace(&mut self.draft, next));
        self.show(None);
        Ok(())
    }

    /// The design with the cursor's row replaced by `text`. Blank text deletes the row.
    fn with_row(&self, text: &str) -> Result<Design> {
        let (design, cursor) = (&self.file().design, self.cursor());
        let row = (!text.trim().is_empty()).then(|| row_text::row(design.setup(), text));
        let row: Option<RowSum> = row
            .transpose()
            .map_err(|error| cursor.address().at_row(cursor.table, error))?;
        design.edited(|tables| {
            let list = &mut tables[cursor.table].rows[cursor.server];
            list.splice(cursor.row..list.len().min(cursor.row + 1), row);
        })
    }

    /// Previews the design with `text` as the cursor's row. Returns false if it is not a valid row.
    pub fn preview_row(&mut self, text: &str) -> bool {
        match self.with_row(text) {
            Ok(_) if text.trim().is_empty() => self.drop_preview(),
            Ok(design) => self.show(Some(design)),
            Err(_) => return false,
        }
        true
    }

    pub fn drop_preview(&mut self) {
        if self.preview.is_some() {
            self.show(None);
        }
    }

    pub fn write_row(&mut self, text: &str) -> Result<()> {
        self.replace(self.with_row(text)?, self.cursor());
        Ok(())
    }

    /// Inserts rows before the cursor: all of them, or none if any is invalid.
    pub fn insert_rows(&mut self, texts: &[&str]) -> Result<()> {
        Limit::TABLE_ROWS.admit(texts.len())?;
        let (design, cursor) = (&self.file().design, self.cursor());
        let read = |(row, text): (usize, &&str)| {
            let place = RowCursor { row, ..cursor }.address();
            row_text::row(design.setup(), text).map_err(|error| place.at_row(cursor.table, error))
        };
        let rows: Vec<RowSum> = (cursor.row..).zip(texts).map(read).try_collect()?;
        let design = design.edited(|tables| {
            let list = &mut tables[cursor.table].rows[cursor.server];
            list.splice(cursor.row..cursor.row, rows);
        })?;
        let row = cursor.row + texts.len();
        self.replace(design, RowCursor { row, ..cursor });
        Ok(())
    }

    /// Adds a blank table for `want`, after that demand's other tables or else at the end.
    pub fn add_table(&mut self, want: Vec<usize>) -> Result<()> {
        let design = self.design();
        design.setup().check_want(&want)?;
        let table = QueryTable::blank(want.into_iter().sorted().collect(), design.setup().servers);
        let last_alike = design.tables().iter().rposition(|it| it.want == table.want);
        let place = last_alike.map_or(design.tables().len(), |last| last + 1);
        let design = design.edited(|tables| tables.insert(place, table))?;
        self.replace(design, RowCursor::at_table(place));
        Ok(())
    }

    pub fn delete_table(&mut self) -> Result<()> {
        let (design, cursor) = (self.design(), self.cursor());
        require!(
            design.tables().len() > 1,
            Data,
            "a design needs a table; add another before you delete this one"
        );
        let design = design.edited(|tables| drop(tables.remove(cursor.table)))?;
        self.replace(design, cursor);
        Ok(())
    }

    pub fn show_solution(&mut self) -> Result<()> {
        let Some(solution) = self.puzzle().and_then(|puzzle| puzzle.solution.clone()) else {
            refuse!(Data, "this puzzle comes without a solution; try the hints");
        };
        let earned = self.passes() && *self.design() == solution;
        self.replace(solution, RowCursor::default());
        self.draft.shown |= !earned;
        Ok(())
    }

    /// True once for each time that an entered edit makes the student's own design pass.
    pub fn has_just_passed(&mut self) -> bool {
        if self.preview.is_some() {
            return false;
        }
        let passes = self.passes() && !self.draft.shown;
        !std::mem::replace(&mut self.passed, passes) && passes
    }

    /// Gives the other demands copies of the tables of the cursor's demand, with letters swapped.
    /// In a puzzle, only the puzzle's own demands get them.
    pub fn swap_letters(&mut self) -> Result<()> {
        let (design, cursor) = (self.design(), self.cursor());
        let wants = match self.puzzle() {
            Some(puzzle) => puzzle.start.wants().map(<[usize]>::to_vec).collect(),
            None => swap::peers(design, cursor.table),
        };
        let derived = swap::derive(design, cursor.table, &wants)?;
        let own = &design.tables()[cursor.table];
        let table = derived.tables().iter().position(|it| it == own);
        let table = table.unwrap_or(0);
        self.replace(derived, RowCursor { table, ..cursor });
        Ok(())
    }
}
