//! The judge's verdicts and goals in words. The workbench and `plt check` share them.

use itertools::Itertools;

use crate::engine::algebra::Fraction;
use crate::engine::judge::design::Design;
use crate::engine::judge::goal::Condition;
use crate::engine::judge::judgement::{Judgement, Secrecy};
use crate::engine::judge::leak::Leak;
use crate::engine::judge::row::{lead, letter_name, written};
use crate::engine::judge::setup::{Setup, Shuffling};
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::engine::wording::{counted, list};
use crate::story::claims::collusion_limit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grade {
    Pass,
    Fail,
    /// Neither a pass nor a fail: not known, or not yet as good as it could be.
    Open,
}

/// One verdict: a word or two, and the figures behind it.
#[derive(Clone, Debug)]
pub struct VerdictText {
    pub grade: Grade,
    pub headline: String,
    pub detail: String,
}

impl VerdictText {
    fn new(grade: Grade, headline: impl Into<String>, detail: impl Into<String>) -> Self {
        Self {
            grade,
            headline: headline.into(),
            detail: detail.into(),
        }
    }
}

/// Names servers that pool their rows, as in `S1+S2`.
pub fn coalition(servers: &[usize]) -> String {
    servers.iter().map(|it| format!("S{}", it + 1)).join("+")
}

/// Names the wanted letters, as in `a` or `a,c`.
pub fn want(letters: &[usize]) -> String {
    letters.iter().copied().map(letter_name).join(",")
}

/// Names a table, as in `want a`, or `want a, table 2` where a coin chooses among several.
pub fn table(design: &Design, table: usize) -> String {
    let name = format!("want {}", want(&design.tables()[table].want));
    match design.alternatives(table) {
        [_] => name,
        tables => {
            let place = tables.partition_point(|&other| other < table);
            format!("{name}, table {}", place + 1)
        }
    }
}

/// Each letter's definition, as in `a = X1` and `b = X1 + X2`.
pub fn letters(setup: &Setup) -> impl Iterator<Item = String> + '_ {
    (0..setup.letter_count())
        .map(|letter| format!("{} = {}", letter_name(letter), function(setup, letter)))
}

/// The function that a letter stands for, as a design file writes it: `X1 + 2X3`.
pub fn function(setup: &Setup, letter: usize) -> String {
    let present = (1..)
        .zip(&setup.letters[letter])
        .filter(|(_, entry)| **entry != 0);
    let term = |(place, (message, &entry)): (usize, (usize, &u64))| {
        // The paper writes 4X1, not -X1.
        let coefficient = if entry < 1000 {
            entry as i64
        } else {
            written(setup.field, entry)
        };
        format!("{}X{message}", lead(place, coefficient))
    };
    present.enumerate().map(term).join("")
}

pub fn shuffle(shuffling: Shuffling) -> &'static str {
    match shuffling {
        Shuffling::Each => "a shuffle for each letter",
        Shuffling::Shared => "one shuffle for all letters",
        Shuffling::None => "no shuffle",
    }
}

pub fn signs(signs: bool) -> &'static str {
    if signs { "random signs" } else { "no signs" }
}

/// The setup in one line, as in `N=2 K=2 q=5, block 4, no shuffle, no signs`. Unless `whole`, it
/// starts at the block.
pub fn setup(setup: &Setup, whole: bool) -> String {
    let signs = if setup.signs && !whole {
        "signs"
    } else {
        signs(setup.signs)
    };
    let block = setup.block;
    match (whole, setup.shuffling) {
        (false, Shuffling::Each) => format!("block {block}, a shuffle each, {signs}"),
        (false, Shuffling::Shared) => format!("block {block}, one shuffle, {signs}"),
        (false, Shuffling::None) => format!("block {block}, no shuffle, {signs}"),
        (true, shuffling) => format!(
            "N={}{} K={} q={}, block {block}, {}, {signs}",
            setup.servers,
            Tolerance {
                colluding: setup.colluding,
                ..Tolerance::NONE
            },
            setup.messages(),
            setup.field.modulus(),
            shuffle(shuffling)
        ),
    }
}

