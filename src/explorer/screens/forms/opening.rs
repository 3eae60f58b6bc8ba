//! The forms that open a file: a scenario, or a lecturer's own lesson.

use super::form::{FieldId, Form, FormField, FormKind};
use crate::explorer::effect::Effect;
use crate::explorer::task::{LessonStart, Task};

pub fn scenario_form() -> Form {
    let purpose = FormKind {
        title: "Open a scenario",
        arrange: |_| {},
        submit: |form, _| match form.text(FieldId::File) {
            "" => Err((FieldId::File, "name a file, such as scenario.toml".into())),
            _ => Ok(Effect::start(Task::OpenScenario(form.file()))),
        },
    };
    let file = FormField::text(FieldId::File, "file", "", "a scenario in TOML");
    Form::new(purpose, vec![file])
}

pub fn lesson_form() -> Form {
    let purpose = FormKind {
        title: "Open a lesson",
        arrange: |_| {},
        submit: |form, _| {
            let name = form.file().display().to_string();
            Ok(Effect::start(Task::OpenLesson {
                name,
                seed: None,
                start: LessonStart::Resume,
            }))
        },
    };
    let file = FormField::text(FieldId::File, "file", "", "a lesson in TOML");
    Form::new(purpose, vec![file])
}
