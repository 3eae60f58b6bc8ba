//! A form: a column of fields, with a message beside the one at fault.

use std::path::PathBuf;

use tui_input::Input as TextBox;

use crate::engine::error::{Error, Subject};
use crate::explorer::action::{Action, Direction, Motion, TextEdit};
use crate::explorer::effect::Effect;
use crate::scenario::Session;

const MAX_PASTED_BYTES: usize = 1 << 20;
const MAX_PASTED_LINES: usize = 1000;

/// A form's title and behaviour: everything but its fields that differs from form to form.
pub struct FormKind {
    pub title: &'static str,
    /// Runs after each edit, to keep the fields in step with each other.
    pub arrange: fn(&mut Form),
    pub submit: fn(&Form, &Session) -> Result<Effect, FieldError>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldId {
    Servers,
    Colluding,
    Silent,
    Lying,
    Messages,
    Field,
    Kind,
    Row,
    Weights,
    Support,
    Combinations,
    Wanted,
    Held,
    Scheme,
    Hiding,
    Without,
    Seed,
    File,
    Format,
    Existing,
    Block,
    Shuffle,
    Signs,
    Letters,
    Title,
}

#[derive(Clone)]
pub enum Control {
    Text(TextBox),
    /// A choice among options: their labels, and the index of the chosen one.
    Choice(Vec<&'static str>, usize),
}

#[derive(Clone)]
pub struct FormField {
    pub id: FieldId,
    pub label: String,
    pub control: Control,
    pub hint: &'static str,
    pub hidden: bool,
    /// Whether each further line of a paste becomes another field like it.
    pub repeats: bool,
}

impl FormField {
    pub fn text(id: FieldId, label: &str, text: impl ToString, hint: &'static str) -> Self {
        Self {
            id,
            label: label.into(),
            control: Control::Text(TextBox::new(text.to_string())),
            hint,
            hidden: false,
            repeats: false,
        }
    }