/// The size of a leak in bits, or "undecided" for `None`. A leak is never rounded to 0.
pub fn bits(leak: Option<&Leak>) -> String {
    let Some(leak) = leak else {
        return "undecided".into();
    };
    match (leak.bits() * 100.0).round() / 100.0 {
        _ if leak.is_nil() => "0 bits".into(),
        ..0.01 => "<0.01 bits".into(),
        1.0 => "1 bit".into(),
        bits => format!("{bits} bits"),
    }
}

pub fn decodes(design: &Design, judgement: &Judgement) -> VerdictText {
    let Some(failing) = judgement.failing_table() else {
        return VerdictText::new(Grade::Pass, "decodes", "every wanted symbol");
    };
    let missing: Vec<_> = judgement.tables[failing].missing().collect();
    let missing = match missing.len() {
        ..=3 => missing.iter().join(" "),
        many => format!("{} +{} more", missing[0], many - 1),
    };
    let detail = format!("{} lacks {missing}", table(design, failing));
    VerdictText::new(Grade::Fail, "does not decode", detail)
}

/// What "private" rests on, in a few words.
pub fn proviso(judgement: &Judgement) -> String {
    match judgement.coalitions[0].len() {
        1 => "if servers don't talk".into(),
        colluding => format!("against any T = {colluding}"),
    }
}

pub fn leaks(judgement: &Judgement) -> VerdictText {
    let each = judgement.leaks.iter().enumerate();
    let revealing = each.filter(|(_, leak)| !leak.as_ref().is_some_and(Leak::is_nil));
    let by_size = revealing.chunk_by(|(_, leak)| bits(leak.as_ref()));
    let name = |place: usize| coalition(&judgement.coalitions[place]);
    let mut groups = by_size.into_iter().map(|(size, group)| {
        let places = group.map(|(place, _)| place).collect_vec();
        format!("{size} at {}", list(places.into_iter().map(name), ", ", 16))
    });
    let figures = groups.join("; ");
    match judgement.secrecy {
        Secrecy::Private => VerdictText::new(Grade::Pass, "private", proviso(judgement)),
        Secrecy::NothingToHide => VerdictText::new(Grade::Open, "hides nothing", "only one demand"),
        Secrecy::Leaks => VerdictText::new(Grade::Fail, "leaks", figures),
        Secrecy::Undecided => VerdictText::new(Grade::Open, "undecided", figures),
    }
}

pub fn rate(judgement: &Judgement) -> VerdictText {
    let Some(rate) = &judgement.rate else {
        return VerdictText::new(Grade::Open, "no rate", "no row is asked");
    };

    let (grade, detail) = match &judgement.bound {
        None => (Grade::Open, "no bound is given".into()),
        Some((bound, _)) if judgement.is_sound() && rate == bound => {
            (Grade::Pass, format!("meets the bound {}", bound.brief()))
        }
        Some((bound, _)) if rate > bound => (
            Grade::Open,
            format!("if private, at most {}", bound.brief()),
        ),
        Some((bound, _)) => (Grade::Open, format!("the bound is {}", bound.brief())),
    };
    // Too few rows give a rate above 1, which would puzzle.
    let proviso = if judgement.decodes() {
        ""
    } else {
        " if decoded"
    };
    VerdictText::new(grade, format!("rate {}{proviso}", rate.brief()), detail)
}

/// What the rate is, and what the bound says about it.
pub fn rate_reasons(design: &Design, judgement: &Judgement) -> Vec<String> {
    let mean = |mean: &Fraction| match mean.to_f64().fract() {
        0.0 => mean.to_string(),
        _ => format!("({mean})"),
    };
    let Some(rate) = &judgement.rate else {
        return vec!["The rate is symbols wanted / rows asked, and no row is asked yet.".into()];
    };
    let rate_line = format!(
        "Rate = symbols wanted / rows asked = {} / {} = {}, on average.",
        mean(&judgement.wanted),
        mean(&judgement.asked),
        rate.brief()
    );
    let Some((bound, rank)) = &judgement.bound else {
        let scope = "The bound is for designs in which every demand is one letter.";
        return vec![rate_line, scope.into()];
    };
    let standing = match (judgement.is_sound(), rate > bound) {
        (true, _) if rate == bound => "Yours meets it.",
        (true, _) => "Yours asks more rows than that.",
        (false, true) => "Yours is above it, so it must leak or miss a symbol.",
        (false, false) => "Yours counts once it decodes and is private.",
    };
    let letters = if design.setup().has_plain_letters() {
        "file"
    } else {
        "independent letter"
    };
    let bound_line = format!(
        "With {} and {}, no design that decodes and is private beats {}: that is the bound. {standing}",
        counted(design.setup().servers, "server"),
        counted(*rank, letters),
        bound.brief()
    );
    vec![rate_line, bound_line]
}

