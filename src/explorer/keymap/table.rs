//! The table of every key binding.

use super::binding::HintPriority::{Awaited, Common, Essential, Local, Spare};
use super::binding::Trigger::{AnyOf, Held, Numbered, Press, Typing};
use super::binding::{Binding, Context, Triggers, bind};
use crate::explorer::action::Action::*;
use crate::explorer::action::{BenchAction, Direction, Motion, Target, TextEdit};
use crate::explorer::input::Key::{self, Char};
use crate::explorer::input::Modifier::{Alt, Control};

const SIDEWAYS: Triggers = &[
    Press(Key::Left, Move(Motion::Left)),
    Press(Key::Right, Move(Motion::Right)),
    AnyOf("h", Move(Motion::Left)),
    AnyOf("l", Move(Motion::Right)),
];
const UPRIGHT: Triggers = &[
    Press(Key::Up, Move(Motion::Up)),
    Press(Key::Down, Move(Motion::Down)),
    AnyOf("k", Move(Motion::Up)),
    AnyOf("j", Move(Motion::Down)),
];
/// ↑ and ↓ without k and j, for contexts in which letters are typed.
const UP_DOWN: Triggers = UPRIGHT.split_at(2).0;
const PAGES: Triggers = &[
    Press(Key::PageUp, Move(Motion::PageUp)),
    Press(Key::PageDown, Move(Motion::PageDown)),
];
const ENDS: Triggers = &[
    Press(Key::Home, Move(Motion::First)),
    Press(Key::End, Move(Motion::Last)),
];
const PLUS_MINUS: Triggers = &[
    AnyOf("+=", Adjust(Direction::Forward)),
    AnyOf("-_", Adjust(Direction::Back)),
];
const TABS: Triggers = &[
    Press(Key::Tab, Select(Direction::Forward)),
    Press(Key::BackTab, Select(Direction::Back)),
];
const ENTER: Triggers = &[Press(Key::Enter, Confirm)];
const ESCAPE: Triggers = &[Press(Key::Esc, Cancel)];
const SPACE: Triggers = &[AnyOf(" ", Toggle)];
const QUIT: Triggers = &[AnyOf("q", Quit)];
const MOUSE: Triggers = &[AnyOf("M", ToggleMouse)];
const DIGITS: Triggers = &[
    Typing(|typed| typed.is_ascii_digit()),
    Press(Key::Backspace, Edit(TextEdit::DeletePrevChar)),
];
const EDITING: Triggers = &[
    Held(Control, Char('u'), Edit(TextEdit::DeleteLine)),
    Press(Key::Backspace, Edit(TextEdit::DeletePrevChar)),
    Held(Control, Char('h'), Edit(TextEdit::DeletePrevChar)),
    Press(Key::Delete, Edit(TextEdit::DeleteNextChar)),
    Press(Key::Left, Edit(TextEdit::GoToPrevChar)),
    Held(Control, Char('b'), Edit(TextEdit::GoToPrevChar)),
    Press(Key::Right, Edit(TextEdit::GoToNextChar)),
    Held(Control, Char('f'), Edit(TextEdit::GoToNextChar)),
    Held(Control, Key::Left, Edit(TextEdit::GoToPrevWord)),
    Held(Control, Key::Right, Edit(TextEdit::GoToNextWord)),
    Held(Alt, Key::Left, Edit(TextEdit::GoToPrevWord)),
    Held(Alt, Key::Right, Edit(TextEdit::GoToNextWord)),
    Held(Control, Char('w'), Edit(TextEdit::DeletePrevWord)),
    Held(Alt, Key::Backspace, Edit(TextEdit::DeletePrevWord)),
    Held(Control, Key::Delete, Edit(TextEdit::DeleteNextWord)),
    Held(Control, Char('k'), Edit(TextEdit::DeleteTillEnd)),
    Held(Control, Char('y'), Edit(TextEdit::Yank)),
    Press(Key::Home, Edit(TextEdit::GoToStart)),
    Held(Control, Char('a'), Edit(TextEdit::GoToStart)),
    Press(Key::End, Edit(TextEdit::GoToEnd)),
    Held(Control, Char('e'), Edit(TextEdit::GoToEnd)),
    Typing(|_| true),
];

/// Whether a key opens an empty field as the start of a number. No command has a key outside ASCII.
fn starts_a_number(typed: char) -> bool {
    typed.is_ascii_digit() || "+-(".contains(typed) || !typed.is_ascii()
}

