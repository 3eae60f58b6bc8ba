//! The form that opens a lecturer's own lesson.

use super::form::{FieldId, Form, FormField, Purpose};
use crate::explorer::effect::Effect;
use crate::explorer::task::Task;

pub fn lesson_form() -> Form {
    let purpose = Purpose {
        title: "Open a lesson",
        arrange: |_| {},
        submit: |form, _| {
            let name = form.file().display().to_string();
            Ok(Effect::start(Task::OpenLesson {
                name,
                seed: None,
                page: 0,
            }))
        },
    };
    let file = FormField::text(FieldId::File, "file", "", "a lesson in TOML");
    Form::new(purpose, vec![file])
}
