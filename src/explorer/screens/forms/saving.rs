//! The forms that write a file: a scenario, a handout or the result.

use super::form::{FieldId, Form, FormField, FormKind};
use crate::explorer::effect::Effect;
use crate::explorer::task::{Content, Task};
use crate::export::Format::{Latex, Markdown};

/// The export options: the content with its default file name, then the label.
const EXPORTS: [((Content, &str), &str); 5] = [
    (
        (Content::Handout(Markdown), "handout.md"),
        "Markdown handout",
    ),
    ((Content::Handout(Latex), "handout.tex"), "LaTeX handout"),
    (
        (Content::Worksheet(Markdown), "worksheet.md"),
        "Markdown worksheet",
    ),
    (
        (Content::Worksheet(Latex), "worksheet.tex"),
        "LaTeX worksheet",
    ),
    ((Content::Result, "result.csv"), "the result as CSV"),
];
const REPLACING: [(bool, &str); 2] = [(false, "keep it"), (true, "replace it")];

pub fn file_fields(name: &str) -> Vec<FormField> {
    vec![
        FormField::text(FieldId::File, "file", name, ""),
        FormField::choice(FieldId::Existing, "if it exists", &REPLACING, false),
    ]
}

pub fn replaces(form: &Form) -> bool {
    form.chosen(FieldId::Existing, &REPLACING)
}

fn write(form: &Form, content: Content) -> Effect {
    Effect::start(Task::Write {
        content,
        path: form.file(),
        replace: replaces(form),
    })
}

pub fn scenario_form() -> Form {
    let purpose = FormKind {
        title: "Save the scenario, with its secrets",
        arrange: |_| {},
        submit: |form, _| Ok(write(form, Content::Scenario)),
    };
    Form::new(purpose, file_fields("scenario.toml"))
}

pub fn export_form() -> Form {
    let purpose = FormKind {
        title: "Export",
        arrange: match_extension,
        submit: |form, _| Ok(write(form, form.chosen(FieldId::Format, &EXPORTS).0)),
    };
    let (first @ (_, file), _) = EXPORTS[0];
    let format = FormField::choice(FieldId::Format, "write", &EXPORTS, first);
    Form::new(
        purpose,
        [format].into_iter().chain(file_fields(file)).collect(),
    )
}

/// Sets the file name to the chosen format's default, unless the user has typed another.
fn match_extension(form: &mut Form) {
    let typed = form.text(FieldId::File);
    let is_usual = EXPORTS.iter().any(|((_, file), _)| *file == typed);
    if is_usual && form.fields[form.focus].id == FieldId::Format {
        let (_, file) = form.chosen(FieldId::Format, &EXPORTS);
        form.fields[form.focus + 1] = FormField::text(FieldId::File, "file", file, "");
    }
}
