//! `plt audit`.

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::options::Options;
use super::run_json::numbers;
use super::{JSON_FORMAT, console};
use crate::error::{Result, require};
use crate::privacy::{Audit, Observation};
use crate::progress::Progress;
use crate::protocol::problem::names::Names;
use crate::protocol::roles::user::User;
use crate::scenario::Prepared;
use crate::story::{Comparison, Pairing};
use crate::wording::count;

const SHOWN_CANDIDATES: usize = 40;
const SHOWN_PAIRINGS: usize = 400;
const BAR_WIDTH: usize = 20;

pub struct Inquiry<'a> {
    /// From 1.
    pub observers: &'a [usize],
    pub knows_coefficients: bool,
    pub witness: Option<&'a [usize]>,
    pub json: bool,
}

pub fn audit(options: &Options, inquiry: Inquiry) -> color_eyre::Result<()> {
    let scenario = options.scenario()?;
    let observers: Vec<usize> = inquiry
        .observers
        .iter()
        .map(|number| number.wrapping_sub(1))
        .collect();
    let (prepared, audit, witness) =
        console::with_progress(|progress| -> Result<(Prepared, Audit, Vec<String>)> {
            let prepared = Prepared::new(scenario, None, progress)?;
            let observation =
                Observation::new(&prepared.user, &observers, inquiry.knows_coefficients)?;
            let names = &prepared.labels.names;
            let witness = inquiry
                .witness
                .map(|support| witness(&prepared.user, &observation, support, names, progress));
            let witness = witness.transpose()?.unwrap_or_default();
            Ok((prepared, observation.audit(progress)?, witness))
        })?;
    Ok(match inquiry.json {
        true => console::print_json(&to_json(&audit)),
        false => console::print(&[text(&audit, &prepared.labels.names), witness].concat()),
    }?)
}

fn text(audit: &Audit, names: &Names) -> Vec<String> {
    let setting = audit.observation.setting();
    let weakness = setting
        .weakness()
        .map(|weakness| format!(", WEAKENED ({weakness})"))
        .unwrap_or_default();
    let mut lines = vec![
        format!(
            "{} at {} q={}{weakness}",
            setting.about().name,
            setting.shape,
            setting.field.modulus()
        ),
        format!("{}: {}", audit.observation.who(), audit.leak()),
    ];
    lines.extend(audit.sample_notice());
    // In a long list, the candidates that remain come first.
    let mut shown: Vec<usize> = (0..audit.candidates.len()).collect();
    shown.sort_by_key(|&index| {
        audit.candidates.len() > SHOWN_CANDIDATES && audit.candidates[index].verdict.is_err()
    });
    shown.truncate(SHOWN_CANDIDATES);
    let label = |index: usize| names.set(&audit.candidates[index].support).to_string();
    let width = shown
        .iter()
        .map(|&index| label(index).width())
        .max()
        .unwrap_or(0);
    for &index in &shown {
        let (label, probability) = (label(index), &audit.candidates[index].probability);
        let bar = "█".repeat((probability.to_f64() * BAR_WIDTH as f64).ceil() as usize);
        lines.push(format!(
            "  {label}{}  {bar:░<BAR_WIDTH$}  {}",
            " ".repeat(width - label.width()),
            probability.brief()
        ));
    }
    let hidden = audit.candidates.len() - shown.len();
    lines.extend(
        (hidden > 0).then(|| format!("  and {} more; --json lists them all", count(hidden))),
    );
    lines.push(audit.conclusion());
    let ruled_out = shown
        .iter()
        .copied()
        .filter(|&index| audit.candidates[index].verdict.is_err());
    lines.extend(ruled_out.take(3).map(|index| audit.reason(index, names)));
    lines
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
    let left = |pairing: &Pairing| {
        if let Pairing::Sides(sides) = pairing {
            sides.real.to_string().width()
        } else {
            0
        }
    };
    let width = pairings.iter().map(left).max().unwrap_or(0);
    let line = |pairing: &Pairing| match pairing {
        Pairing::Heading(heading) => format!("{heading}:"),
        Pairing::Sides(sides) => {
            format!(
                "  {}{}  {}  {}",
                sides.real,
                " ".repeat(width - sides.real.to_string().width()),
                sides.sign(),
                sides.other
            )
        }
    };
    Ok([String::new(), witness.verdict(names)]
        .into_iter()
        .chain(pairings.iter().map(line))
        .collect())
}

fn to_json(audit: &Audit) -> Value {
    let setting = audit.observation.setting();
    let posterior = audit.candidates.iter().map(|candidate| {
        let mut entry =
            json!({ "support": numbers(&candidate.support), "probability": candidate.probability.to_string() });
        if let Err(evidence) = &candidate.verdict {
            entry["evidence"] = evidence.against("this one").into();
        }
        entry
    });
    json!({
        "format": JSON_FORMAT,
        "scheme": setting.about().name,
        "without": setting.without,
        "posterior": posterior.collect::<Vec<Value>>(),
        "leaked_bits": audit.leaked_bits,
        "sampled": audit.is_sample(),
        "assumptions": setting.assumptions(),
        "conclusion": audit.conclusion(),
    })
}
