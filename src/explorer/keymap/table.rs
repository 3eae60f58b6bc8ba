//! Every key.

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
/// Where letters are typed.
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

#[rustfmt::skip]
pub const BINDINGS: &[Binding] = {
    use Context::*;
    use Direction::{Back, Forward};
    &[
        bind(Steps, SIDEWAYS, "←/→").hint(Common, "step").help("step back or forward; h j k l stand for ← ↓ ↑ → on every screen"),
        bind(Steps, &[AnyOf("[", Phase(Back)), AnyOf("]", Phase(Forward))], "[/]").hint(Common, "phase").help("jump by phase"),
        bind(Steps, PAGES, "PgUp/PgDn").help("jump to the previous or next kind of step"),
        bind(Steps, ENDS, "Home/End").help("go to the start or the end"),
        bind(Steps, SPACE, "space").hint(Common, "play").help("play or pause"),
        bind(Steps, PLUS_MINUS, "+/-").help("play faster or slower"),
        bind(Steps, &[AnyOf("v", Look(Forward)), AnyOf("V", Look(Back))], "v").hint(Common, "as server").help("look through each server's eyes, then the user's (V goes back)"),
        bind(Steps, TABS, "Tab").hint(Spare, "select").help("select a cell in the next pane, to see where it came from"),
        bind(Steps, UPRIGHT, "↑/↓").help("select a cell near this step's"),
        bind(Steps, &[AnyOf("i", ShowOverview)], "i").hint(Spare, "overview").help("who knows what, and the plan"),
        bind(Steps, &[AnyOf("f", FinishRoutine)], "f").help("finish a row of steps that are all alike"),
        bind(Steps, &[AnyOf("z", Zoom)], "z").hint(Spare, "zoom").help("zoom the selected pane, or this step's"),
        bind(Steps, &[AnyOf("b", ShowDatabase)], "b").hint(Spare, "database").help("show the database in place of the decoding"),
        bind(Steps, &[AnyOf("s", ShowSent)], "s").hint(Spare, "as sent").help("show each row beside the form in which it is sent"),
        bind(Steps, &[AnyOf("p", Predict)], "p").hint(Spare, "predict").help("predict first: ask for each value before showing it"),
        bind(Steps, ESCAPE, "Esc").help("leave the zoom"),

        bind(Faults, &[Numbered], "1-9").hint(Spare, "break").help("make that server silent, then lying, then honest; so does a click on its name"),
        bind(Faults, &[AnyOf("C", Confirm)], "C").help("the cure: add the spare servers that survive it"),

        bind(Selection, UPRIGHT, "↑/↓").hint(Local, "select").help("move the selection"),
        bind(Selection, ENTER, "Enter").hint(Local, "go to its step").help("go to the step that wrote it"),
        bind(Selection, ESCAPE, "Esc").hint(Local, "drop").help("drop the selection"),

        bind(Cursor, SIDEWAYS, "←/→").hint(Local, "move").help("move the selection sideways; PgUp, PgDn, Home and End go further"),
        bind(Cursor, PAGES, ""),
        bind(Cursor, ENDS, ""),

        bind(Screens, &[AnyOf("m", Open(Target::Lessons))], "m").hint(Common, "lessons").help("the menu of lessons"),
        bind(Screens, &[AnyOf("P", Open(Target::Paper))], "P").help("a map of the paper: each result, and the screen that shows it"),
        bind(Screens, &[AnyOf("e", Open(Target::Editor))], "e").hint(Common, "edit").help("edit N, K, q, the demand, the scheme, the seed or the table"),
        bind(Screens, &[AnyOf("a", Open(Target::Audit))], "a").hint(Spare, "audit").help("audit: what a server can infer, and how to break it"),
        bind(Screens, &[AnyOf("c", Open(Target::Capacity))], "c").hint(Spare, "capacity").help("capacity: the bounds, and every scheme's rate"),
        bind(Screens, &[AnyOf("d", Open(Target::Workbench))], "d").hint(Spare, "design").help("the workbench: change this run's tables, write your own, or solve a puzzle"),
        bind(Screens, &[AnyOf("g", Open(Target::Glossary))], "g").hint(Spare, "glossary").help("glossary: each symbol, and its value in this run"),
        bind(Screens, &[AnyOf(":", Open(Target::Finder))], ":").hint(Spare, "go to").help("go to a step by its number or its name"),
        bind(Screens, &[AnyOf("o", Open(Target::Gallery))], "o").hint(Spare, "open").help("open a built-in example or a scenario file"),
        bind(Screens, &[AnyOf("u", Travel(Back))], "u").hint(Spare, "undo").help("undo the last change to the run"),
        bind(Screens, &[AnyOf("U", Travel(Forward)), Held(Control, Char('r'), Travel(Forward))], "U").help("redo it (or Ctrl-R)"),
        bind(Screens, &[AnyOf("r", Reseed)], "r").help("draw new randomness"),
        bind(Screens, &[AnyOf("w", Open(Target::Save))], "w").help("write the scenario to a file, to replay it exactly"),
        bind(Screens, &[AnyOf("x", Open(Target::Export))], "x").help("export a handout, a worksheet or the result"),
        bind(Screens, &[AnyOf("M", ToggleMouse)], "M").help("turn the mouse off, to select text, or on again"),
        bind(Screens, &[AnyOf("?", Open(Target::Help))], "?").hint(Essential, "help").help("this help"),
        bind(Screens, QUIT, "q").hint(Essential, "quit").help("quit"),

        bind(Audit, SIDEWAYS, "←/→").hint(Local, "switch").help("choose a switch"),
        bind(Audit, SPACE, "space").hint(Local, "flip").help("flip it"),
        bind(Audit, &[Numbered], "1-9").help("add or remove that server"),
        bind(Audit, UPRIGHT, "↑/↓").hint(Local, "W").help("choose a candidate W"),
        bind(Audit, PAGES, ""),
        bind(Audit, ENDS, ""),
        bind(Audit, ENTER, "Enter").hint(Local, "its secrets").help("show the secrets with which it gives the same view"),
        bind(Audit, ESCAPE, "Esc").hint(Local, "back").help("back to the steps"),

        bind(Witness, UPRIGHT, "↑/↓").hint(Local, "scroll"),
        bind(Witness, PAGES, "PgUp/PgDn").hint(Local, "page"),
        bind(Witness, ENDS, ""),
        bind(Witness, ESCAPE, "Esc").hint(Local, "back"),

        bind(Capacity, SIDEWAYS, "←/→").hint(Local, "axis").help("choose N, K, D, L or T, which is also the chart's axis"),
        bind(Capacity, PLUS_MINUS, "+/-").hint(Local, "set").help("change it by one"),
        bind(Capacity, PAGES, "PgUp/PgDn").help("double or halve it"),
        bind(Capacity, DIGITS, "0-9").help("type it"),
        bind(Capacity, UPRIGHT, "↑/↓").hint(Local, "scheme").help("choose a scheme"),
        bind(Capacity, &[AnyOf("z", Zoom)], "z").hint(Spare, "zoom").help("chart each rate as a share of the bound, to part the best schemes"),
        bind(Capacity, TABS, "Tab").hint(Local, "view").help("the chart, the map of D against L, or the table"),
        bind(Capacity, ENTER, "Enter").hint(Local, "run").help("run it on a random demand of this shape"),
        bind(Capacity, ESCAPE, "Esc").hint(Local, "back").help("back to the steps"),

        bind(Map, SIDEWAYS, "←/→").hint(Local, "D").help("change D"),
        bind(Map, UPRIGHT, "↑/↓").hint(Local, "L").help("change L"),

        bind(Puzzle, &[AnyOf("i", Bench(BenchAction::Hint))], "i").hint(Awaited, "hint").help("the next hint"),
        bind(Puzzle, &[AnyOf("I", Bench(BenchAction::Solution))], "I").help("show a solution"),

        bind(Workbench, &[Typing(|typed| matches!(typed, 'a'..='d' | '1'..='9' | '-'))], "a-d").help("start a new row; so do a digit, a minus sign, and Enter on a +"),
        bind(Workbench, ENTER, "Enter").hint(Local, "edit").help("edit the row"),
        bind(Workbench, &[AnyOf("x", Bench(BenchAction::DeleteRow)), Press(Key::Delete, Bench(BenchAction::DeleteRow)), Press(Key::Backspace, Bench(BenchAction::DeleteRow))], "x").hint(Common, "delete").help("delete the row (or Delete, or Backspace)"),
        bind(Workbench, &[AnyOf("s", Bench(BenchAction::SwapLetters))], "s").hint(Local, "swap").help("derive the other demands' tables from this one's, by swapping letters"),
        bind(Workbench, TABS, "Tab").hint(Spare, "evidence").help("show the next verdict's evidence"),
        bind(Workbench, PAGES, "PgUp/PgDn").help("scroll the evidence"),
        bind(Workbench, UPRIGHT, "arrows").help("move among the rows, the servers and the tables"),
        bind(Workbench, SIDEWAYS, ""),
        bind(Workbench, ENDS, ""),
        bind(Workbench, &[AnyOf("[", Phase(Back)), AnyOf("]", Phase(Forward))], "[/]").help("the previous or next table"),
        bind(Workbench, &[AnyOf("p", Open(Target::Puzzles))], "p").hint(Local, "puzzles").help("the menu of puzzles and designs"),
        bind(Workbench, &[AnyOf("u", Travel(Back)), AnyOf("U", Travel(Forward)), Held(Control, Char('r'), Travel(Forward))], "u").hint(Common, "undo").help("undo (U redoes)"),
        bind(Workbench, &[AnyOf("t", Open(Target::NewTable))], "t").hint(Spare, "new table").help("add a table: for a new demand, or as another side of a coin"),
        bind(Workbench, &[AnyOf("X", Bench(BenchAction::DeleteTable))], "X").help("delete the table"),
        bind(Workbench, &[AnyOf("e", Open(Target::Editor))], "e").hint(Spare, "setup").help("edit the servers, the letters, the block, the shuffle or the signs"),
        bind(Workbench, &[AnyOf(" ", Bench(BenchAction::StepThrough))], "space").hint(Spare, "step through").help("run this table, step by step"),
        bind(Workbench, &[AnyOf("w", Open(Target::Save))], "w").hint(Spare, "save").help("write the design to a file"),
        bind(Workbench, &[AnyOf("o", Open(Target::Gallery))], "o").hint(Spare, "open").help("open a design or a puzzle file"),
        bind(Workbench, &[AnyOf("r", Reseed)], ""),
        bind(Workbench, ESCAPE, "Esc").hint(Spare, "back").help("back to the steps; d brings the design back"),
        bind(Workbench, &[AnyOf("?", Open(Target::Help))], "?").hint(Essential, "help"),
        bind(Workbench, QUIT, "q").hint(Essential, "quit"),

        bind(RowEntry, ENTER, "Enter").hint(Local, "done").help("enter the row; an empty row is deleted"),
        bind(RowEntry, &[AnyOf(",", Edit(TextEdit::InsertChar(',')))], ",").hint(Local, "another row").help("enter it, and start another"),
        bind(RowEntry, TABS, "Tab").hint(Local, "next server").help("enter it, and go to the next server"),
        bind(RowEntry, UP_DOWN, ""),
        bind(RowEntry, ESCAPE, "Esc").hint(Local, "cancel").help("leave the row as it was"),
        bind(RowEntry, EDITING, "Ctrl-U").hint(Common, "clear"),

        bind(DesignRun, &[AnyOf("d", Cancel)], "d").hint(Local, "workbench"),
        bind(DesignRun, &[AnyOf("r", Reseed)], "r").hint(Spare, "redraw"),
        bind(DesignRun, &[AnyOf("g", Open(Target::Glossary))], ""),
        bind(DesignRun, &[AnyOf("?", Open(Target::Help))], "?").hint(Essential, "help"),
        bind(DesignRun, QUIT, "q").hint(Essential, "quit"),

        bind(Lesson, &[AnyOf("n", TurnPage(Forward)), Press(Key::Enter, TurnPage(Forward))], "n").hint(Awaited, "next page").help("the next page (or Enter)"),
        bind(Lesson, &[AnyOf("N", TurnPage(Back)), Press(Key::Backspace, TurnPage(Back))], "N").hint(Spare, "previous").help("the previous page (or Backspace)"),
        bind(Lesson, &[AnyOf("L", LeaveLesson)], "L").hint(Spare, "leave").help("leave the lesson, and keep its run"),

        bind(Question, DIGITS, "0-9").hint(Awaited, "answer"),
        bind(Question, &[Typing(|typed| "-/.".contains(typed))], ""),
        bind(Question, ENTER, "Enter").hint(Awaited, "check"),
        bind(Question, ESCAPE, ""),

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
        bind(Menu, &[Numbered], ""),
        bind(Menu, PAGES, ""),
        bind(Menu, ENDS, ""),
        bind(Menu, ENTER, "Enter").hint(Local, "open"),
        bind(Menu, ESCAPE, "Esc").hint(Local, "close"),
        bind(Menu, QUIT, "q").hint(Essential, "quit"),

        bind(Finder, UP_DOWN, "↑/↓").hint(Local, "choose"),
        bind(Finder, PAGES, ""),
        bind(Finder, ENTER, "Enter").hint(Local, "go"),
        bind(Finder, ESCAPE, "Esc").hint(Local, "cancel"),
        bind(Finder, EDITING, "Ctrl-U").hint(Local, "clear"),

        bind(Reference, UPRIGHT, "↑/↓").hint(Local, "scroll"),
        bind(Reference, PAGES, "PgUp/PgDn").hint(Local, "page"),
        bind(Reference, ENDS, ""),
        bind(Reference, &[Press(Key::Esc, Cancel), Press(Key::Enter, Cancel), AnyOf("?g", Cancel)], "Esc").hint(Local, "close"),
        bind(Reference, QUIT, "q").hint(Essential, "quit"),

        bind(Busy, ESCAPE, "Esc").hint(Local, "cancel"),
        bind(Busy, QUIT, "q").hint(Essential, "quit"),

        bind(Inbox, UPRIGHT, "↑/↓").hint(Local, "choose").help("choose a query"),
        bind(Inbox, PAGES, ""),
        bind(Inbox, ENDS, ""),
        bind(Inbox, ENTER, "Enter").hint(Local, "open").help("open it"),

        bind(Received, ESCAPE, "Esc").hint(Local, "list").help("leave the zoom, or go to the address and the list of queries"),
        bind(Received, &[AnyOf("g", Open(Target::Glossary))], "g").help("glossary: each symbol, and its value in this query"),
        bind(Received, &[AnyOf("vVs", ShowSent)], ""),

        bind(Findings, SIDEWAYS, ""),
        bind(Findings, &[AnyOf(" 123456789", Toggle), Press(Key::Enter, Toggle)], ""),

        bind(Listing, UPRIGHT, "↑/↓").hint(Local, "scroll"),
        bind(Listing, PAGES, ""),
        bind(Listing, ENDS, ""),
        bind(Listing, ESCAPE, "Esc").hint(Local, "list"),

        bind(ServerScreen, &[AnyOf("a", Open(Target::Audit))], "a").hint(Local, "audit").help("audit: what this server can infer about W"),
        bind(ServerScreen, &[AnyOf("m", Toggle)], "m").hint(Local, "mark").help("mark this query, to audit any other together with it"),
        bind(ServerScreen, &[AnyOf("N", TurnPage(Back)), AnyOf("n", TurnPage(Forward))], "N/n").hint(Common, "query").help("the previous or the next query"),
        bind(ServerScreen, &[AnyOf("L", Lie)], "L").hint(Common, "lie").help("answer wrongly from now on, or truly again"),
        bind(ServerScreen, &[AnyOf("M", ToggleMouse)], "M").help("turn the mouse on, or off to select the address"),
        bind(ServerScreen, &[AnyOf("?", Open(Target::Help))], "?").hint(Essential, "help").help("this help"),
        bind(ServerScreen, QUIT, "q").hint(Essential, "quit").help("stop serving, and quit"),

        bind(Always, &[Held(Control, Char('c'), Quit)], "Ctrl-C").help("quit"),
        bind(Always, &[Held(Control, Char('z'), Suspend)], "Ctrl-Z").help("suspend"),
    ]
};