    /// A field that offers `options`, each a value and its label. Pass [`Form::chosen`] the same.
    pub fn choice<T: PartialEq>(
        id: FieldId,
        label: &str,
        options: &[(T, &'static str)],
        chosen: T,
    ) -> Self {
        let chosen = options.iter().position(|(value, _)| *value == chosen);
        let labels = options.iter().map(|&(_, label)| label).collect();
        Self {
            id,
            label: label.into(),
            control: Control::Choice(labels, chosen.unwrap_or(0)),
            hint: "←/→ changes it",
            hidden: false,
            repeats: false,
        }
    }

    /// The field's text, trimmed. Empty for a choice.
    pub fn typed(&self) -> &str {
        match &self.control {
            Control::Text(input) => input.value().trim(),
            Control::Choice(..) => "",
        }
    }
}

pub struct Form {
    pub purpose: FormKind,
    pub fields: Vec<FormField>,
    pub focus: usize,
    /// The index of the field at fault, and the error message to show beside it.
    pub fault: Option<(usize, String)>,
}

/// The field that holds a bad value, and the error message.
pub type FieldError = (FieldId, String);

impl Form {
    pub fn new(purpose: FormKind, fields: Vec<FormField>) -> Self {
        Self {
            purpose,
            fields,
            focus: 0,
            fault: None,
        }
    }

    pub fn text(&self, id: FieldId) -> &str {
        self.fields
            .iter()
            .find(|field| field.id == id)
            .map_or("", FormField::typed)
    }

    pub fn chosen<T: Copy>(&self, id: FieldId, options: &[(T, &str)]) -> T {
        let place = self.fields.iter().find_map(|field| match field.control {
            Control::Choice(_, place) if field.id == id => Some(place),
            _ => None,
        });
        options[place.unwrap_or(0)].0
    }

    pub fn file(&self) -> PathBuf {
        self.path(FieldId::File)
    }

    /// The path in a field, with a leading `~/` expanded, since no shell does that here.
    pub fn path(&self, id: FieldId) -> PathBuf {
        let typed = self.text(id);
        typed
            .strip_prefix("~/")
            .zip(std::env::home_dir())
            .map_or_else(|| typed.into(), |(rest, home)| home.join(rest))
    }

    /// Focuses the first visible field of `ids`, if any, and shows the error beside the focus.
    fn mark(&mut self, ids: &[FieldId], message: String) {
        let place = |id: &FieldId| {
            self.fields
                .iter()
                .position(|field| field.id == *id && !field.hidden)
        };
        self.focus = ids.iter().find_map(place).unwrap_or(self.focus);
        self.fault = Some((self.focus, message));
    }

    pub fn show_error(&mut self, error: &Error) {
        let ids: &[FieldId] = match error.subject() {
            Subject::Servers => &[FieldId::Servers, FieldId::File],
            Subject::Messages => &[FieldId::Messages, FieldId::File],
            Subject::Field => &[FieldId::Field, FieldId::File],
            Subject::Demand => &[
                FieldId::Row,
                FieldId::Weights,
                FieldId::Support,
                FieldId::Wanted,
                FieldId::File,
            ],
            Subject::Scheme => &[
                FieldId::Scheme,
                FieldId::Shuffle,
                FieldId::Format,
                FieldId::File,
            ],
            Subject::Randomness => &[FieldId::Seed, FieldId::File],
            _ => &[FieldId::File],
        };
        self.mark(ids, error.to_string());
    }

    fn move_focus(&mut self, direction: Direction) {
        let count = self.fields.len();
        let stride = if direction == Direction::Forward {
            1
        } else {
            count - 1
        };
        let places = (1..=count).map(|steps| (self.focus + steps * stride) % count);
        self.focus = places
            .into_iter()
            .find(|&place| !self.fields[place].hidden)
            .unwrap_or(self.focus);
    }

    /// Focuses the clicked field. A click on a choice that already has the focus changes it.
    fn pick(&mut self, place: usize) {
        let Some(field) = self.fields.get(place).filter(|field| !field.hidden) else {
            return;
        };
        match field.control {
            Control::Choice(..) if place == self.focus => self.edit(TextEdit::GoToNextChar),
            _ => self.focus = place,
        }
    }

    fn edit(&mut self, edit: TextEdit) {
        match (&mut self.fields[self.focus].control, edit) {
            (Control::Text(input), _) => drop(input.handle(edit)),
            (Control::Choice(labels, chosen), TextEdit::GoToPrevChar) => {
                *chosen = Direction::Back.around(*chosen, labels.len())
            }
            (
                Control::Choice(labels, chosen),
                TextEdit::GoToNextChar | TextEdit::InsertChar(' '),
            ) => *chosen = Direction::Forward.around(*chosen, labels.len()),
            _ => return,
        }
        self.fault = None;
        (self.purpose.arrange)(self);
    }

    /// Puts the text at the cursor, whole or not at all.
    pub fn paste(&mut self, text: &str) {
        let lines = text
            .split(['\r', '\n'])
            .filter(|line| !line.trim().is_empty());
        let lines: Vec<&str> = lines.take(MAX_PASTED_LINES + 1).collect();
        let field = self.fields[self.focus].clone();
        let refusal = match &field.control {
            _ if text.len() > MAX_PASTED_BYTES || lines.len() > MAX_PASTED_LINES => {
                format!("paste at most {MAX_PASTED_LINES} lines and 1 MiB")
            }
            Control::Choice(..) => "this is a choice; paste into a field of text".into(),
            Control::Text(_) if lines.len() > 1 && !field.repeats => format!(
                "this field takes one line, and the paste has {}",
                lines.len()
            ),
            Control::Text(input) => return self.insert(&field, input, &lines),
        };
        self.fault = Some((self.focus, refusal));
    }

    fn insert(&mut self, field: &FormField, input: &TextBox, lines: &[&str]) {
        let Some(last) = lines.len().checked_sub(1) else {
            return;
        };
        let old = || input.value().chars();
        let filled = lines.iter().enumerate().map(|(place, line)| {
            let before = old().take(if place == 0 { input.cursor() } else { 0 });
            let pasted = line
                .chars()
                .map(|it| if it.is_whitespace() { ' ' } else { it });
            let mut text: String = before.chain(pasted.filter(|it| !it.is_control())).collect();
            let cursor = text.chars().count();
            text.extend(old().skip(input.cursor()).filter(|_| place == last));
            FormField {
                control: Control::Text(TextBox::new(text).with_cursor(cursor)),
                ..field.clone()
            }
        });
        self.fields.splice(self.focus..=self.focus, filled);
        (self.focus, self.fault) = (self.focus + last, None);
        (self.purpose.arrange)(self);
    }

    pub fn handle(&mut self, action: Action, session: &Session) -> Option<Effect> {
        match action {
            Action::Move(Motion::Up) => self.move_focus(Direction::Back),
            Action::Move(_) => self.move_focus(Direction::Forward),
            Action::Select(direction) => self.move_focus(direction),
            Action::Pick(place) => self.pick(place),
            Action::Edit(edit) => self.edit(edit),
            Action::Confirm => match (self.purpose.submit)(self, session) {
                Ok(effect) => return Some(effect),
                Err((id, message)) => self.mark(&[id], message),
            },
            _ => {}
        }
        None
    }
}
