//! The form that edits a scenario.

use std::str::FromStr;

use itertools::Itertools;

use super::form::{Entry, Fault, Form, Name, Purpose};
use crate::error::Result;
use crate::protocol::exchange::safeguard::Safeguard;
use crate::protocol::random::Seed;
use crate::scenario::{Scenario, Session, Want};
use crate::schemes::selection::{AUTO, scheme_names};
use crate::table::TableFile;

const TYPED: &str = "typed";
const RANDOM: &str = "random";
const SIDE_INFORMATION: &str = "side information";

fn row(text: &str) -> Entry {
    Entry::text(Name::Row, "", text, "such as 2X1 + X2 - X3")
}

fn optional(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub fn form(session: &Session) -> Form {
    let (scenario, shape) = (&session.scenario, session.walk.setting().shape);
    let (kind, rows, wanted, held): (usize, &[String], &[usize], &[usize]) = match &scenario.want {
        Want::Typed(rows) => (0, rows, &[1], &[]),
        Want::Random { .. } => (1, &[], &[1], &[]),
        Want::SideInformation { wanted, held } => (2, &[], wanted, held),
    };
    let schemes: Vec<&str> = [AUTO].into_iter().chain(scheme_names()).collect();
    let scheme = schemes
        .iter()
        .position(|name| name.eq_ignore_ascii_case(scenario.scheme.trim()))
        .unwrap_or(0);
    let mut entries = vec![
        Entry::text(Name::Servers, "N", scenario.servers, "servers"),
        Entry::text(Name::Messages, "K", shape.messages(), "messages"),
        Entry::text(
            Name::Field,
            "q",
            optional(scenario.field),
            "a prime; empty picks one",
        ),
        Entry::choice(
            Name::Kind,
            "demand",
            vec![TYPED, RANDOM, SIDE_INFORMATION],
            kind,
        ),
    ];
    entries.extend(rows.iter().map(String::as_str).chain([""]).map(row));
    entries.extend([
        Entry::text(Name::Support, "  D", shape.support(), "messages to combine"),
        Entry::text(
            Name::Combinations,
            "  L",
            shape.combinations(),
            "combinations",
        ),
        Entry::text(
            Name::Wanted,
            "  want",
            wanted.iter().join(", "),
            "messages, such as 1, 2",
        ),
        Entry::text(
            Name::Held,
            "  have",
            held.iter().join(", "),
            "messages held already",
        ),
        Entry::choice(Name::Scheme, "scheme", schemes, scheme),
        // Only the audit offers to turn a safeguard off, since it knows those that the scheme has.
        Entry {
            hidden: scenario.without.is_empty(),
            ..Entry::text(
                Name::Without,
                "without",
                scenario.without.iter().join(", "),
                "empty turns all back on",
            )
        },
        Entry::text(
            Name::Seed,
            "seed",
            optional(scenario.seed.and_then(Seed::number)),
            "empty for a secret one",
        ),
        Entry::text(
            Name::File,
            "table",
            optional(scenario.table_path().map(|path| path.display())),
            "a CSV file, or empty",
        ),
    ]);
    let mut form = Form::new(Purpose::Edit, entries);
    arrange(&mut form);
    form
}

/// Shows the fields that the others call for, and keeps an empty row ready below the last.
pub fn arrange(form: &mut Form) {
    if let Some(last) = form
        .entries
        .iter()
        .rposition(|entry| entry.name == Name::Row)
        && !form.entries[last].content().is_empty()
    {
        form.entries.insert(last + 1, row(""));
    }
    let (kind, has_table) = (
        form.content(Name::Kind).to_string(),
        !form.content(Name::File).is_empty(),
    );
    for (number, entry) in form
        .entries
        .iter_mut()
        .filter(|entry| entry.name == Name::Row)
        .enumerate()
    {
        entry.label = format!("  row {}", number + 1);
        if number > 0 {
            entry.hint = "another row, for L > 1";
        }
    }
    for entry in &mut form.entries {
        entry.hidden = match entry.name {
            Name::Row => kind != TYPED,
            Name::Support | Name::Combinations => kind != RANDOM,
            Name::Wanted | Name::Held => kind != SIDE_INFORMATION,
            Name::Messages => has_table,
            _ => entry.hidden,
        };
    }
}

fn whole<T: FromStr>(name: Name, text: &str) -> Result<T, Fault> {
    text.parse()
        .map_err(|_| (name, "type a whole number, in at most 19 digits".into()))
}

fn list(text: &str) -> impl Iterator<Item = &str> {
    text.split([',', ' ']).filter(|word| !word.is_empty())
}

pub fn scenario(form: &Form, current: &Scenario) -> Result<Scenario, Fault> {
    let number = |name: Name| whole::<usize>(name, form.content(name));
    let filled = |name: Name| Some(form.content(name)).filter(|text| !text.is_empty());
    let messages = |name: Name| {
        list(form.content(name))
            .map(|word| whole(name, word.trim_start_matches(['X', 'x'])))
            .collect()
    };
    let rows = form
        .entries
        .iter()
        .filter(|entry| entry.name == Name::Row && !entry.content().is_empty());
    let data = filled(Name::File)
        .map(|_| form.file())
        .map(|file| match &current.data {
            Some(source) if source.file == file => source.clone(),
            _ => TableFile {
                file,
                ..TableFile::default()
            },
        });
    let seed = filled(Name::Seed)
        .map(Seed::from_str)
        .transpose()
        .map_err(|error| (Name::Seed, error.to_string()))?;
    let without = list(form.content(Name::Without))
        .map(Safeguard::from_str)
        .try_collect();
    Ok(current.followed_by(Scenario {
        servers: number(Name::Servers)?,
        messages: data.is_none().then(|| number(Name::Messages)).transpose()?,
        field: filled(Name::Field)
            .map(|text| whole(Name::Field, text))
            .transpose()?,
        want: match form.content(Name::Kind) {
            TYPED => Want::Typed(rows.map(|entry| entry.content().into()).collect()),
            RANDOM => Want::Random {
                support: number(Name::Support)?,
                combinations: number(Name::Combinations)?,
            },
            _ => {
                let [wanted, held]: [Result<Vec<usize>, Fault>; 2] =
                    [Name::Wanted, Name::Held].map(messages);
                Want::SideInformation {
                    wanted: wanted?,
                    held: held?,
                }
            }
        },
        scheme: form.content(Name::Scheme).into(),
        without: without.map_err(|error| (Name::Without, error.to_string()))?,
        seed: seed.or(current.seed.filter(|seed| seed.number().is_none())),
        data,
        ..current.clone()
    }))
}
