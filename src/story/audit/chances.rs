//! An audit as a bar for each W, for a stop.

use itertools::Itertools;

use crate::engine::algebra::Fraction;
use crate::engine::audit::posterior::Audit;
use crate::engine::protocol::problem::database::Names;
use crate::engine::wording::count;
use crate::story::notation::formula::Formula;
use crate::story::notation::matrix;
use crate::story::pictures::grid::Accent;
use crate::story::pictures::text_table::{TextRow, TextTable};
use crate::text::bar::Bar;

const MOST_BARS: usize = 6;
/// The columns that a row's bars share.
const BAR_ROOM: usize = 24;
/// The most characters in a set of names, or in a V, that is written beside a bar.
const LONGEST_ENTRY: usize = 20;

fn is_short(entry: &Formula) -> bool {
    entry.to_string().chars().count() <= LONGEST_ENTRY
}

/// The indices of the candidates to draw: the real W and the likeliest others.
fn drawn(audit: &Audit, real: Option<&[usize]>) -> Vec<usize> {
    let likelihood = |place: usize| match &audit.if_small {
        _ if real == Some(&audit.candidates[place].support) => f64::INFINITY,
        Some(guess) => guess.probabilities[place].to_f64(),
        None => audit.candidates[place].probability.to_f64(),
    };
    let rated = (0..audit.candidates.len()).map(|place| (place, likelihood(place)));
    let likeliest = rated.sorted_by(|left, right| right.1.total_cmp(&left.1));
    likeliest
        .take(MOST_BARS)
        .map(|(place, _)| place)
        .sorted()
        .collect()
}

/// Each W with its chance. `real` is the real W, if the viewer knows it.
pub fn chances(audit: &Audit, names: &Names, real: Option<&[usize]>) -> TextTable {
    let places = drawn(audit, real);
    let shown = || places.iter().map(|&place| &audit.candidates[place]);
    let numbers = Names::default();
    let names = match shown().all(|candidate| is_short(&names.set(&candidate.support))) {
        true => names,
        false => &numbers,
    };
    let needs: Option<Vec<Formula>> = shown()
        .map(|candidate| candidate.needs.as_ref().map(matrix).filter(is_short))
        .collect();
    let needs = needs.filter(|_| audit.if_small.is_none());
    let length = BAR_ROOM / (1 + usize::from(audit.if_small.is_some()));
    let bar = |chance: &Fraction| -> Formula {
        format!("{} {}", Bar::of(chance.to_f64(), length), chance.brief()).into()
    };
    let row = |(line, &place): (usize, &usize)| {
        let candidate = &audit.candidates[place];
        let (remark, accent) = match candidate.verdict {
            _ if real == Some(&candidate.support) => (" (yours)", Accent::Plain),
            Ok(_) => ("", Accent::Plain),
            Err(_) => (" (ruled out)", Accent::Faint),
        };
        let mut entries = vec![format!("{}{remark}", names.set(&candidate.support)).into()];
        entries.extend(needs.as_ref().map(|needs| needs[line].clone()));
        entries.push(bar(&candidate.probability));
        entries.extend(
            audit
                .if_small
                .iter()
                .map(|guess| bar(&guess.probabilities[place])),
        );
        [TextRow::of(entries, accent), TextRow::Space]
    };
    let mut rows: Vec<TextRow> = places.iter().enumerate().flat_map(row).collect();
    rows.pop();

    let mut headings = vec!["W"];
    headings.extend(needs.as_ref().map(|_| "with the weights"));
    match audit.if_small {
        Some(_) => headings.extend(["chance if V is random", "chance if V is small"]),
        None => headings.push("chance"),
    }
    let title = format!("{}: how likely each W is now", audit.observation.who());
    let table = TextTable::new(title, rows).headed(headings);
    match audit.candidates.len() {
        all if all > places.len() => {
            table.captioned(format!("{} of {} sets", places.len(), count(all)))
        }
        _ => table,
    }
}