/// The one sentence in which a design is called private.
pub fn privacy_claim(judgement: &Judgement) -> String {
    match judgement.secrecy {
        Secrecy::Private => {
            format!(
                "Which letters you want stays private if {}.",
                collusion_limit(judgement.coalitions[0].len())
            )
        }
        Secrecy::NothingToHide => {
            "NOT PRIVATE: the design has one demand, so every server knows what you want.".into()
        }
        Secrecy::Leaks => format!(
            "NOT PRIVATE: the rows say something of what you want ({}).",
            leaks(judgement).detail
        ),
        Secrecy::Undecided => {
            "UNDECIDED: the search for a disguise ran too long, so the design may leak.".into()
        }
    }
}

pub fn condition(condition: &Condition) -> String {
    match condition {
        Condition::Problem(setup) => {
            let servers = counted(setup.servers, "server");
            match setup.has_plain_letters() {
                true => format!("{servers}, {}", counted(setup.messages(), "message")),
                false => format!(
                    "{servers}, {} mod {}",
                    letters(setup).join(", "),
                    setup.field.modulus()
                ),
            }
        }
        Condition::Demands(wants) => {
            let wants = wants.iter().map(|letters| want(letters));
            format!("tables for {}", list(wants, " and ", 10))
        }
        Condition::Block(block) => format!("block {block}"),
        Condition::Shuffle(shuffling) => shuffle(*shuffling).into(),
        Condition::Signs(on) => signs(*on).into(),
        Condition::NoCoin => "no coin".into(),
        Condition::Decodes => "decodes".into(),
        Condition::Private => "private".into(),
        Condition::Rate(least) => format!("rate ≥ {least}"),
    }
}

/// What the verdicts on a run's tables leave out.
pub fn run_caveat(setting: &Setting) -> String {
    let rest = match (setting.grs_step, setting.lacks(Safeguard::Masks)) {
        (true, true) => "This run has NO MASKS, so its letters themselves may give W away.",
        (true, false) => "The letters themselves hide W only if V is random and secret.",
        (false, _) => "Its rate counts the D messages fetched, not the L combinations.",
    };
    format!("One table for each W; only the tables are judged. {rest}")
}

/// The workbench's terms, each with its meaning.
#[rustfmt::skip]
pub const GLOSSARY: &[[&str; 2]] = &[
    ["a, b, c…", "The letters: the messages, or combinations of them that every server can form."],
    ["a3", "Symbol 3 of a, in your own secret numbering of the block."],
    ["row", "A sum such as a3 - 2b2. A server works it out and returns one symbol."],
    ["demand", "The letters that you want. All demands are equally likely, and every server knows the whole design, but not which demand you have."],
    ["table", "The rows that you ask of each server, for one demand."],
    ["coin", "Where a demand has several tables, you pick one at random."],
    ["block", "How many symbols of each letter a table covers."],
    ["shuffle", "A secret random order of the block, drawn afresh for each run: one for each letter, one shared by all, or none."],
    ["signs", "A secret random + or - for each position of each order."],
    ["disguise", "The shuffle and the signs together. Rows are sorted after it, so their order tells nothing."],
    ["recipe", "The sum of answers that gives a wanted symbol. S2(b2) is the answer of server 2 to the row b2."],
    ["alike", "Two lists of rows are alike if some disguise turns one into the other. A server cannot tell them apart."],
    ["leak", "What one server learns about the demand, in bits. One bit tells one of two demands for certain."],
    ["rate", "Symbols wanted over rows asked, on average."],
    ["the bound", "Φ(1/N, r) = 1 / (1 + 1/N + … + 1/N^(r-1)): the best private rate with N servers and r independent letters."],
];
