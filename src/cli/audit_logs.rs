//! `plt audit --view`: an audit with no user, from the servers' logs.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::audit::AuditOptions;
use super::audit_report::Report;
use super::console;
use super::failure::Outcome;
use super::options::Options;
use super::run_json::numbers;
use crate::engine::audit::overlap::Overlap;
use crate::engine::audit::received::ReceivedAudit;
use crate::engine::error::{Result, require};
use crate::engine::packed::server_query::ServerQuery;
use crate::network::merged_logs::MergedLogs;

impl AuditOptions {
    /// The runs that `--run` or `--runs` chooses among the `total` logged, counted from 0.
    fn chosen(&self, total: usize) -> Result<BTreeSet<usize>> {
        let mut given = self.run.iter().chain([&self.runs]);
        require!(
            given.all(|number| (1..=total).contains(number)),
            Data,
            "the logs do not have that many runs; use 1 to {total}"
        );
        Ok(match &self.run[..] {
            [] => (total - self.runs..total).collect(),
            numbers => numbers.iter().map(|number| number - 1).collect(),
        })
    }
}

pub fn audit(args: &AuditOptions) -> Outcome {
    require!(
        args.options == Options::default(),
        Data,
        "a log has its own setting; leave out the scenario and the options of a run"
    );
    let pool = MergedLogs::read(&args.views)?;
    let chosen = args.chosen(pool.run_count())?;
    let sendings = pool.history(&chosen).concat();
    let runs = sendings.iter().map(|&sending| pool.queries(sending));
    let runs: Vec<Vec<ServerQuery>> = runs.collect::<Result<_>>()?;
    let found = console::with_progress(|progress| {
        let has_others = pool.sending_count() > chosen.len();
        ReceivedAudit::new(
            &runs,
            chosen.len(),
            has_others,
            args.expects_small,
            progress,
        )
    })?;
    let mut notes = pool.notes(&chosen);
    if found.has_resent {
        notes.push("a run that was sent again with the same queries counts once".into());
    }
    let (names, label) = (pool.names(sendings[0]), |place: usize| {
        pool.label(sendings[place])
    });
    let report = Report {
        audit: &found.audit,
        names,
        real: None,
        claim: found.claim(),
        caveats: found.caveats(names, label),
        small_first: args.expects_small,
        known_member: args.known_member(&found.audit)?,
    };
    let overlap = |(place, overlap): &(usize, Overlap)| {
        json!({
            "run": label(*place),
            "chance": overlap.chance,
            "exposed": numbers(&found.exposed(overlap)),
            "finding": found.finding(overlap, names, &label(*place)),
        })
    };
    console::note(&notes);
    Ok(match args.json {
        true => {
            let mut object = report.to_json();
            object["shared"] = Value::from_iter(found.overlaps.iter().map(overlap));
            console::print_json(&object)
        }
        false => console::print(&report.text()),
    }?)
}
