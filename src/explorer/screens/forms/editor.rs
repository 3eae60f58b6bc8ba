//! The form that edits a scenario.

use std::str::FromStr;

use itertools::Itertools;

use super::form::{FieldError, FieldId, Form, FormField, FormKind};
use crate::engine::error::Result;
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::engine::protocol::random::Seed;
use crate::engine::schemes::selection::{AUTO, scheme_names};
use crate::explorer::effect::Effect;
use crate::explorer::task::Task;
use crate::scenario::{DemandSpec, Scenario, Session};
use crate::table::{TableFile, WeightsSource};

#[derive(Clone, Copy, PartialEq, Eq)]
enum DemandKind {
    Typed,
    Weights,
    Random,
    SideInformation,
}

const KINDS: [(DemandKind, &str); 4] = [
    (DemandKind::Typed, "typed"),
    (DemandKind::Random, "random"),
    (DemandKind::Weights, "weights from a file"),
    (DemandKind::SideInformation, "side information"),
];

const HIDING: [(bool, &str); 2] = [(false, "W, and V if that is free"), (true, "W and V")];

fn schemes() -> Vec<(&'static str, &'static str)> {
    [AUTO]
        .into_iter()
        .chain(scheme_names())
        .map(|name| (name, name))
        .collect()
}

fn row(text: &str) -> FormField {
    FormField {
        repeats: true,
        ..FormField::text(FieldId::Row, "", text, "such as 2X1 + X2 - X3")
    }
}

