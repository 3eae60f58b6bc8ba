//! A row of the table of keys.

use crate::explorer::action::{Action, TextEdit};
use crate::explorer::input::{Key, Modifier};

/// Where a binding applies. Several apply at once, and the innermost wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    Steps,
    /// A stop that has several steps, or one of those steps. It binds no key, and shows a hint.
    SingleSteps,
    /// The steps of a run whose servers can be made to fail.
    Faults,
    Selection,
    /// A selection made with Tab or a click, which ←/→ then move instead of stepping.
    Cursor,
    /// Any screen, with nothing on top of it.
    Screens,
    Audit,
    /// The audit, while it shows each message's chance.
    Members,
    Witness,
    Capacity,
    /// A size that is being typed on the capacity screen.
    SizeEntry,
    Map,
    Workbench,
    Puzzle,
    /// A puzzle that forbids swapping letters.
    ByHand,
    /// A row of a design is being typed.
    RowEntry,
    /// A design is being stepped through.
    DesignRun,
    Lesson,
    /// A lesson, for the keys that it takes from every screen.
    Clicker,
    /// A question whose answer is typed, while its field is empty.
    Question,
    /// An answer that is being typed.
    Answer,
    /// A question whose answer is chosen.
    Choice,
    Form,
    Menu,
    /// A menu, with a lesson of the course chosen.
    ListedLesson,
    Finder,
    Reference,
    Busy,
    /// Any screen of a real server.
    ServerScreen,
    /// The list of queries on a server's screen.
    Inbox,
    /// The steps of a query on a server's screen. `Findings` is the query's audit there, and
    /// `Listing` is the listing of a plain query.
    Received,
    Findings,
    Listing,
    Always,
}

impl Context {
    pub fn is_question(self) -> bool {
        matches!(self, Self::Question | Self::Answer | Self::Choice)
    }

    /// The context's heading in help, or `None` if the hint bar is enough to explain its keys.
    pub fn heading(self) -> Option<&'static str> {
        Some(match self {
            Self::Steps => "Stepping",
            Self::Faults => "A server's number",
            Self::Selection => "With a cell selected",
            Self::Cursor => "After Tab or a click",
            Self::Screens => "On any screen",
            Self::Audit => "The audit",
            Self::Members => "The audit, by message",
            Self::Capacity => "Capacity",
            Self::Map => "Capacity, on the map",
            Self::Workbench => "The workbench",
            Self::Puzzle => "In a puzzle",
            Self::RowEntry => "Typing a row",
            Self::Lesson => "In a lesson",
            Self::Clicker => "A clicker, in a lesson",
            Self::ServerScreen => "On a server",
            Self::Inbox => "The list of queries",
            Self::Received => "A query",
            _ => return None,
        })
    }
}

/// Which hints a narrow bar keeps, from the most urgent down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum HintPriority {
    Essential,
    /// A key that a lesson or a question is waiting for.
    Awaited,
    /// A key that is of use only in its own context.
    Local,
    Common,
    Spare,
}

/// Some keys, and the action that they ask for.
#[derive(Clone, Copy, Debug)]
pub enum Trigger {
    Press(Key, Action),
    Held(Modifier, Key, Action),
    AnyOf(&'static str, Action),
    /// The digits 1 to 9, each of which picks the item with that number.
    Numbered,
    /// Any character that passes this test, which is typed into the field.
    Typing(fn(char) -> bool),
}

impl Trigger {
    fn action(self, modifier: Modifier, key: Key) -> Option<Action> {
        match (self, modifier, key) {
            (Self::Press(known, action), Modifier::Plain, _) => (known == key).then_some(action),
            (Self::Held(held, known, action), ..) => {
                ((held, known) == (modifier, key)).then_some(action)
            }
            (Self::AnyOf(letters, action), Modifier::Plain, Key::Char(typed)) => {
                letters.contains(typed).then_some(action)
            }
            (Self::Numbered, Modifier::Plain, Key::Char(digit @ '1'..='9')) => {
                Some(Action::Pick(digit as usize - '1' as usize))
            }
            (Self::Typing(takes), Modifier::Plain, Key::Char(typed)) => {
                takes(typed).then_some(Action::Edit(TextEdit::InsertChar(typed)))
            }
            _ => None,
        }
    }
}

pub type Triggers = &'static [Trigger];

pub struct Binding {
    pub context: Context,
    triggers: Triggers,
    pub label: &'static str,
    pub hint: Option<(HintPriority, &'static str)>,
    /// The context that the hint needs, which is the binding's own unless it says otherwise.
    pub hint_context: Context,
    pub help: Option<&'static str>,
}

/// Makes a binding, which stays out of the hint bar and of help until it is given text for them.
pub const fn bind(context: Context, triggers: Triggers, label: &'static str) -> Binding {
    Binding {
        context,
        triggers,
        label,
        hint: None,
        hint_context: context,
        help: None,
    }
}

impl Binding {
    pub const fn hint(self, urgency: HintPriority, hint: &'static str) -> Self {
        Self {
            hint: Some((urgency, hint)),
            ..self
        }
    }

    /// Gives the binding a hint that shows only while another context applies too.
    pub const fn hint_within(
        self,
        context: Context,
        urgency: HintPriority,
        hint: &'static str,
    ) -> Self {
        Self {
            hint_context: context,
            ..self.hint(urgency, hint)
        }
    }

    pub const fn help(self, help: &'static str) -> Self {
        Self {
            help: Some(help),
            ..self
        }
    }

    pub fn action(&self, modifier: Modifier, key: Key) -> Option<Action> {
        self.triggers
            .iter()
            .find_map(|trigger| trigger.action(modifier, key))
    }

    /// What a click on the hint does, for each key that its label names: one, or two as in `←/→`.
    pub fn clicks(&self) -> Vec<(&'static str, Option<Action>)> {
        let action = |place: usize| match *self.triggers.get(place)? {
            Trigger::Press(_, action) | Trigger::Held(.., action) | Trigger::AnyOf(_, action) => {
                Some(action)
            }
            Trigger::Numbered | Trigger::Typing(_) => None,
        };
        let keys = self.label.split_inclusive('/').enumerate();
        keys.map(|(place, key)| (key, action(place))).collect()
    }

    /// The binding's first key, which its hint stands for, or `None` if that is a range of keys.
    pub fn first_key(&self) -> Option<(Modifier, Key)> {
        match *self.triggers.first()? {
            Trigger::Press(key, _) => Some((Modifier::Plain, key)),
            Trigger::Held(modifier, key, _) => Some((modifier, key)),
            Trigger::AnyOf(letters, _) => {
                Some((Modifier::Plain, Key::Char(letters.chars().next()?)))
            }
            Trigger::Numbered | Trigger::Typing(_) => None,
        }
    }
}
