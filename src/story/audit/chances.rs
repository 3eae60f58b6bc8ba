//! An audit as bars, for a stop.

use itertools::{EitherOrBoth, Itertools};

use crate::engine::algebra::Fraction;
use crate::engine::audit::members::{Expectation, MemberChances};
use crate::engine::audit::posterior::Audit;
use crate::engine::protocol::exchange::promise::Privacy;
use crate::engine::protocol::problem::database::Names;
use crate::engine::wording::count;
use crate::story::notation::formula::{Formula, phrase};
use crate::story::notation::matrix;
use crate::story::pictures::grid::Accent;
use crate::story::pictures::text_table::{TextRow, TextTable};
use crate::story::steps::note::Note;
use crate::story::steps::stop_content::StopContent;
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

fn bar(chance: &Fraction, length: usize) -> Formula {
    format!("{} {}", Bar::of(chance.to_f64(), length), chance.brief()).into()
}

/// The first few messages with their chances, beside the likeliest sets with theirs.
fn by_message(
    audit: &Audit,
    chances: &MemberChances,
    names: &Names,
    real: Option<&[usize]>,
) -> TextTable {
    let length = BAR_ROOM / 2;
    let message = |(message, chance): (usize, &Fraction)| -> [Formula; 2] {
        let remark = if chances.known == Some(message) {
            " (known)"
        } else {
            ""
        };
        [phrase![names.name(message), remark], bar(chance, length)]
    };
    let set = |place: usize| -> [Formula; 2] {
        let support = &audit.candidates[place].support;
        let remark = if real == Some(support) {
            " (yours)"
        } else {
            ""
        };
        [
            phrase![names.set(support), remark],
            bar(&chances.sets[place], length),
        ]
    };
    let messages = chances
        .members
        .iter()
        .enumerate()
        .take(MOST_BARS)
        .map(message);
    let others = audit.unlisted_label();
    let others = others.map(|label| [label.into(), bar(&Fraction::new(0, 1), length)]);
    let listed = chances.likeliest_sets().into_iter().take(MOST_BARS - 1);
    let sets = listed.sorted().map(set).chain(others);
    let row = |pair: EitherOrBoth<[Formula; 2]>| {
        let blank = || ["".into(), "".into()];
        let (message, set) = pair.or_else(blank, blank);
        [TextRow::plain([message, set].concat()), TextRow::Space]
    };
    let mut rows: Vec<TextRow> = messages.zip_longest(sets).flat_map(row).collect();
    rows.pop();

    let title = format!(
        "{}: how likely each message and each set is now",
        audit.observation.who()
    );
    let table = TextTable::new(title, rows).headed([
        "message",
        "chance to be in W",
        "set",
        "chance to be W",
    ]);
    match chances.members.len() {
        all if all > MOST_BARS => {
            table.captioned(format!("{MOST_BARS} of {} messages", count(all)))
        }
        _ => table,
    }
}

/// The stop on what is left for observers who find out that `member` is in W.
pub fn known_member(
    audit: &Audit,
    names: &Names,
    member: usize,
    real: Option<&[usize]>,
) -> Option<StopContent> {
    let chances = audit.member_chances(Expectation::Random, Some(member))?;
    let sentence = format!(
        "The server has learned which messages go together, and it may find out one of them in some other way. {} The paper asks for joint privacy, where the query rules out no set at all.",
        chances.finding(audit, names)
    );
    let picture = by_message(audit, &chances, names, real);
    Some(StopContent::pictured(
        Note::new("One gives the rest", sentence),
        picture,
    ))
}

/// The chances of what the scheme hides. `real` is the real W, if the viewer knows it.
pub fn chances(audit: &Audit, names: &Names, real: Option<&[usize]>) -> TextTable {
    let members = match audit.observation.setting().privacy() {
        Privacy::Joint => None,
        Privacy::Individual => audit.member_chances(Expectation::Random, None),
    };
    match members {
        Some(chances) => by_message(audit, &chances, names, real),
        None => by_set(audit, names, real),
    }
}

/// Each W with its chance.
fn by_set(audit: &Audit, names: &Names, real: Option<&[usize]>) -> TextTable {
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
    let row = |(line, &place): (usize, &usize)| {
        let candidate = &audit.candidates[place];
        let (remark, accent) = match candidate.verdict {
            _ if real == Some(&candidate.support) => (" (yours)", Accent::Plain),
            Ok(_) => ("", Accent::Plain),
            Err(_) => (" (ruled out)", Accent::Faint),
        };
        let mut entries = vec![format!("{}{remark}", names.set(&candidate.support)).into()];
        entries.extend(needs.as_ref().map(|needs| needs[line].clone()));
        entries.push(bar(&candidate.probability, length));
        entries.extend(
            audit
                .if_small
                .iter()
                .map(|guess| bar(&guess.probabilities[place], length)),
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
