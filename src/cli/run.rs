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
use crate::scenario::{Scenario, Session};
use crate::story::steps::topic::DEMAND;
use crate::story::{Eyes, Walkthrough};

/// The most rows of the demand that the summary prints.
const SHOWN_ROWS: usize = 8;
/// The most symbols of each result that the summary prints.
const SHOWN_SYMBOLS: usize = 16;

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
    } = session.scenario.cured();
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
    let (setting, run) = (walk.setting(), &walk.run);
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
    add("demand", demand(walk));
    let result = ResultTable(walk);
    let headers = result.headers().into_iter().enumerate().take(SHOWN_ROWS);
    let values = |column: usize| {
        (0..result.length()).map(move |at| match run.failure {
            Some(_) => "?".into(),
            None => ResultTable(walk).cell(column, at).unwrap_or("NA".into()),
        })
    };
    add(
        "result",
        headers
            .map(|(column, header)| {
                format!("{header} = [{}]", list(values(column), " ", SHOWN_SYMBOLS))
            })
            .collect(),
    );
    let wanted = run.wanted();
    let check = run.mismatches().map_or(setting.unchecked(), |wrong| {
        format!(
            "direct computation agrees in {} of {}",
            count(wanted - wrong - run.lost()),
            counted(wanted, "symbol")
        )
    });
    add("check", vec![check]);
    add(
        "servers",
        setting
            .fault_claim()
            .into_iter()
            .chain(walk.found_faults())
            .collect(),
    );
    let length = run.length();
    let padding = length.next_multiple_of(setting.block_length) - length;
    let padded = if padding == 0 {
        String::new()
    } else {
        format!(", each message padded by {}", count(padding))
    };
    let cost = walk.cost();
    let costs = [
        format!(
            "{} up ({}), {} down ({}){padded}",
            counted(run.uploaded(), "symbol"),
            data_size(cost.up),
            count(run.downloaded()),
            data_size(cost.down)
        ),
        format!(
            "downloading everything would take {} ({})",
            count(run.everything()),
            data_size(cost.everything)
        ),
    ];
    add("cost", costs.into_iter().chain(cost.verdict()).collect());
    if let Some(links) = &walk.links {
        let places = list(
            links.links().into_iter().map(|link| link.place),
            ", ",
            SHOWN_ROWS,
        );
        add("network", vec![places, links.traffic().summary()]);
    }
    add("rate", vec![walk.rate_beside_bound()]);
    add("privacy", walk.privacy());
    add(
        "written",
        output
            .iter()
            .map(|place| format!("{} to {}", counted(result.length(), "row"), place.name()))
            .collect(),
    );
    lines
}

fn demand(walk: &Walkthrough) -> Vec<String> {
    let story = walk.story(Eyes::User);
    let names = &walk.labels.names;
    let rows = walk.setting().shape.combinations();
    let mut lines: Vec<String> = match walk.labels.typed.is_empty() {
        true => (0..rows.min(SHOWN_ROWS))
            .map(|row| story.line_text(DEMAND, row, 1).to_string())
            .collect(),
        false => walk.labels.typed.iter().take(SHOWN_ROWS).cloned().collect(),
    };
    lines.extend((rows > SHOWN_ROWS).then(|| format!("and {} more", count(rows - SHOWN_ROWS))));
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
