//! Each symbol on a party's screen, with its meaning and its value by now.

use super::steps::story::Story;
use super::steps::timeline::Activity;
use super::steps::topic::SETTING;
use super::user::narration::catalogue::summary;
use crate::engine::algebra::Fraction;
use crate::engine::audit::Audit;
use crate::engine::capacity;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::wording::{count, list, magnitude};

const VALUES_EACH: usize = 4;

#[derive(Clone, Debug)]
pub struct Definition {
    pub symbol: &'static str,
    pub meaning: &'static str,
    pub value: String,
}

fn define(symbol: &'static str, meaning: &'static str, value: String) -> Definition {
    Definition {
        symbol,
        meaning,
        value,
    }
}

const COLLUDING: &str =
    "How many servers may collude, that is pool their queries. The paper has T = 1: none do.";

/// The symbols of the capacity screen.
pub fn capacity_glossary(shape: Shape) -> Vec<Definition> {
    let super_messages = shape.super_messages();
    let ratio = Fraction::new(shape.super_messages(), shape.combinations());
    let phi = format!(
        "Φ({}/{}, {}): {}",
        shape.colluders(),
        shape.servers(),
        shape.unwanted() + 1,
        capacity::repeated_rate(shape).brief()
    );
    vec![
        define(
            "N, K, D, L",
            "The servers, the messages, those that are combined, and the combinations.",
            shape.to_string(),
        ),
        define(
            "T",
            COLLUDING,
            format!("T = {}", shape.tolerance().colluding),
        ),
        define(
            "bound",
            "No private scheme has a higher rate. Where one reaches it, it is tight: the capacity.",
            capacity::rate_bound(shape).brief(),
        ),
        define(
            "Φ",
            "Φ(x, r) is 1/(1 + x + … + x^(r-1)). At x = T/N and r = K - D + 1 it is the capacity for L = 1.",
            phi,
        ),
        define(
            "θ",
            "Here, the K - D + L super-messages over the L combinations.",
            format!("θ = {super_messages}/{} = {ratio}", shape.combinations()),
        ),
        define(
            "rate",
            "Symbols wanted over symbols downloaded.",
            String::new(),
        ),
        define(
            "block",
            "The positions that one query covers: the shortest message with no padding.",
            String::new(),
        ),
        define(
            "upload",
            "The symbols in all queries together. One query serves every block.",
            String::new(),
        ),
    ]
}

/// The words of the audit screen.
pub fn audit_glossary(audit: &Audit) -> Vec<Definition> {
    vec![
        define(
            "view",
            "All that the observers hold: the database, their queries and their answers.",
            audit.observation.who(),
        ),
        define(
            "candidate",
            "A set of D messages that might be W. Before any query, all are equally likely.",
            magnitude(audit.total),
        ),
        define(
            "bits",
            "How much the view tells about W. Each bit leaked halves the candidates.",
            audit.leak(),
        ),
    ]
}

pub fn glossary(story: &dyn Story, at: usize) -> Vec<Definition> {
    let (setting, timeline) = (story.setting(), story.timeline());

    let size = |symbol: &'static str, meaning: &'static str, size: usize| {
        define(symbol, meaning, format!("{symbol} = {}", count(size)))
    };
    let mut definitions = vec![
        size(
            "N",
            "The servers. Each holds the whole database.",
            setting.shape.servers(),
        ),
        size(
            "K",
            "The messages X1, X2… in the database. X1[3] is the third symbol of X1.",
            setting.shape.messages(),
        ),
        size(
            "D",
            "The messages that the user combines.",
            setting.shape.support(),
        ),
        size(
            "L",
            "The combinations that the user wants.",
            setting.shape.combinations(),
        ),
        define(
            "q",
            "The prime that all arithmetic is modulo.",
            format!("q = {}", setting.field.modulus()),
        ),
        size(
            "block",
            "The positions that one query covers. Longer messages are cut into blocks.",
            setting.block_length,
        ),
        define(
            "scheme",
            summary(setting.about()),
            setting.about().name.into(),
        ),
    ];
    let tolerance = setting.shape.tolerance();
    definitions.push(size("T", COLLUDING, tolerance.colluding));
    if tolerance.spare() > 0 {
        definitions.extend([
            size(
                "U",
                "How many servers may be silent. Each takes one spare server.",
                tolerance.silent,
            ),
            size(
                "B",
                "How many more may lie. Each takes two: one to notice, and one to tell who.",
                tolerance.lying,
            ),
        ]);
    }
    for (topic, section) in timeline.chapters() {
        if topic != SETTING && story.knows(topic) && section.done(at) > 0 {
            let lines = (0..section.lines_shown(at))
                .map(|line| story.line_text(topic, line, section.done(at)));
            definitions.push(define(
                topic.symbol,
                topic.meaning,
                list(lines, "; ", VALUES_EACH),
            ));
        }
    }
    if timeline.done(Activity::Round, at) > 0 {
        let meaning = "A group of rows with equally many terms, numbered at the left of a table. All are sent at once.";
        definitions.push(size("rounds", meaning, setting.rounds()));
    }
    let tally = story.tally(at);
    if !tally.is_empty() && !setting.layout.restored().is_empty() {
        let meaning = "A row that the user works out from other rows of the same round and server. Its value is then in (brackets).";
        definitions.push(define(
            "not sent",
            meaning,
            format!("{} at each server", count(setting.layout.restored().len())),
        ));
    }
    if !tally.is_empty() {
        let meaning = "Symbols wanted over symbols downloaded. The capacity is the best rate of any private scheme.";
        definitions.push(define("rate", meaning, tally));
    }
    definitions
}
