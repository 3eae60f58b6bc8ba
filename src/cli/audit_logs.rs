//! `plt audit --view`: an audit with no user, from what the servers wrote down.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::audit_report::Report;
use super::console;
use super::options::Options;
use crate::error::{Result, require};
use crate::network::pool::Pool;
use crate::privacy::observation::Observation;
use crate::schemes::packed::delivery::Delivery;

pub struct LogInquiry<'a> {
    pub logs: &'a [PathBuf],
    /// The runs to audit, from 1. With none, it is the latest `runs`.
    pub numbers: &'a [usize],
    pub runs: usize,
    pub expects_small: bool,
    pub json: bool,
}

impl LogInquiry<'_> {
    /// Counted from 0.
    fn chosen(&self, total: usize) -> Result<BTreeSet<usize>> {
        let mut given = self.numbers.iter().chain([&self.runs]);
        require!(
            given.all(|number| (1..=total).contains(number)),
            Data,
            "the logs do not have that many runs; use 1 to {total}"
        );
        Ok(match self.numbers {
            [] => (total - self.runs..total).collect(),
            numbers => numbers.iter().map(|number| number - 1).collect(),
        })
    }
}

pub fn audit(options: &Options, inquiry: LogInquiry) -> color_eyre::Result<()> {
    require!(
        *options == Options::default(),
        Data,
        "a log has its own setting; leave out the scenario and the options of a run"
    );
    let pool = Pool::read(inquiry.logs)?;
    let chosen = inquiry.chosen(pool.run_count())?;
    let runs = chosen.iter().map(|&run| pool.deliveries(run));
    let runs: Vec<Vec<Delivery>> = runs.collect::<Result<_>>()?;
    let observation = Observation::of_deliveries(&runs)?;
    let mut notes = pool.notes(&chosen);
    notes.extend(
        (observation.run_count() < runs.len())
            .then(|| "a run that was sent again with the same queries counts once".into()),
    );
    let observation = observation.expecting_small(inquiry.expects_small);
    let audit = console::with_progress(|progress| observation.audit_as_received(progress))?;
    let report = Report {
        audit: &audit,
        names: pool.names(chosen.first().copied().unwrap_or(0)),
        real: None,
        caveats: audit.suppositions(),
        small_first: inquiry.expects_small,
    };
    console::warn(&Vec::from_iter(
        notes.iter().map(|it| format!("note: {it}")),
    ));
    Ok(match inquiry.json {
        true => console::print_json(&report.to_json()),
        false => console::print(&report.text()),
    }?)
}
