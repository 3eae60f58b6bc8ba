//! The user's keys, pastes and mouse gestures, in a form that does not depend on the terminal.

use ratatui::layout::Position;

use super::action::Direction;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Key(Modifier, Key),
    /// Text for the field that has the cursor. It never runs as keys.
    Paste(String),
    Mouse(Gesture, Position),
}

/// A mouse gesture. Of the buttons, only the left one counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gesture {
    Press,
    Drag,
    /// A turn of the wheel. `Back` is up.
    Wheel(Direction),
}

/// The modifier held with a key. Shift is not one: it is part of the character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Plain,
    Control,
    Alt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Char(char),
    Left,
    Right,
    Up,
    Down,
    PageUp,
    PageDown,
    Home,
    End,
    Tab,
    BackTab,
    Enter,
    Esc,
    Backspace,
    Delete,
}
