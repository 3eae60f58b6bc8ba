//! `plt audit`.

use std::path::PathBuf;

use clap::Args;
use unicode_width::UnicodeWidthStr;

use super::audit_report::Report;
use super::console;
use super::failure::Outcome;
use super::options::Options;
use crate::engine::audit::{Audit, Observation};
use crate::engine::error::{Result, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::problem::database::Names;
use crate::engine::runs::user::User;
use crate::engine::wording::count;
use crate::scenario::{Observers, Prepared};
use crate::story::{Comparison, Pairing};

const SHOWN_PAIRINGS: usize = 400;

#[derive(Debug, Args)]
pub struct AuditOptions {
    /// The server, or several that collude
    #[arg(
        long = "as",
        value_name = "1[,2...]",
        value_delimiter = ',',
        required_unless_present = "views"
    )]
    pub observers: Vec<usize>,
    /// Audit what a real server logged, with no user; repeat it for servers that collude
    #[arg(long = "view", value_name = "LOG", conflicts_with_all = ["observers", "knows_coefficients", "witness"])]
    pub views: Vec<PathBuf>,
    /// The logged runs to audit together [default: the latest]
    #[arg(long, value_name = "1[,2...]", value_delimiter = ',', conflicts_with_all = ["runs", "observers"])]
    pub run: Vec<usize>,
    /// Let them know V, but not W
    #[arg(long)]
    pub knows_coefficients: bool,
    /// Show what is left once they know that this message is in W
    #[arg(long, value_name = "MESSAGE", conflicts_with = "json")]
    pub knows_member: Option<usize>,
    /// Let them expect small coefficients, as people type
    #[arg(long)]
    pub expects_small: bool,
    /// Let them see the same demand asked this many times, with new randomness
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub runs: usize,
    /// Show the secrets that would give the same view for this other W
    #[arg(
        long,
        value_name = "1[,2...]",
        value_delimiter = ',',
        conflicts_with = "json"
    )]
    pub witness: Option<Vec<usize>>,
    /// Print the posterior as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub options: Options,
}

impl AuditOptions {
    /// The message that `--knows-member` names, counted from 0.
    pub fn known_member(&self, audit: &Audit) -> Result<Option<usize>> {
        let message = |number: usize| audit.observation.message(number);
        self.knows_member.map(message).transpose()
    }
}

pub fn audit(args: &AuditOptions) -> Outcome {
    let scenario = args.options.scenario()?;

    let (prepared, audit, witness) =
        console::with_progress(|progress| -> Result<(Prepared, Audit, Vec<String>)> {
            let prepared = Prepared::new(scenario, None, progress)?;
            let (user, scenario, names) =
                (&prepared.user, &prepared.scenario, &prepared.labels.names);
            let guessable = scenario.provenance().is_guessable(user.setting());
            let observers = Observers {
                servers: args.observers.iter().map(|it| it.wrapping_sub(1)).collect(),
                knows_coefficients: args.knows_coefficients,
                expects_small: args.expects_small || guessable,
                runs: args.runs,
            };
            let observation = observers.observe(user, scenario, progress)?;
            let witness = match &args.witness {
                Some(support) => witness(user, &observation, support, names, progress)?,
                None => Vec::new(),
            };
            Ok((prepared, observation.audit(progress)?, witness))
        })?;
    let (provenance, setting) = (prepared.scenario.provenance(), prepared.user.setting());
    let real = Some(prepared.user.demand().support());
    let report = Report {
        audit: &audit,
        names: &prepared.labels.names,
        real,
        claim: provenance.claim(setting),
        caveats: provenance.caveats(setting),
        small_first: args.expects_small,
        known_member: args.known_member(&audit)?,
    };
    Ok(match args.json {
        true => console::print_json(&report.to_json()),
        false => console::print(&[report.text(), witness].concat()),
    }?)
}

fn witness(
    user: &User,
    observation: &Observation,
    numbers: &[usize],
    names: &Names,
    progress: &Progress,
) -> Result<Vec<String>> {
    let support = observation.candidate(numbers)?;
    let witness = match observation.witness(&support, progress)? {
        Ok(witness) => witness,
        Err(evidence) => return Ok(vec![String::new(), evidence.against(names.set(&support))]),
    };
    let comparison = Comparison::new(user, &witness, names);
    require!(
        comparison.count() <= SHOWN_PAIRINGS,
        Scheme,
        "the two tables have {} lines (the limit is {SHOWN_PAIRINGS}); lower N or K, or scroll them in the explorer",
        count(comparison.count())
    );
    let pairings: Vec<Pairing> = (0..comparison.count())
        .map(|index| comparison.pairing(index))
        .collect();
    let left = |pairing: &Pairing| match pairing {
        Pairing::Heading(_) => 0,
        Pairing::Sides(sides) => sides.real.to_string().width(),
    };
    let width = pairings.iter().map(left).max().unwrap_or(0);
    let line = |pairing: &Pairing| match pairing {
        Pairing::Heading(heading) => format!("{heading}:"),
        Pairing::Sides(sides) => {
            let (gap, sign) = (" ".repeat(width - left(pairing)), sides.sign());
            format!("  {}{gap}  {sign}  {}", sides.real, sides.other)
        }
    };
    Ok([String::new(), witness.verdict(names)]
        .into_iter()
        .chain(pairings.iter().map(line))
        .collect())
}
