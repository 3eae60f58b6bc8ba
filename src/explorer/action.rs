//! What can be asked of a screen, by a key or by anything else. An action carries its own data.

pub use tui_input::InputRequest as TextEdit;

use crate::engine::protocol::problem::shape::Shape;
use crate::story::SymbolPane;
use crate::story::steps::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    Up,
    Down,
    PageUp,
    PageDown,
    First,
    Last,
}

impl Motion {
    /// The index that this motion leads to from `place`, in a list of `count` items that runs from
    /// top to bottom or left to right. It stops at either end.
    pub fn apply(self, place: usize, count: usize) -> usize {
        const PAGE: usize = 8;
        let moved = match self {
            Self::Left | Self::Up => place.saturating_sub(1),
            Self::Right | Self::Down => place + 1,
            Self::PageUp => place.saturating_sub(PAGE),
            Self::PageDown => place + PAGE,
            Self::First => 0,
            Self::Last => usize::MAX,
        };
        moved.min(count.saturating_sub(1))
    }

    pub fn is_sideways(self) -> bool {
        matches!(self, Self::Left | Self::Right)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Back,
    Forward,
}

impl Direction {
    pub fn sideways(self) -> Motion {
        match self {
            Self::Back => Motion::Left,
            Self::Forward => Motion::Right,
        }
    }

    /// The index next to `place` in this direction, in a list of `count` that wraps round.
    pub fn around(self, place: usize, count: usize) -> usize {
        match self {
            Self::Back => (place + count - 1) % count,
            Self::Forward => (place + 1) % count,
        }
    }

    pub fn upright(self) -> Motion {
        match self {
            Self::Back => Motion::Up,
            Self::Forward => Motion::Down,
        }
    }
}

/// A part of the steps screen that has cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Parameters,
    Table(usize),
    SymbolPane(SymbolPane),
}

/// What can be opened from any screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Audit,
    Capacity,
    Glossary,
    Help,
    Lessons,
    Paper,
    Finder,
    /// The finder of a lesson's pages.
    Pages,
    Puzzles,
    /// The menu of built-in examples, or on the workbench the form that opens a file.
    Gallery,
    LessonFile,
    ScenarioFile,
    NewTable,
    Editor,
    Workbench,
    Save,
    Export,
}

/// An action that only the workbench handles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BenchAction {
    /// Moves the cursor to the row, or edits it if the cursor is there already.
    Point {
        table: usize,
        server: usize,
        row: usize,
    },
    /// Scrolls by one line the evidence for the verdict with this index.
    ScrollEvidence(usize, Direction),
    DeleteRow,
    DeleteTable,
    SwapLetters,
    Hint,
    Solution,
    StepThrough,
}

/// A request to a screen. The meaning of the variants up to `Cancel` depends on the context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Move(Motion),
    Adjust(Direction),
    Toggle,
    Confirm,
    /// Picks the list item with this index, from 0, or on a server the query with this number.
    Pick(usize),
    Edit(TextEdit),
    Cancel,
    /// Goes to the step with this index, from 0.
    GoTo(usize),
    /// Selects the cell, or goes to the step that wrote it if it is selected already.
    Inspect(Cell),
    Scroll(Pane, Direction),
    /// Moves by a single step, where `Move` goes by stops.
    Step(Direction),
    Phase(Direction),
    Select(Direction),
    Look(Direction),
    Zoom,
    ShowDatabase,
    /// Flips the audit's switch with this index.
    Flip(usize),
    /// Chooses the audit's candidate or message with this index. If it is chosen already, this is
    /// `Confirm`.
    Consider(usize),
    ShowSent,
    /// Names each position of the tables by the other letters of its row.
    ShowRule,
    ShowOverview,
    Predict,
    /// Shows these sizes on the capacity screen. The index picks which of N, K, D, L changes next.
    Reshape(Shape, usize),
    ShowTab(usize),
    Bench(BenchAction),
    Open(Target),
    /// `Back` undoes an edit, and `Forward` redoes it.
    UndoOrRedo(Direction),
    Reseed,
    TurnPage(Direction),
    StartAfresh,
    LeaveLesson,
    /// Makes a real server start or stop lying.
    Lie,
    ToggleMouse,
    Suspend,
    Quit,
}
