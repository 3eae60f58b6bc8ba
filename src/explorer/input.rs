//! What a person does at the terminal, in our own terms.

use ratatui::layout::Position;

use super::action::Direction;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Key(Modifier, Key),
    /// Text for the field that has the cursor. It never runs as keys.
    Paste(String),
    Mouse(Gesture, Position),
}

/// Only the left button counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gesture {
    Press,
    Drag,
    /// `Back` is up.
    Wheel(Direction),
}

/// Shift is part of the character.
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
