//! Questions whose answers the engine works out: which row cancels, which W leaked, and what to build.

use itertools::Itertools;

use super::quiz::{AnswerOption, Expected, MAX_OFFERS, Quiz};
use crate::engine::algebra::Fraction;
use crate::engine::audit::{Audit, Observation};
use crate::engine::error::{Result, refuse, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::database::Names;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::runs::request::Request;
use crate::engine::runs::user::User;
use crate::engine::wording::count;
use crate::story::steps::cell::Cell;
use crate::story::{Activity, Story};

/// The most decoded symbols in a block for a `cancel` question, which reads each one's recipe.
const MOST_DECODED: usize = 10_000;
/// The most numbers that one answer may have.
const MOST_ENTRIES: usize = 12;
const ROWS_OFFERED: usize = 6;

/// The server and the row, from an earlier round, that decoding combines with the given row.
fn partner(story: &dyn Story, server: usize, row: usize) -> Result<(usize, usize)> {
    let section = story.timeline().find(Activity::Decode.key());
    let steps = section.map_or(0..0, |section| section.start..section.start + section.steps);
    require!(
        steps.len() <= MOST_DECODED,
        Data,
        "cancel needs a run that decodes at most {} symbols a block; choose smaller sizes",
        count(MOST_DECODED)
    );
    let layout = &story.setting().layout;
    for step in steps {
        let reads = story.note(step).reads;
        let [first, second] = reads[..] else { continue };
        for (own, other) in [(first, second), (second, first)] {
            if let Cell::Row {
                server: elsewhere,
                row: earlier,
            } = other
                && own == (Cell::Row { server, row })
                && layout.round_of(earlier) < layout.round_of(row)
            {
                return Ok((elsewhere, earlier));
            }
        }
    }
    refuse!(
        Data,
        "no single row cancels this one; choose a row after round 1 that holds a wanted symbol"
    )
}

/// Asks which row cancels the unwanted terms of the given row, as the tables stand at step `at`.
pub fn cancelling(story: &dyn Story, at: usize, server: usize, row: usize) -> Result<Quiz> {
    require!(
        server < story.setting().asked_servers() && row < story.row_count(at, server),
        Data,
        "there is no such row yet; write cancel = [SERVER, ROW], and set at to its round or later"
    );
    let (other, right) = partner(story, server, row)?;
    let (layout, label) = (&story.setting().layout, story.row(at, server, row).label);
    // The right row's own round is the most alike, so it is offered first.
    let round = layout.round(layout.round_of(right));
    let first = right - (right - round.start) % ROWS_OFFERED;
    let last = if round.len() > 2 {
        round.end
    } else {
        story.row_count(at, other)
    };
    let offer = |place: usize| {
        let view = story.row(at, other, place);
        AnswerOption {
            text: view.label.to_string(),
            is_right: place == right,

            cell: Some(view.cell),
        }
    };
    let prompt = format!(
        "Which row of server {} cancels the cover in {label}?",
        other + 1
    );
    Ok(Quiz {
        hint: Some(
            "Leave out the wanted symbol. Which row has the very symbols that are left?".into(),
        ),
        ..Quiz::of_offers(
            prompt,
            (first..last).take(ROWS_OFFERED).map(offer).collect(),
        )
    })
}

/// Asks which W the observers would name. Any of the likeliest is right, or "none" if all tie.
pub fn leaked(audit: &Audit, names: &Names, expects_small: bool) -> Result<Quiz> {
    require!(
        audit.candidates.len() < MAX_OFFERS && !audit.is_sample(),
        Data,
        "leak offers every candidate for W, so there may be at most {}; lower K",
        MAX_OFFERS - 1
    );
    let chances: Vec<&Fraction> = match audit.if_small.as_ref().filter(|_| expects_small) {
        Some(guess) => guess.probabilities.iter().collect(),
        None => audit
            .candidates
            .iter()
            .map(|candidate| &candidate.probability)
            .collect(),
    };
    let highest = chances
        .iter()
        .max_by(|one, other| one.to_f64().total_cmp(&other.to_f64()));
    let is_level = chances.iter().all_equal();
    let offer = |(place, chance): (usize, &&Fraction)| {
        let candidate = &audit.candidates[place];
        AnswerOption {
            text: names.set(&candidate.support).to_string(),
            is_right: !is_level && Some(chance) == highest,

            cell: None,
        }
    };
    let none = AnswerOption {
        text: "none stands out".into(),
        is_right: is_level,
        ..AnswerOption::default()
    };
    let offers = chances
        .iter()
        .enumerate()
        .map(offer)
        .chain([none])
        .collect();
    Ok(Quiz::of_offers("Which W would you name?".into(), offers))
}

/// Asks for the whole Q of another demand, in this run's field, with masks of the student's own.
pub fn own_vectors(setting: &Setting, demand: &str) -> Result<Quiz> {
    let (field, messages) = (setting.field, setting.shape.messages());
    let demand_of_user = Demand::parse(field, messages, &[demand])?;
    require!(
        messages * (messages + 1 - demand_of_user.support().len()) <= MOST_ENTRIES,
        Demand,
        "that Q has over {MOST_ENTRIES} entries to type; lower K, or use more of the messages"
    );
    let user = User::new(
        &Request::new(1, demand_of_user)
            .scheme("single-server")
            .seed(0.into()),
    )?;
    let vectors = user.queries[0]
        .functions
        .vectors()
        .cloned()
        .unwrap_or_default();
    let rows = vectors.rows().map(|row| row.iter().join(" ")).join(", ");
    Ok(Quiz {
        prompt: format!("Build Q for {demand}, with your own mask. Type Q1, then Q2, with spaces."),
        answer: rows,
        expected: Expected::Vectors {
            field,
            vectors,
            support: user.demand().support().into(),
        },
        hint: None,
        worked: Vec::new(),
    })
}

/// Asks for the weights of the twin who wants the messages `numbers` (from 1) and sends this Q.
pub fn twin(observation: &Observation, numbers: &[usize], progress: &Progress) -> Result<Quiz> {
    let setting = observation.setting();
    require!(
        setting.grs_step && setting.shape.combinations() == 1 && numbers.len() <= MOST_ENTRIES,
        Scheme,
        "build_twin needs one sum of at most {MOST_ENTRIES} messages, by a scheme that sends Q; use modified-grs"
    );
    let support = observation.candidate(numbers)?;
    let Ok(witness) = observation.witness(&support, progress)? else {
        refuse!(
            Demand,
            "this page's observers rule out that W, so it has no twin; choose another"
        );
    };
    let weights = witness.user.demand().coefficients().concat();
    let names = support.iter().map(|message| format!("X{}", message + 1));
    Ok(Quiz {
        prompt: format!(
            "Build the twin. Type its weights for {}, with spaces.",
            names.format(", ")
        ),
        answer: weights.iter().join(" "),
        expected: Expected::Weights {
            field: setting.field,
            weights: support.into_iter().zip(weights).collect(),
        },
        hint: None,
        worked: Vec::new(),
    })
}