fn optional(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub fn form(session: &Session) -> Form {
    let (scenario, shape) = (&session.scenario, session.walk.setting().shape);
    let (kind, rows, wanted, held): (DemandKind, &[String], &[usize], &[usize]) =
        match &scenario.want {
            DemandSpec::Typed(rows) => (DemandKind::Typed, rows, &[1], &[]),
            DemandSpec::Weights(_) => (DemandKind::Weights, &[], &[1], &[]),
            DemandSpec::Random { .. } => (DemandKind::Random, &[], &[1], &[]),
            DemandSpec::SideInformation { wanted, held } => {
                (DemandKind::SideInformation, &[], wanted, held)
            }
        };
    let scheme = scheme_names()
        .find(|name| name.eq_ignore_ascii_case(scenario.scheme.trim()))
        .unwrap_or(AUTO);
    let mut fields = vec![
        FormField::text(FieldId::Servers, "N", scenario.servers, "servers"),
        FormField::text(FieldId::Messages, "K", shape.messages(), "messages"),
        FormField::text(
            FieldId::Field,
            "q",
            optional(scenario.field),
            "a prime; empty picks one",
        ),
        FormField::choice(FieldId::Kind, "demand", &KINDS, kind),
    ];
    fields.extend(rows.iter().map(String::as_str).chain([""]).map(row));
    let weights = optional(scenario.weights_path().map(|path| path.display()));
    fields.extend([
        FormField::text(FieldId::Weights, "  file", weights, "a CSV file of weights"),
        FormField::text(
            FieldId::Support,
            "  D",
            shape.support(),
            "messages to combine",
        ),
        FormField::text(
            FieldId::Combinations,
            "  L",
            shape.combinations(),
            "combinations",
        ),
        FormField::text(
            FieldId::Wanted,
            "  want",
            wanted.iter().join(", "),
            "messages, such as 1, 2",
        ),
        FormField::text(
            FieldId::Held,
            "  have",
            held.iter().join(", "),
            "messages held already",
        ),
        FormField::choice(FieldId::Scheme, "scheme", &schemes(), scheme),
        FormField::choice(FieldId::Hiding, "hide", &HIDING, scenario.hide_coefficients),
        // Only the audit offers to turn a safeguard off, since it knows those that the scheme has.
        FormField {
            hidden: scenario.without.is_empty(),
            ..FormField::text(
                FieldId::Without,
                "without",
                scenario.without.iter().join(", "),
                "empty turns all back on",
            )
        },
        FormField::text(
            FieldId::Seed,
            "seed",
            optional(scenario.seed.and_then(Seed::number)),
            "empty for a secret one",
        ),
        FormField::text(
            FieldId::File,
            "table",
            optional(scenario.table_path().map(|path| path.display())),
            "a CSV file, or empty",
        ),
        FormField::text(
            FieldId::Colluding,
            "T",
            scenario.tolerance.colluding,
            "servers that may collude",
        ),
        FormField::text(
            FieldId::Silent,
            "U",
            scenario.tolerance.silent,
            "that may be silent",
        ),
        FormField::text(
            FieldId::Lying,
            "B",
            scenario.tolerance.lying,
            "that may lie",
        ),
    ]);
    let purpose = FormKind {
        title: "Edit the run",
        arrange,
        submit,
    };
    let mut form = Form::new(purpose, fields);
    arrange(&mut form);
    form
}

/// Shows only the fields that apply, given the others, and keeps an empty row below the last.
fn arrange(form: &mut Form) {
    if let Some(last) = form
        .fields
        .iter()
        .rposition(|field| field.id == FieldId::Row)
        && !form.fields[last].typed().is_empty()
    {
        form.fields.insert(last + 1, row(""));
    }
    let kind = form.chosen(FieldId::Kind, &KINDS);
    let has_table = !form.text(FieldId::File).is_empty();
    for (number, field) in form
        .fields
        .iter_mut()
        .filter(|field| field.id == FieldId::Row)
        .enumerate()
    {
        field.label = format!("  row {}", number + 1);
        if number > 0 {
            field.hint = "another row, for L > 1";
        }
    }
    for field in &mut form.fields {
        field.hidden = match field.id {
            FieldId::Row => kind != DemandKind::Typed,
            FieldId::Weights => kind != DemandKind::Weights,
            FieldId::Support | FieldId::Combinations => kind != DemandKind::Random,
            FieldId::Wanted | FieldId::Held => kind != DemandKind::SideInformation,
            FieldId::Messages => has_table,
            _ => field.hidden,
        };
    }
}

fn whole<T: FromStr>(id: FieldId, text: &str) -> Result<T, FieldError> {
    text.parse()
        .map_err(|_| (id, "type a whole number, in at most 19 digits".into()))
}

fn list(text: &str) -> impl Iterator<Item = &str> {
    text.split([',', ' ']).filter(|word| !word.is_empty())
}

fn submit(form: &Form, session: &Session) -> Result<Effect, FieldError> {
    let scenario = scenario(form, &session.scenario)?;
    Ok(match scenario == session.scenario {
        true => Effect::Close,
        false => Effect::start(Task::Run(scenario)),
    })
}

/// The form's file of weights. Outputs that were picked stay picked while the file is the same.
fn weights(form: &Form, current: &Scenario) -> WeightsSource {
    let file = form.path(FieldId::Weights);
    match current.weights() {
        Some(source) if source.file == file => source.clone(),
        _ => WeightsSource {
            file,
            outputs: Vec::new(),
        },
    }
}

fn scenario(form: &Form, current: &Scenario) -> Result<Scenario, FieldError> {
    let number = |id: FieldId| whole::<usize>(id, form.text(id));
    let filled = |id: FieldId| Some(form.text(id)).filter(|text| !text.is_empty());
    let messages = |id: FieldId| {
        list(form.text(id))
            .map(|word| whole(id, word.trim_start_matches(['X', 'x'])))
            .collect()
    };
    let rows = form
        .fields
        .iter()
        .filter(|field| field.id == FieldId::Row && !field.typed().is_empty());
    let data = filled(FieldId::File)
        .map(|_| form.file())
        .map(|file| match &current.data {
            Some(source) if source.file == file => source.clone(),
            _ => TableFile {
                file,
                ..TableFile::default()
            },
        });
    let seed = filled(FieldId::Seed)
        .map(Seed::from_str)
        .transpose()
        .map_err(|error| (FieldId::Seed, error.to_string()))?;
    let without = list(form.text(FieldId::Without))
        .map(Safeguard::from_str)
        .try_collect();
    Ok(current.followed_by(Scenario {
        servers: number(FieldId::Servers)?,
        tolerance: Tolerance {
            colluding: number(FieldId::Colluding)?,
            silent: number(FieldId::Silent)?,
            lying: number(FieldId::Lying)?,
        },
        messages: data
            .is_none()
            .then(|| number(FieldId::Messages))
            .transpose()?,
        field: filled(FieldId::Field)
            .map(|text| whole(FieldId::Field, text))
            .transpose()?,
        want: match form.chosen(FieldId::Kind, &KINDS) {
            DemandKind::Typed => {
                DemandSpec::Typed(rows.map(|field| field.typed().into()).collect())
            }
            DemandKind::Weights => DemandSpec::Weights(weights(form, current)),
            DemandKind::Random => DemandSpec::Random {
                support: number(FieldId::Support)?,
                combinations: number(FieldId::Combinations)?,
            },
            DemandKind::SideInformation => {
                let [wanted, held]: [Result<Vec<usize>, FieldError>; 2] =
                    [FieldId::Wanted, FieldId::Held].map(messages);
                DemandSpec::SideInformation {
                    wanted: wanted?,
                    held: held?,
                }
            }
        },
        scheme: form.chosen(FieldId::Scheme, &schemes()).into(),
        hide_coefficients: form.chosen(FieldId::Hiding, &HIDING),
        without: without.map_err(|error| (FieldId::Without, error.to_string()))?,
        seed: seed.or(current.seed.filter(|seed| seed.number().is_none())),
        data,
        ..current.clone()
    }))
}
