//! `plt run`.

use std::path::Path;

use color_eyre::eyre::ensure;

use super::connect::{self, ConnectOptions};
use super::console;
use super::failure::Outcome;
use super::options::Options;
use super::run_json::RunJson;
use crate::engine::error::{refuse, require};
use crate::engine::wording::{count, counted, data_size, list};
use crate::export::ResultTable;
use crate::files::write::{Destination, is_dash};
use crate::scenario::{DemandSpec, Scenario, Session};
use crate::story::steps::topic::DEMAND;
use crate::story::{Eyes, Walkthrough};
use crate::text::charset::shortened;

/// The most rows of the demand, and the most servers, that the summary lists.
const SHOWN_ROWS: usize = 8;
/// The rows that the summary prints of a longer demand, so that it stays on one screen.
const FIRST_ROWS: usize = 2;
/// The most symbols of each result that the summary prints.
const SHOWN_SYMBOLS: usize = 16;
/// The columns of a terminal of 80 that are left beside the labels.
const ROOM: usize = 70;

pub fn run(
    options: &Options,
    servers: &ConnectOptions,
    json: bool,
    output: Option<&Path>,
) -> Outcome {
    let result_alone = output.is_some_and(is_dash);
    require!(
        !(json && result_alone),
        Data,
        "--json and --output - both want standard output; drop one, or give --output a file"
    );
    let setup = servers.setup(options)?;
    let destination = output
        .map(|path| Destination::new(path, true, options.inputs(&setup.scenario)))
        .transpose()?;
    let session = connect::send(setup.start()?)?;
    let verdict = require_result(&session);
    let destination = destination.filter(|_| verdict.is_ok());
    if let Some(destination) = &destination {
        console::write(destination, |out| ResultTable(&session.walk).write_csv(out))?;
    }
    console::warn(&session.notices());
    match (json, result_alone) {
        (true, _) => console::print_json(&RunJson::new(&session))?,
        (false, true) => console::warn(&summary(&session, destination.as_ref())),
        (false, false) => console::print(&summary(&session, destination.as_ref()))?,
    }
    verdict
}

/// Fails if there is no result, or it is known to be wrong.
pub fn require_result(session: &Session) -> Outcome {
    let Some(trouble) = session.walk.trouble() else {
        return Ok(());
    };
    let Scenario {
        servers, tolerance, ..
    } = session.cured();
    // With no fault staged, a wrong result is plt's own.
    ensure!(!session.scenario.faults.is_empty(), trouble);
    refuse!(
        Network,
        "{trouble}; -N {servers} --silent {} --lying {} survives that",
        tolerance.silent,
        tolerance.lying
    )
}

fn summary(session: &Session, output: Option<&Destination>) -> Vec<String> {
    let walk = &session.walk;
    let setting = walk.setting();
    let mut lines: Vec<String> = session.scenario.title.iter().cloned().collect();
    let mut add = |label: &str, texts: Vec<String>| {
        let labels = std::iter::once(label).chain(std::iter::repeat(""));
        lines.extend(
            labels
                .zip(texts)
                .map(|(label, text)| format!("{label:<9} {text}")),
        );
    };
    add("scheme", vec![session.scheme_choice()]);
    add(
        "sizes",
        vec![format!(
            "{} q={}, block {}",
            setting.shape,
            setting.field.modulus(),
            count(setting.block_length)
        )],
    );
    let rows = walk.outputs();
    let shown = if rows > SHOWN_ROWS { FIRST_ROWS } else { rows };
    add("demand", demand(session, shown));
    add("result", result(walk, shown));
    add("check", check(walk));
    add(
        "servers",
        setting
            .fault_claim()
            .into_iter()
            .chain(walk.found_faults())
            .collect(),
    );
    add("cost", cost(walk));
    if let Some(links) = &walk.links {
        let places = list(
            links.links().into_iter().map(|link| link.place),
            ", ",
            SHOWN_ROWS,
        );
        add(
            "network",
            [places]
                .into_iter()
                .chain(links.traffic().lines())
                .collect(),
        );
    }
    let rate = walk.rate_beside_bound() + walk.bound_terms();
    add(
        "rate",
        [rate].into_iter().chain(walk.joint_capacity()).collect(),
    );
    add("privacy", walk.privacy());
    add(
        "written",
        output
            .iter()
            .map(|place| {
                format!(
                    "{} to {}",
                    counted(ResultTable(walk).length(), "row"),
                    place.name()
                )
            })
            .collect(),
    );
    lines
}

