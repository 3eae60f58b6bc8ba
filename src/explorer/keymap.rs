//! One table that feeds key handling, the hint bar and help.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use self::Key::{Any, AnyOf, Code, Control};
use super::action::Action::{self, *};
use super::action::{Direction, Motion};

/// Where a binding applies. Several apply at once, and the innermost wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    Steps,
    Selection,
    /// Any screen, with nothing on top of it.
    Screens,
    Audit,
    Witness,
    Capacity,
    Lesson,
    Question,
    Form,
    Menu,
    Reference,
    Busy,
    Always,
}

impl Context {
    /// Its heading in help. The rest explain themselves in the hint bar.
    pub fn heading(self) -> Option<&'static str> {
        Some(match self {
            Self::Steps => "Stepping",
            Self::Selection => "With a cell selected",
            Self::Screens => "On any screen",
            Self::Audit => "The audit",
            Self::Capacity => "Capacity",
            Self::Lesson => "In a lesson",
            Self::Always => "At any time",
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug)]
enum Key {
    Code(KeyCode),
    Control(char),
    AnyOf(&'static str),
    Any,
}

impl Key {
    fn matches(self, key: KeyEvent) -> bool {
        let plain = !key
            .modifiers
            .intersects(KeyModifiers::CONTROL | KeyModifiers::ALT);
        match (self, key.code) {
            (Code(code), _) => plain && code == key.code,
            (Control(letter), KeyCode::Char(typed)) => {
                key.modifiers.contains(KeyModifiers::CONTROL) && letter == typed
            }
            (AnyOf(letters), KeyCode::Char(typed)) => plain && letters.contains(typed),
            _ => matches!(self, Any),
        }
    }
}

type Keys = &'static [(Key, Action)];

pub struct Binding {
    pub context: Context,
    keys: Keys,
    pub label: &'static str,
    /// Empty if it stays out of the hint bar.
    pub hint: &'static str,
    /// Empty if it stays out of help.
    pub help: &'static str,
}

const fn bind(
    context: Context,
    keys: Keys,
    label: &'static str,
    hint: &'static str,
    help: &'static str,
) -> Binding {
    Binding {
        context,
        keys,
        label,
        hint,
        help,
    }
}

const SIDEWAYS: Keys = &[
    (Code(KeyCode::Left), Move(Motion::Left)),
    (Code(KeyCode::Right), Move(Motion::Right)),
];
const UPRIGHT: Keys = &[
    (Code(KeyCode::Up), Move(Motion::Up)),
    (Code(KeyCode::Down), Move(Motion::Down)),
];
const PAGES: Keys = &[
    (Code(KeyCode::PageUp), Move(Motion::PageUp)),
    (Code(KeyCode::PageDown), Move(Motion::PageDown)),
];
const ENDS: Keys = &[
    (Code(KeyCode::Home), Move(Motion::First)),
    (Code(KeyCode::End), Move(Motion::Last)),
];
const PLUS_MINUS: Keys = &[
    (AnyOf("+="), Adjust(Direction::Forward)),
    (AnyOf("-_"), Adjust(Direction::Back)),
];
const TABS: Keys = &[
    (Code(KeyCode::Tab), Select(Direction::Forward)),
    (Code(KeyCode::BackTab), Select(Direction::Back)),
];
const ENTER: Keys = &[(Code(KeyCode::Enter), Confirm)];
const ESCAPE: Keys = &[(Code(KeyCode::Esc), Cancel)];
const SPACE: Keys = &[(AnyOf(" "), Toggle)];
const QUIT: Keys = &[(AnyOf("q"), Quit)];
const DIGITS: Keys = &[
    (AnyOf("0123456789"), Type),
    (Code(KeyCode::Backspace), Type),
];

#[rustfmt::skip]
pub const BINDINGS: &[Binding] = {
    use Context::*;
    use Direction::{Back, Forward};
    &[
        bind(Steps, SIDEWAYS, "←/→", "step", "step back or forward"),
        bind(Steps, &[(AnyOf("["), Phase(Back)), (AnyOf("]"), Phase(Forward))], "[/]", "phase", "jump by phase"),
        bind(Steps, PAGES, "PgUp/PgDn", "", "jump to the previous or next kind of step"),
        bind(Steps, ENDS, "Home/End", "", "go to the start or the end"),
        bind(Steps, SPACE, "space", "play", "play or pause"),
        bind(Steps, PLUS_MINUS, "+/-", "", "play faster or slower"),
        bind(Steps, &[(AnyOf("v"), Look(Forward)), (AnyOf("V"), Look(Back))], "v", "as server", "look through each server's eyes, then the user's (V goes back)"),
        bind(Steps, TABS, "Tab", "select", "select a cell in the next pane, to see where it came from"),
        bind(Steps, UPRIGHT, "↑/↓", "", "select a cell near this step's"),
        bind(Steps, &[(AnyOf("z"), Zoom)], "z", "zoom", "zoom the selected pane, or this step's"),
        bind(Steps, &[(AnyOf("b"), ShowDatabase)], "b", "database", "show the database in place of the decoding"),
        bind(Steps, &[(AnyOf("s"), ShowSent)], "s", "as sent", "show each row beside the form in which it is sent"),
        bind(Steps, &[(AnyOf("p"), Predict)], "p", "predict", "predict first: ask for each value before showing it"),
        bind(Steps, ESCAPE, "Esc", "", "leave the zoom"),

        bind(Selection, UPRIGHT, "arrows", "move", "move the selection; PgUp, PgDn, Home and End go further"),
        bind(Selection, SIDEWAYS, "", "", ""),
        bind(Selection, PAGES, "", "", ""),
        bind(Selection, ENDS, "", "", ""),
        bind(Selection, ENTER, "Enter", "go to its step", "go to the step that wrote it"),
        bind(Selection, ESCAPE, "Esc", "step again", "drop the selection"),

        bind(Screens, &[(AnyOf("m"), OpenLessons)], "m", "lessons", "the menu of lessons"),
        bind(Screens, &[(AnyOf("e"), Edit)], "e", "edit", "edit N, K, q, the demand, the scheme, the seed or the table"),
        bind(Screens, &[(AnyOf("a"), OpenAudit)], "a", "audit", "audit: what a server can infer, and how to break it"),
        bind(Screens, &[(AnyOf("c"), OpenCapacity)], "c", "capacity", "capacity: the bounds, and every scheme's rate"),
        bind(Screens, &[(AnyOf("g"), OpenGlossary)], "g", "glossary", "glossary: each symbol, and its value in this run"),
        bind(Screens, &[(AnyOf("r"), Reseed)], "r", "", "draw new randomness"),
        bind(Screens, &[(AnyOf("w"), Save)], "w", "", "write the scenario to a file, to replay it exactly"),
        bind(Screens, &[(AnyOf("x"), Export)], "x", "", "export a handout, a worksheet or the result"),
        bind(Screens, &[(AnyOf("?"), OpenHelp)], "?", "help", "this help"),
        bind(Screens, QUIT, "q", "quit", "quit"),

        bind(Audit, SIDEWAYS, "←/→", "switch", "choose a switch"),
        bind(Audit, SPACE, "space", "flip", "flip it"),
        bind(Audit, &[(AnyOf("123456789"), Type)], "1-9", "", "add or remove that server"),
        bind(Audit, UPRIGHT, "↑/↓", "W", "choose a candidate W"),
        bind(Audit, PAGES, "", "", ""),
        bind(Audit, ENDS, "", "", ""),
        bind(Audit, ENTER, "Enter", "its secrets", "show the secrets with which it gives the same view"),
        bind(Audit, ESCAPE, "Esc", "back", "back to the steps"),

        bind(Witness, UPRIGHT, "↑/↓", "scroll", ""),
        bind(Witness, PAGES, "PgUp/PgDn", "page", ""),
        bind(Witness, ENDS, "", "", ""),
        bind(Witness, ESCAPE, "Esc", "back", ""),

        bind(Capacity, SIDEWAYS, "←/→", "axis", "choose N, K, D or L, which is also the chart's axis"),
        bind(Capacity, PLUS_MINUS, "+/-", "change", "change it by one"),
        bind(Capacity, PAGES, "PgUp/PgDn", "", "double or halve it"),
        bind(Capacity, DIGITS, "0-9", "", "type it"),
        bind(Capacity, UPRIGHT, "↑/↓", "scheme", "choose a scheme"),
        bind(Capacity, ENTER, "Enter", "run it", "run it on a random demand of this shape"),
        bind(Capacity, ESCAPE, "Esc", "back", "back to the steps"),

        bind(Lesson, &[(AnyOf("n"), TurnPage(Forward)), (Code(KeyCode::Enter), TurnPage(Forward))], "n", "next page", "the next page (or Enter)"),
        bind(Lesson, &[(AnyOf("N"), TurnPage(Back)), (Code(KeyCode::Backspace), TurnPage(Back))], "N", "previous", "the previous page (or Backspace)"),
        bind(Lesson, &[(AnyOf("l"), LeaveLesson)], "l", "leave", "leave the lesson, and keep its run"),

        bind(Question, DIGITS, "0-9", "answer", ""),
        bind(Question, &[(AnyOf("-/."), Type)], "", "", ""),
        bind(Question, ENTER, "Enter", "check, or just show", ""),
        bind(Question, ESCAPE, "", "", ""),

        bind(Form, UPRIGHT, "↑/↓", "field", ""),
        bind(Form, TABS, "", "", ""),
        bind(Form, ENTER, "Enter", "apply", ""),
        bind(Form, ESCAPE, "Esc", "cancel", ""),
        bind(Form, &[(Any, Type)], "Ctrl-U", "clear field", ""),

        bind(Menu, UPRIGHT, "↑/↓", "choose", ""),
        bind(Menu, &[(AnyOf("123456789"), Type)], "", "", ""),
        bind(Menu, ENTER, "Enter", "start", ""),
        bind(Menu, ESCAPE, "Esc", "close", ""),
        bind(Menu, QUIT, "q", "quit", ""),

        bind(Reference, UPRIGHT, "↑/↓", "scroll", ""),
        bind(Reference, PAGES, "PgUp/PgDn", "page", ""),
        bind(Reference, ENDS, "", "", ""),
        bind(Reference, &[(Code(KeyCode::Esc), Cancel), (Code(KeyCode::Enter), Cancel), (AnyOf("?g"), Cancel)], "Esc", "close", ""),
        bind(Reference, QUIT, "q", "quit", ""),

        bind(Busy, ESCAPE, "Esc", "cancel", ""),
        bind(Busy, QUIT, "q", "quit", ""),
        bind(Busy, &[(Any, Type)], "", "", ""),

        bind(Always, &[(Control('c'), Quit)], "Ctrl-C", "", "quit"),
        bind(Always, &[(Control('z'), Suspend)], "Ctrl-Z", "", "suspend"),
    ]
};

pub fn bindings(context: Context) -> impl Iterator<Item = &'static Binding> {
    BINDINGS
        .iter()
        .filter(move |binding| binding.context == context)
}

/// What a key does, and in which of the contexts. They are given from the innermost out.
pub fn lookup(contexts: &[Context], key: KeyEvent) -> Option<(Context, Action)> {
    contexts
        .iter()
        .flat_map(|&context| bindings(context))
        .find_map(|binding| {
            binding
                .keys
                .iter()
                .find(|(known, _)| known.matches(key))
                .map(|&(_, action)| (binding.context, action))
        })
}
