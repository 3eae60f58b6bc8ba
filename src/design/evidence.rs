//! The evidence for the judge's verdicts, in words.

use itertools::Itertools;

use super::words::{coalition, want};
use crate::engine::algebra::Fraction;
use crate::engine::judge::contrast::{Contrast, Difference, Finding};
use crate::engine::judge::decoding::{NearMiss, RowMix};
use crate::engine::judge::design::{Design, QueryTable, RowAddress};
use crate::engine::judge::disguise::{Relabelling, ShuffleEntry};
use crate::engine::judge::row::{LetterSymbol, RowSum, lead, letter_name, written};
use crate::engine::judge::setup::{Setup, Shuffling};
use crate::engine::wording::{counted, list, sentence};

/// Names a server's answer to a row, as in `S1(a3 + b2)`.
pub fn answer(table: &QueryTable, address: RowAddress) -> String {
    format!("S{}({})", address.server + 1, table.row(address))
}

/// Each row of a weighted sum of answers, with the sign and weight that are written before it.
pub fn mix_terms(setup: &Setup, mix: &RowMix) -> Vec<(String, RowAddress)> {
    let term = |(place, &(weight, address)): (usize, &(u64, RowAddress))| {
        let weight = written(setup.field, weight);
        let times = if weight.abs() == 1 { "" } else { "·" };
        (lead(place, weight) + times, address)
    };
    mix.iter().enumerate().map(term).collect()
}

/// Writes a weighted sum of answers, as in `S1(a3 + b2) - S2(b2)`.
pub fn mix(setup: &Setup, table: &QueryTable, mix: &RowMix) -> String {
    let terms = mix_terms(setup, mix).into_iter();
    match terms.map(|(lead, row)| lead + &answer(table, row)).join("") {
        text if text.is_empty() => "0".into(),
        text => text,
    }
}

pub fn out_of_reach(table: &QueryTable, symbol: LetterSymbol, near: Option<&NearMiss>) -> String {
    let Some(NearMiss { row, stuck }) = near else {
        return format!("{symbol} is out of reach: no row has it.");
    };
    format!(
        "{symbol} is out of reach: {} has it, but nothing cancels {}.",
        answer(table, *row),
        list(stuck.iter(), " and ", 4)
    )
}

/// A row without its positions, as in `a - 2b`. No shuffle changes this form.
fn form(row: &RowSum) -> String {
    let addends = row.addends().iter().enumerate();
    addends
        .map(|(place, addend)| lead(place, addend.coefficient) + &letter_name(addend.symbol.letter))
        .join("")
}

fn how_often(chance: &Fraction) -> String {
    match chance.to_f64() {
        0.0 => "never".into(),
        1.0 => "always".into(),
        _ => format!("{chance} of the time"),
    }
}

/// Describes a disguise, as in `The disguise: b2→b1, a3→-a2.` `None` if it changes nothing.
pub fn disguise(setup: &Setup, disguise: &Relabelling) -> Option<String> {
    let change = |(entry, to, sign): (ShuffleEntry, usize, i64)| {
        let letter = match setup.shuffling {
            Shuffling::Each => letter_name(entry.order),
            Shuffling::Shared | Shuffling::None => String::new(),
        };
        let sign = lead(0, sign);
        format!("{letter}{}→{sign}{letter}{}", entry.position + 1, to + 1)
    };
    let changes = disguise.changes().map(change).join(", ");
    let scope = if setup.orders() == 1 {
        ", for all letters"
    } else {
        ""
    };
    (!changes.is_empty()).then(|| format!("The disguise{scope}: {changes}."))
}

/// What a server can or cannot tell from two demands' rows, in a sentence or three.
pub fn contrast(design: &Design, contrast: &Contrast) -> String {
    let setup = design.setup();
    let server = match contrast.servers[..] {
        [one] => format!("server {}", one + 1),
        ref group => format!("the group {}", coalition(group)),
    };
    let [first, second] = contrast
        .tables
        .map(|table| want(&design.tables()[table].want));
    let finding = match &contrast.finding {
        Finding::Alike(found, _) if found.changes().next().is_none() => {
            format!("{server} is asked the very same for {first} and for {second}.")
        }
        Finding::Alike(..) => format!(
            "{server} cannot tell {first} from {second}: your secret disguise turns one list into the other."
        ),
        Finding::Apart(found, _) => difference(setup, &server, found, [&first, &second]),
    };
    let finding = sentence(finding.trim_end_matches('.'));
    if contrast
        .chances
        .iter()
        .all(|chance| chance.to_f64().fract() == 0.0)
    {
        return finding;
    }
    let [own, other] = contrast.chances.each_ref().map(how_often);
    format!(
        "{finding} The coin gives a list like the first {own} if you want {first}, and {other} if you want {second}."
    )
}

fn difference(
    setup: &Setup,
    server: &str,
    tell: &Difference,
    [first, second]: [&str; 2],
) -> String {
    let versus = |[left, right]: [usize; 2], noun: &str, kind: &str| {
        let left = counted(left, noun);
        format!("{left}{kind} if you want {first}, but {right} if you want {second}")
    };
    match tell {
        Difference::RowCount(counts) => {
            format!("{server} counts {}.", versus(*counts, "row", ""))
        }
        Difference::Form(row, counts) => format!(
            "{server} counts {}.{}",
            versus(*counts, "row", &format!(" of the form {}", form(row))),
            match (setup.shuffling, setup.signs) {
                (Shuffling::None, _) => "",
                (_, true) => " The disguise hides positions and signs, but not letters.",
                (_, false) => " A shuffle hides positions, but not letters or signs.",
            }
        ),
        Difference::Positions(row, counts) => format!(
            "With no shuffle, {server} sees your own positions: {}.",
            versus(*counts, "row", &format!(" {row}"))
        ),
        Difference::Repeats(letter, counts) => format!(
            "{server} reads {}. A shuffle moves a symbol, but cannot hide that it comes twice.",
            versus(*counts, "symbol", &format!(" of {}", letter_name(*letter)))
        ),
        Difference::Signs => format!(
            "At {server} the positions for {first} and {second} can be matched, but then the signs cannot: {}.",
            match setup.signs {
                true => "flipping a position flips it in every row that reads it",
                false => "this disguise draws no signs",
            }
        ),
        Difference::Sharing => format!(
            "{server} gets the same rows in all for {first} and for {second}, but each of them gets another part."
        ),
        Difference::Links => format!(
            "{server} follows which rows share a position, and they link up in one way for {first} and in another for {second}."
        ),
    }
}