/// The first values of the result's first `shown` columns.
fn result(walk: &Walkthrough, shown: usize) -> Vec<String> {
    let result = ResultTable(walk);
    let values = |column: usize| {
        (0..result.length()).map(move |at| match walk.run.failure {
            Some(_) => "?".into(),
            None => ResultTable(walk).cell(column, at).unwrap_or("NA".into()),
        })
    };
    let line = |(column, header): (usize, String)| {
        let header = shortened(&header, ROOM / 2);
        fitted(SHOWN_SYMBOLS, |most| {
            format!("{header} = [{}]", list(values(column), " ", most))
        })
    };
    let headers = result.headers().into_iter().enumerate().take(shown);
    let more =
        (walk.outputs() > shown).then(|| format!("and {} more", count(walk.outputs() - shown)));
    headers.map(line).chain(more).collect()
}

fn check(walk: &Walkthrough) -> Vec<String> {
    let run = &walk.run;
    let symbols = run
        .mismatches()
        .map_or(walk.setting().unchecked(), |wrong| {
            format!(
                "direct computation agrees in {} of {}",
                count(run.wanted() - wrong - run.lost()),
                counted(run.wanted(), "symbol")
            )
        });
    [symbols]
        .into_iter()
        .chain(walk.weight_agreement())
        .collect()
}

/// What moved, and how that compares with fetching all the data.
fn cost(walk: &Walkthrough) -> Vec<String> {
    let run = &walk.run;
    let padded = match run.length().next_multiple_of(walk.setting().block_length) - run.length() {
        0 => String::new(),
        padding => format!(", each message padded by {}", count(padding)),
    };
    let cost = walk.cost();
    let mut lines = vec![format!(
        "{} up ({}), {} down ({}){padded}",
        counted(run.uploaded(), "symbol"),
        data_size(cost.up),
        count(run.downloaded()),
        data_size(cost.down)
    )];
    if let Some(saving) = walk.saving() {
        lines.push(saving.verdict());
        return lines;
    }
    lines.push(format!(
        "downloading everything would take {} ({})",
        count(run.everything()),
        data_size(cost.everything)
    ));
    lines.extend(cost.verdict());
    lines
}

/// The longest of the lines with 1 to `most` items that fits beside its label, or the shortest.
fn fitted(most: usize, line: impl Fn(usize) -> String) -> String {
    let mut lines = (2..=most).rev().map(&line);
    lines
        .find(|it| it.chars().count() <= ROOM)
        .unwrap_or_else(|| line(1))
}

/// The demand's first `shown` rows, or the features of its weights.
fn demand(session: &Session, shown: usize) -> Vec<String> {
    let walk = &session.walk;
    let (story, names) = (walk.story(Eyes::User), &walk.labels.names);
    let row = |row: usize| match &session.scenario.want {
        DemandSpec::Typed(rows) if session.catalogue().is_some() => shortened(&rows[row], ROOM - 1),
        _ => story.line_text(DEMAND, row, 1).to_string(),
    };
    let (rows, members) = (walk.outputs(), walk.run.user().demand().support());
    if let DemandSpec::Weights(_) = session.scenario.want {
        let (outputs, features) = (counted(rows, "output"), || {
            members.iter().map(|&it| names.message(it))
        });
        return vec![fitted(SHOWN_SYMBOLS, |most| {
            format!("{outputs} from {}", list(features(), ", ", most))
        })];
    }
    let mut lines: Vec<String> = (0..shown).map(row).collect();
    lines.extend((rows > shown).then(|| format!("and {} more", count(rows - shown))));
    lines.extend((rows > 1).then(|| walk.demand_form().to_string()));
    lines.extend(walk.solution.iter().map(|it| {
        format!(
            "The user holds {} and wants {}.",
            names.set(&it.held),
            names.set(&it.wanted)
        )
    }));
    lines
}
