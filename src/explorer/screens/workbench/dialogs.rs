//! The workbench's forms: the setup, a new table, saving and opening.

use std::path::Path;

use itertools::Itertools;

use super::editor::DesignEditor;
use super::state::WorkbenchScreen;
use crate::design::file::{DesignFile, function_texts};
use crate::design::task::DesignTask;
use crate::design::{row_text, words};
use crate::engine::algebra::Field;
use crate::engine::error::{Error, Subject};
use crate::engine::judge::setup::{Limit, Setup, Shuffling};
use crate::engine::progress::Progress;
use crate::explorer::effect::{DesignCommand, Effect};
use crate::explorer::screens::forms::saving::{file_fields, replaces};
use crate::explorer::screens::forms::{FieldError, FieldId, Form, FormField, FormKind};
use crate::files::write::Destination;
use crate::scenario::Session;

const SHUFFLES: [(Shuffling, &str); 3] = [
    (Shuffling::Each, "one for each letter"),
    (Shuffling::Shared, "one shared by all"),
    (Shuffling::None, "none"),
];
const SIGNS: [(bool, &str); 2] = [(false, "none"), (true, "random")];

fn form(
    title: &'static str,
    submit: fn(&Form, &Session) -> Result<Effect, FieldError>,
    fields: Vec<FormField>,
) -> Form {
    let arrange = |_: &mut Form| {};
    Form::new(
        FormKind {
            title,
            arrange,
            submit,
        },
        fields,
    )
}

fn at(id: FieldId) -> impl Fn(Error) -> FieldError {
    move |error| (id, error.to_string())
}

fn items(text: &str) -> Vec<&str> {
    let items = text.split([',', ';']).map(str::trim);
    items.filter(|item| !item.is_empty()).collect()
}

pub fn setup(editor: &DesignEditor) -> Form {
    let setup = editor.design().setup();
    let functions = function_texts(setup).join(", ");
    let fields = vec![
        FormField::text(FieldId::Servers, "servers N", setup.servers, ""),
        FormField::text(FieldId::Messages, "messages K", setup.messages(), ""),
        FormField::text(
            FieldId::Block,
            "block",
            setup.block,
            "symbols of each letter",
        ),
        FormField::choice(FieldId::Shuffle, "shuffle", &SHUFFLES, setup.shuffling),
        FormField::choice(FieldId::Signs, "signs", &SIGNS, setup.signs),
        FormField::text(FieldId::Field, "field q", setup.field.modulus(), "a prime"),
        FormField::text(
            FieldId::Letters,
            "letters",
            functions,
            "blank, or X1, X2, X1 + X2",
        ),
        FormField::text(FieldId::Title, "title", &editor.file().title, ""),
        FormField::text(
            FieldId::Colluding,
            "colluding T",
            setup.colluding,
            "servers judged together",
        ),
    ];
    form("The design's setup", |form, _| read_setup(form), fields)
}

fn read_setup(form: &Form) -> Result<Effect, FieldError> {
    let whole = |id: FieldId| {
        let number = form.text(id).parse::<u64>();
        number.map_err(|_| (id, "use a whole number, in digits only".to_string()))
    };
    let size = |id: FieldId, limit: Limit| {
        let size = usize::try_from(whole(id)?).unwrap_or(usize::MAX);
        limit.admit_some(size).map(|()| size).map_err(at(id))
    };
    let field = Field::new(whole(FieldId::Field)?).map_err(at(FieldId::Field))?;
    let messages = size(FieldId::Messages, Limit::MESSAGES)?;
    let setup = Setup {
        colluding: size(FieldId::Colluding, Limit::SERVERS)?,
        servers: size(FieldId::Servers, Limit::SERVERS)?,
        block: size(FieldId::Block, Limit::BLOCK)?,
        field,
        shuffling: form.chosen(FieldId::Shuffle, &SHUFFLES),
        signs: form.chosen(FieldId::Signs, &SIGNS),
        letters: row_text::letters(field, messages, &items(form.text(FieldId::Letters)))
            .map_err(at(FieldId::Letters))?,
    };
    let title = form.text(FieldId::Title).into();
    Ok(Effect::Bench(DesignCommand::SetUp(setup, title)))
}

pub fn new_table(editor: &DesignEditor) -> Form {
    let want = words::want(&editor.design().tables()[editor.cursor().table].want);
    let submit = |form: &Form, _: &Session| {
        let names = form.text(FieldId::Letters).split([',', ' ']);
        let want = names.filter(|name| !name.is_empty()).map(row_text::letter);
        let want = want.try_collect().map_err(at(FieldId::Letters))?;
        Ok(Effect::Bench(DesignCommand::AddTable(want)))
    };
    let field = FormField::text(FieldId::Letters, "want", want, "such as b, or a,c");
    let title = "A new table. A coin picks among a demand's tables";
    form(title, submit, vec![field])
}

pub fn saving(editor: &DesignEditor) -> Form {
    let name = match &editor.draft.task.path {
        Some(path) => path.display().to_string(),
        None => "design.toml".into(),
    };
    let submit = |form: &Form, _: &Session| {
        let (path, replace) = (form.file(), replaces(form));
        Ok(Effect::Bench(DesignCommand::Save { path, replace }))
    };
    form("Save the design", submit, file_fields(&name))
}

pub fn opening() -> Form {
    let submit = |form: &Form, _: &Session| Ok(Effect::Bench(DesignCommand::Open(form.file())));
    let file = FormField::text(FieldId::File, "file", "", "in TOML");
    form("Open a design or a puzzle", submit, vec![file])
}

/// Runs a form's command on the workbench. On an error nothing has changed.
pub fn run_command(
    command: DesignCommand,
    screen: &mut WorkbenchScreen,
) -> Result<Option<Effect>, Error> {
    let editor = &mut screen.editor;
    // Only regular files are allowed: a pipe could block the explorer for ever.
    let no_file = |path: &Path| {
        Subject::Data.error(format!("{} is not a file; check the path", path.display()))
    };
    match command {
        DesignCommand::SetUp(setup, title) => {
            let design = editor.design().moved_to(setup)?;
            editor.replace_file(DesignFile { title, design }, editor.cursor());
        }
        DesignCommand::AddTable(want) => editor.add_table(want)?,
        DesignCommand::Open(path) if !path.is_file() => return Err(no_file(&path)),
        DesignCommand::Open(path) => screen.open(DesignTask::open(&path)?),
        DesignCommand::Save { path, replace } => {
            let puzzle = editor.puzzle().and_then(|puzzle| puzzle.path.as_deref());
            let destination = Destination::new(&path, replace, puzzle)?;
            if destination.is_standard() || (path.exists() && !path.is_file()) {
                return Err(no_file(&path));
            }
            let text = editor.file().to_toml();
            let written =
                destination.write(&Progress::default(), |out| out.write_all(text.as_bytes()));
            written.map_err(|error| Subject::Data.error(error.to_string()))?;
            let news = Effect::say(format!("Wrote {}.", path.display()));
            editor.mark_saved(path);
            return Ok(Some(news));
        }
    }
    Ok(None)
}