#[rustfmt::skip]
pub const BINDINGS: &[Binding] = {
    use Context::*;
    use Direction::{Back, Forward};
    &[
        bind(Steps, SIDEWAYS, "←/→").hint(Common, "move").help("go by stops (or h and l)"),
        bind(Steps, &[AnyOf("<,", Step(Back)), AnyOf(">.", Step(Forward))], "</>").hint_within(SingleSteps, Common, "single steps").help("go by single steps"),
        bind(Steps, &[AnyOf("[", Phase(Back)), AnyOf("]", Phase(Forward))], "[/]").hint(Spare, "phase").help("jump by phase"),
        bind(Steps, PAGES, "PgUp/PgDn").help("go by stops, for a clicker"),
        bind(Steps, ENDS, "Home/End").help("go to the start or the end"),
        bind(Steps, SPACE, "space").hint(Common, "play").help("play or pause"),
        bind(Steps, PLUS_MINUS, "+/-").help("play faster or slower"),
        bind(Steps, &[AnyOf("v", Look(Forward)), AnyOf("V", Look(Back))], "v").hint(Common, "as server").help("look as each server"),
        bind(Steps, TABS, "Tab").hint(Spare, "select").help("select a cell, to trace it"),
        bind(Steps, UPRIGHT, "↑/↓"),
        bind(Steps, &[AnyOf("i", ShowOverview)], "i").hint(Spare, "overview").help("who knows what"),
        bind(Steps, &[AnyOf("z", Zoom)], "z").hint(Spare, "zoom").help("zoom a pane"),
        bind(Steps, &[AnyOf("b", ShowDatabase)], "b").hint(Spare, "database").help("show the database"),
        bind(Steps, &[AnyOf("s", ShowSent)], "s").hint(Spare, "as sent").help("show rows as they are sent"),
        bind(Steps, &[AnyOf("t", ShowRule)], "t").hint(Spare, "rule").help("name positions by the rule"),
        bind(Steps, &[AnyOf("p", Predict)], "p").hint(Spare, "predict").help("predict each value first"),
        bind(Steps, ESCAPE, "Esc"),

        bind(Faults, &[Numbered], "1-9").hint(Spare, "break").help("silence it, then make it lie"),
        bind(Faults, &[AnyOf("C", Confirm)], "C").help("cure that with spare servers"),

        bind(Selection, UPRIGHT, "↑/↓").hint(Local, "select").help("move the selection"),
        bind(Selection, ENTER, "Enter").hint(Local, "go to its step").help("go to the step that wrote it"),
        bind(Selection, ESCAPE, "Esc").hint(Local, "drop").help("drop the selection"),

        bind(Cursor, SIDEWAYS, "←/→").hint(Local, "move").help("move it sideways"),
        bind(Cursor, PAGES, ""),
        bind(Cursor, ENDS, ""),

        bind(Screens, &[AnyOf("m", Open(Target::Lessons))], "m").hint(Common, "lessons").help("the menu of lessons"),
        bind(Screens, &[AnyOf("P", Open(Target::Paper))], "P").help("a map of the paper"),
        bind(Screens, &[AnyOf("e", Open(Target::Editor))], "e").hint(Common, "edit").help("edit the run"),
        bind(Screens, &[AnyOf("a", Open(Target::Audit))], "a").hint(Spare, "audit").help("audit what a server learns"),
        bind(Screens, &[AnyOf("c", Open(Target::Capacity))], "c").hint(Spare, "capacity").help("bounds and rates"),
        bind(Screens, &[AnyOf("d", Open(Target::Workbench))], "d").hint(Spare, "design").help("the workbench and puzzles"),
        bind(Screens, &[AnyOf("g", Open(Target::Glossary))], "g").hint(Spare, "glossary").help("glossary"),
        bind(Screens, &[AnyOf(":", Open(Target::Finder))], ":").hint(Spare, "go to").help("go to a step by name"),
        bind(Screens, &[AnyOf("o", Open(Target::Gallery))], "o").hint(Spare, "open").help("open an example or a file"),
        bind(Screens, &[AnyOf("u", UndoOrRedo(Back))], "u").hint(Spare, "undo").help("undo (U redoes)"),
        bind(Screens, &[AnyOf("U", UndoOrRedo(Forward)), Held(Control, Char('r'), UndoOrRedo(Forward))], "U"),
        bind(Screens, &[AnyOf("r", Reseed)], "r").help("draw new randomness"),
        bind(Screens, &[AnyOf("w", Open(Target::Save))], "w").help("save the scenario"),
        bind(Screens, &[AnyOf("x", Open(Target::Export))], "x").help("export a handout or result"),
        bind(Screens, MOUSE, "M").help("mouse off, to select text"),
        bind(Screens, &[AnyOf("?", Open(Target::Help))], "?").hint(Essential, "help"),
        bind(Screens, QUIT, "q").hint(Essential, "quit").help("quit"),

        bind(Audit, SIDEWAYS, "←/→").hint(Local, "switch").help("choose a switch"),
        bind(Audit, SPACE, "space").hint(Local, "flip").help("flip it"),
        bind(Audit, &[Numbered], "1-9").help("add or remove that server"),
        bind(Audit, UPRIGHT, "↑/↓").hint(Local, "W").help("choose a candidate W"),
        bind(Audit, PAGES, ""),
        bind(Audit, ENDS, ""),
        bind(Audit, ENTER, "Enter").hint(Local, "its secrets").help("show that W's secrets"),
        bind(Audit, TABS, "Tab").help("each message's chance"),
        bind(Audit, ESCAPE, "Esc").hint(Local, "back").help("back to the steps"),

        bind(Members, UPRIGHT, "↑/↓").hint(Local, "message").help("choose a message"),
        bind(Members, ENTER, "Enter").hint(Local, "known in W").help("take it as known in W"),
        bind(Members, TABS, "Tab").hint(Local, "by set").help("back to the sets"),

        bind(Witness, UPRIGHT, "↑/↓").hint(Local, "scroll"),
        bind(Witness, PAGES, "PgUp/PgDn").hint(Local, "page"),
        bind(Witness, ENDS, ""),
        bind(Witness, ESCAPE, "Esc").hint(Local, "back"),

        bind(Capacity, SIDEWAYS, "←/→").hint(Local, "axis").help("choose the size and axis"),
        bind(Capacity, PLUS_MINUS, "+/-").hint(Local, "set").help("change it by one"),
        bind(Capacity, PAGES, "PgUp/PgDn").help("double or halve it"),
        bind(Capacity, DIGITS, "0-9").help("type it"),
        bind(Capacity, UPRIGHT, "↑/↓").hint(Local, "scheme").help("choose a scheme"),
        bind(Capacity, &[AnyOf("z", Zoom)], "z").hint(Spare, "zoom").help("zoom in on the best schemes"),
        bind(Capacity, TABS, "Tab").hint(Local, "view").help("chart, map or table"),
        bind(Capacity, ENTER, "Enter").hint(Local, "run").help("run it"),
        bind(Capacity, ESCAPE, "Esc").hint(Local, "back").help("back to the steps"),

        bind(SizeEntry, ESCAPE, "Esc").hint(Awaited, "done"),
        bind(SizeEntry, &[Press(Key::Backspace, Edit(TextEdit::DeletePrevChar)), Typing(|_| true)], ""),

        bind(Map, SIDEWAYS, "←/→").hint(Local, "D").help("change D"),
        bind(Map, UPRIGHT, "↑/↓").hint(Local, "L").help("change L"),

        bind(Puzzle, &[AnyOf("i", Bench(BenchAction::Hint))], "i").hint(Awaited, "hint").help("the next hint"),
        bind(Puzzle, &[AnyOf("I", Bench(BenchAction::Solution))], "I").help("show a solution"),

        // With no hint of its own, this takes the workbench's offer of s off the screen.
        bind(ByHand, &[AnyOf("s", Bench(BenchAction::SwapLetters))], ""),

        bind(Workbench, &[Typing(|typed| starts_a_number(typed) || matches!(typed, 'a'..='d' | 'A'..='H'))], "a-d").help("start a row (or a digit, -)"),
        bind(Workbench, ENTER, "Enter").hint(Local, "edit").help("edit the row"),
        bind(Workbench, &[AnyOf("x", Bench(BenchAction::DeleteRow)), Press(Key::Delete, Bench(BenchAction::DeleteRow)), Press(Key::Backspace, Bench(BenchAction::DeleteRow))], "x").hint(Common, "delete").help("delete the row"),
        bind(Workbench, &[AnyOf("s", Bench(BenchAction::SwapLetters))], "s").hint(Local, "swap").help("copy to the other letters"),
        bind(Workbench, TABS, "Tab").hint(Spare, "evidence").help("next verdict's evidence"),
        bind(Workbench, &[AnyOf("K", Move(Motion::PageUp)), AnyOf("J", Move(Motion::PageDown))], "K/J").help("scroll the evidence"),
        bind(Workbench, PAGES, ""),
        bind(Workbench, UPRIGHT, "arrows").help("move"),
        bind(Workbench, SIDEWAYS, ""),
        bind(Workbench, ENDS, ""),
        bind(Workbench, &[AnyOf("[", Phase(Back)), AnyOf("]", Phase(Forward))], "[/]").help("previous or next table"),
        bind(Workbench, &[AnyOf("p", Open(Target::Puzzles))], "p").hint(Local, "puzzles").help("puzzles and designs"),
        bind(Workbench, &[AnyOf("u", UndoOrRedo(Back)), AnyOf("U", UndoOrRedo(Forward)), Held(Control, Char('r'), UndoOrRedo(Forward))], "u").hint(Common, "undo").help("undo (U redoes)"),
        bind(Workbench, &[AnyOf("t", Open(Target::NewTable))], "t").hint(Spare, "new table").help("add a table"),
        bind(Workbench, &[AnyOf("X", Bench(BenchAction::DeleteTable))], "X").help("delete the table"),
        bind(Workbench, &[AnyOf("e", Open(Target::Editor))], "e").hint(Spare, "setup").help("edit the setup"),
        bind(Workbench, &[AnyOf(" ", Bench(BenchAction::StepThrough))], "space").hint(Spare, "step through").help("step through this table"),
        bind(Workbench, &[AnyOf("w", Open(Target::Save))], "w").hint(Spare, "save").help("save the design"),
        bind(Workbench, &[AnyOf("o", Open(Target::Gallery))], "o").hint(Spare, "open").help("open a design or puzzle"),
        bind(Workbench, &[AnyOf("r", Reseed)], ""),
        bind(Workbench, ESCAPE, "Esc").hint(Spare, "back").help("back to the steps"),
        bind(Workbench, &[AnyOf("?", Open(Target::Help))], "?").hint(Essential, "help"),
        bind(Workbench, QUIT, "q").hint(Essential, "quit"),

        bind(RowEntry, ENTER, "Enter").hint(Local, "done").help("enter the row"),
        bind(RowEntry, &[AnyOf(",", Edit(TextEdit::InsertChar(',')))], ",").hint(Local, "another row").help("enter it, and start another"),
        bind(RowEntry, TABS, "Tab").hint(Local, "next server").help("enter it; next server"),
        bind(RowEntry, UP_DOWN, ""),
        bind(RowEntry, ESCAPE, "Esc").hint(Local, "cancel").help("leave it as it was"),
        bind(RowEntry, EDITING, "Ctrl-U").hint(Common, "clear"),

        bind(DesignRun, &[AnyOf("d", Cancel)], "d").hint(Local, "workbench"),
        bind(DesignRun, &[AnyOf("r", Reseed)], "r").hint(Spare, "redraw"),
        bind(DesignRun, &[AnyOf("g", Open(Target::Glossary))], ""),
        bind(DesignRun, &[AnyOf("?", Open(Target::Help))], "?").hint(Essential, "help"),
        bind(DesignRun, QUIT, "q").hint(Essential, "quit"),

        bind(Clicker, &[Press(Key::PageUp, TurnPage(Back)), Press(Key::PageDown, TurnPage(Forward))], "PgUp/PgDn").help("turn the page"),

        bind(Lesson, &[AnyOf("n", TurnPage(Forward)), Press(Key::Enter, TurnPage(Forward))], "n").hint(Awaited, "next page").help("next page"),
        bind(Lesson, &[AnyOf("N", TurnPage(Back)), Press(Key::Backspace, TurnPage(Back))], "N").hint(Spare, "previous").help("previous page"),
        bind(Lesson, &[AnyOf(":", Open(Target::Pages))], ":").hint(Spare, "go to page").help("go to a page"),
        bind(Lesson, &[AnyOf("L", LeaveLesson)], "L").hint(Spare, "leave").help("leave the lesson"),

        bind(Question, &[Typing(|typed| starts_a_number(typed) || ".,/[ ".contains(typed))], "0-9").hint(Awaited, "answer"),
        bind(Question, ENTER, "Enter").hint(Awaited, "check"),
        bind(Question, ESCAPE, ""),
        bind(Question, &[Press(Key::Backspace, Edit(TextEdit::DeletePrevChar))], ""),

        bind(Answer, ENTER, "Enter").hint(Awaited, "check"),
        bind(Answer, ESCAPE, "Esc").hint(Awaited, "clear"),
        bind(Answer, EDITING, ""),

        bind(Choice, &[Numbered], "1-9").hint(Awaited, "answer"),
        bind(Choice, UPRIGHT, ""),
        bind(Choice, ENTER, "Enter").hint(Awaited, "hint"),
        bind(Choice, ESCAPE, ""),

        bind(Form, UP_DOWN, "↑/↓").hint(Local, "field"),
        bind(Form, TABS, ""),
        bind(Form, ENTER, "Enter").hint(Local, "apply"),
        bind(Form, ESCAPE, "Esc").hint(Local, "cancel"),
        bind(Form, EDITING, "Ctrl-U").hint(Local, "clear field"),

        bind(Menu, UPRIGHT, "↑/↓").hint(Local, "choose"),
        bind(Menu, &[Numbered, AnyOf("0", Pick(9))], ""),
        bind(Menu, PAGES, ""),
        bind(Menu, ENDS, ""),
        bind(Menu, ENTER, "Enter").hint(Local, "open"),
        bind(Menu, ESCAPE, "Esc").hint(Local, "close"),
        bind(Menu, MOUSE, ""),
        bind(Menu, QUIT, "q").hint(Essential, "quit"),

        bind(ListedLesson, &[AnyOf("f", StartAfresh)], "f").hint(Local, "start afresh"),

        bind(Finder, UP_DOWN, "↑/↓").hint(Local, "choose"),
        bind(Finder, PAGES, ""),
        bind(Finder, ENTER, "Enter").hint(Local, "go"),
        bind(Finder, ESCAPE, "Esc").hint(Local, "cancel"),
        bind(Finder, EDITING, "Ctrl-U").hint(Local, "clear"),

        bind(Reference, UPRIGHT, "↑/↓").hint(Local, "scroll"),
        bind(Reference, PAGES, "PgUp/PgDn").hint(Local, "page"),
        bind(Reference, ENDS, ""),
        bind(Reference, &[Press(Key::Esc, Cancel), Press(Key::Enter, Cancel), AnyOf("?g", Cancel)], "Esc").hint(Local, "close"),
        bind(Reference, MOUSE, ""),
        bind(Reference, QUIT, "q").hint(Essential, "quit"),

        bind(Busy, ESCAPE, "Esc").hint(Local, "cancel"),
        bind(Busy, QUIT, "q").hint(Essential, "quit"),

        bind(Inbox, UPRIGHT, "↑/↓").hint(Local, "choose").help("choose a query"),
        bind(Inbox, PAGES, ""),
        bind(Inbox, ENDS, ""),
        bind(Inbox, ENTER, "Enter").hint(Local, "open").help("open it"),

        bind(Received, ESCAPE, "Esc").hint(Local, "list").help("back to the list"),
        bind(Received, &[AnyOf("g", Open(Target::Glossary))], "g").help("glossary"),
        bind(Received, &[AnyOf("vVst", ShowSent)], ""),

        bind(Findings, SIDEWAYS, ""),
        bind(Findings, &[AnyOf(" 123456789", Toggle), Press(Key::Enter, Toggle)], ""),

        bind(Listing, UPRIGHT, "↑/↓").hint(Local, "scroll"),
        bind(Listing, PAGES, ""),
        bind(Listing, ENDS, ""),
        bind(Listing, ESCAPE, "Esc").hint(Local, "list"),

        bind(ServerScreen, &[AnyOf("a", Open(Target::Audit))], "a").hint(Local, "audit").help("audit what it learns of W"),
        bind(ServerScreen, &[AnyOf("m", Toggle)], "m").hint(Local, "mark").help("mark, to audit two together"),
        bind(ServerScreen, &[AnyOf("N", TurnPage(Back)), AnyOf("n", TurnPage(Forward))], "N/n").hint(Common, "query").help("previous or next query"),
        bind(ServerScreen, &[AnyOf("L", Lie)], "L").hint(Common, "lie").help("start or stop lying"),
        bind(ServerScreen, MOUSE, "M").help("mouse on or off"),
        bind(ServerScreen, &[AnyOf("?", Open(Target::Help))], "?").hint(Essential, "help"),
        bind(ServerScreen, QUIT, "q").hint(Essential, "quit").help("stop serving, and quit"),

        bind(Always, &[Held(Control, Char('c'), Quit)], "Ctrl-C"),
        bind(Always, &[Held(Control, Char('z'), Suspend)], "Ctrl-Z"),
    ]
};
