//! The forms that write a file: a scenario, a handout or the result.

use std::path::{Path, PathBuf};

use tui_input::Input;

use super::app::App;
use super::form::{Entry, Form, Name, Purpose, Value};
use crate::error::Result;
use crate::export::{self, Format, ResultTable};
use crate::files::write::Destination;
use crate::scenario::{self, Session};

const REPLACE: &str = "replace it";

#[derive(Clone, Copy)]
enum Content {
    Scenario,
    Handout(Format),
    Worksheet(Format),
    Result,
}

/// Each with its name in the form and its usual file.
const EXPORTS: [(Content, &str, &str); 5] = [
    (
        Content::Handout(Format::Markdown),
        "Markdown handout",
        "handout.md",
    ),
    (
        Content::Handout(Format::Latex),
        "LaTeX handout",
        "handout.tex",
    ),
    (
        Content::Worksheet(Format::Markdown),
        "Markdown worksheet",
        "worksheet.md",
    ),
    (
        Content::Worksheet(Format::Latex),
        "LaTeX worksheet",
        "worksheet.tex",
    ),
    (Content::Result, "the result as CSV", "result.csv"),
];

fn file_entries(name: &str) -> [Entry; 2] {
    [
        Entry::text(Name::File, "file", name, ""),
        Entry::choice(Name::Existing, "if it exists", vec!["keep it", REPLACE], 0),
    ]
}

pub fn scenario_form() -> Form {
    Form::new(Purpose::Save, file_entries("scenario.toml").into())
}

pub fn export_form() -> Form {
    let format = Entry::choice(
        Name::Format,
        "write",
        EXPORTS.map(|(_, name, _)| name).into(),
        0,
    );
    Form::new(
        Purpose::Export,
        [format]
            .into_iter()
            .chain(file_entries(EXPORTS[0].2))
            .collect(),
    )
}

/// The file's name follows the format, until the user types one.
pub fn match_extension(form: &mut Form) {
    let is_usual = EXPORTS
        .iter()
        .any(|(.., file)| *file == form.content(Name::File));
    let usual = EXPORTS
        .iter()
        .find(|(_, name, _)| *name == form.content(Name::Format));
    if let (true, Name::Format, Some((.., file))) = (is_usual, form.entries[form.focus].name, usual)
    {
        form.entries[form.focus + 1].value = Value::Text(Input::from(*file));
    }
}

pub struct Order {
    content: Content,
    path: PathBuf,
    replace: bool,
}

impl Order {
    pub fn of(form: &Form) -> Self {
        let export = EXPORTS
            .iter()
            .find(|(_, name, _)| *name == form.content(Name::Format));
        Self {
            content: export.map_or(Content::Scenario, |(content, ..)| *content),
            path: form.file(),
            replace: form.content(Name::Existing) == REPLACE,
        }
    }

    fn carry_out(&self, session: &Session) -> Result<&Path> {
        let destination =
            Destination::new(&self.path, self.replace, session.scenario.table_path())?;
        let text = match self.content {
            Content::Scenario => scenario::to_toml(&session.replayable(), destination.folder())?,
            Content::Handout(format) => export::handout(session, format, false)?,
            Content::Worksheet(format) => export::handout(session, format, true)?,
            Content::Result => {
                return destination
                    .write(|out| ResultTable(&session.walk).write_csv(out))
                    .and(Ok(&self.path));
            }
        };
        destination
            .write(|out| out.write_all(text.as_bytes()))
            .and(Ok(&self.path))
    }
}

impl App {
    pub(super) fn write_file(&mut self, order: Order) {
        let session = self.session.clone();
        self.spawn(
            move |progress| {
                progress.report("Writing the file", 0, 1)?;
                Ok(format!("Wrote {}.", order.carry_out(&session)?.display()))
            },
            |app, message| (app.overlay, app.messages) = (None, vec![message]),
        );
    }
}
