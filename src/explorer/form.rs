//! A form: a column of fields, with a message beside the one at fault.

use std::path::PathBuf;

use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::Input;
use tui_input::backend::crossterm::EventHandler;

use super::action::{Action, Direction, Motion};
use super::app::{App, Overlay};
use super::{editor, saving};
use crate::error::{Error, Subject};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Edit,
    Save,
    Export,
    OpenLesson,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Name {
    Servers,
    Messages,
    Field,
    Kind,
    Row,
    Support,
    Combinations,
    Wanted,
    Held,
    Scheme,
    Without,
    Seed,
    File,
    Format,
    Existing,
}

pub enum Value {
    Text(Input),
    Choice(Vec<&'static str>, usize),
}

pub struct Entry {
    pub name: Name,
    pub label: String,
    pub value: Value,
    pub hint: &'static str,
    pub hidden: bool,
}

impl Entry {
    pub fn text(name: Name, label: &str, text: impl ToString, hint: &'static str) -> Self {
        Self {
            name,
            label: label.into(),
            value: Value::Text(Input::new(text.to_string())),
            hint,
            hidden: false,
        }
    }

    pub fn choice(name: Name, label: &str, options: Vec<&'static str>, chosen: usize) -> Self {
        Self {
            name,
            label: label.into(),
            value: Value::Choice(options, chosen),
            hint: "←/→ changes it",
            hidden: false,
        }
    }

    pub fn content(&self) -> &str {
        match &self.value {
            Value::Text(input) => input.value().trim(),
            Value::Choice(options, chosen) => options[*chosen],
        }
    }
}

pub struct Form {
    pub purpose: Purpose,
    pub entries: Vec<Entry>,
    pub focus: usize,
    /// With the place of the entry at fault.
    pub fault: Option<(usize, String)>,
}

/// A bad value, and the field that holds it.
pub type Fault = (Name, String);

impl Form {
    pub fn new(purpose: Purpose, entries: Vec<Entry>) -> Self {
        Self {
            purpose,
            entries,
            focus: 0,
            fault: None,
        }
    }

    pub fn content(&self, name: Name) -> &str {
        self.entries
            .iter()
            .find(|entry| entry.name == name)
            .map_or("", Entry::content)
    }

    /// The file that was typed. No shell is here to expand a `~`.
    pub fn file(&self) -> PathBuf {
        let typed = self.content(Name::File);
        typed
            .strip_prefix("~/")
            .zip(std::env::home_dir())
            .map_or_else(|| typed.into(), |(rest, home)| home.join(rest))
    }

    /// Puts the message beside the first of these fields that shows.
    fn mark(&mut self, names: &[Name], message: String) {
        let place = |name: &Name| {
            self.entries
                .iter()
                .position(|entry| entry.name == *name && !entry.hidden)
        };
        self.focus = names.iter().find_map(place).unwrap_or(self.focus);
        self.fault = Some((self.focus, message));
    }

    pub fn blame(&mut self, error: &Error) {
        let names: &[Name] = match error.subject() {
            Subject::Servers => &[Name::Servers, Name::File],
            Subject::Messages => &[Name::Messages, Name::File],
            Subject::Field => &[Name::Field, Name::File],
            Subject::Demand => &[Name::Row, Name::Support, Name::Wanted, Name::File],
            Subject::Scheme => &[Name::Scheme, Name::Format, Name::File],
            Subject::Randomness => &[Name::Seed, Name::File],
            _ => &[Name::File],
        };
        self.mark(names, error.to_string());
    }

    fn move_focus(&mut self, direction: Direction) {
        let count = self.entries.len();
        let stride = if direction == Direction::Forward {
            1
        } else {
            count - 1
        };
        let places = (1..=count).map(|steps| (self.focus + steps * stride) % count);
        self.focus = places
            .into_iter()
            .find(|&place| !self.entries[place].hidden)
            .unwrap_or(self.focus);
    }

    fn type_in(&mut self, key: KeyEvent) {
        match (&mut self.entries[self.focus].value, key.code) {
            (Value::Text(input), _) => drop(input.handle_event(&Event::Key(key))),
            (Value::Choice(options, chosen), KeyCode::Left) => {
                *chosen = (*chosen + options.len() - 1) % options.len()
            }
            (Value::Choice(options, chosen), KeyCode::Right | KeyCode::Char(' ')) => {
                *chosen = (*chosen + 1) % options.len()
            }
            _ => return,
        }
        self.fault = None;
        match self.purpose {
            Purpose::Edit => editor::arrange(self),
            Purpose::Export => saving::match_extension(self),
            Purpose::Save | Purpose::OpenLesson => {}
        }
    }
}

impl App {
    pub(super) fn fill_in(&mut self, action: Action, key: KeyEvent) {
        let Some(Overlay::Form(form)) = &mut self.overlay else {
            return;
        };
        match (action, form.purpose) {
            (Action::Move(Motion::Up), _) => form.move_focus(Direction::Back),
            (Action::Move(_), _) => form.move_focus(Direction::Forward),
            (Action::Select(direction), _) => form.move_focus(direction),
            (Action::Confirm, Purpose::Edit) => {
                match editor::scenario(form, &self.session.scenario) {
                    Ok(scenario) if scenario == self.session.scenario => self.overlay = None,
                    Ok(scenario) => self.rerun(scenario, 0, None),
                    Err((name, message)) => form.mark(&[name], message),
                }
            }
            (Action::Confirm, Purpose::OpenLesson) => {
                let name = form.file().display().to_string();
                self.open_lesson(name, None, 0);
            }
            (Action::Confirm, Purpose::Save | Purpose::Export) => {
                let order = saving::Order::of(form);
                self.write_file(order);
            }
            _ => form.type_in(key),
        }
    }
}
