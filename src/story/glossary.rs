//! The glossary: each symbol on a screen, with its meaning and its value at the current step.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::steps::activity::Activity;
use super::steps::story::Story;
use super::steps::topic::SETTING;
use super::user::narration::catalogue::summary;
use crate::engine::algebra::Fraction;
use crate::engine::audit::Audit;
use crate::engine::capacity;
use crate::engine::protocol::exchange::promise::Promise;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::wording::{count, list, magnitude};

/// The most values that are listed for one symbol.
const VALUES_EACH: usize = 4;

#[derive(Clone, Debug)]
pub struct Definition {
    pub symbol: &'static str,
    pub meaning: &'static str,
    pub value: String,
}

static MEANINGS: LazyLock<HashMap<String, String>> = LazyLock::new(|| {
    toml::from_str(include_str!("../../assets/glossary.toml")).expect("the tests read the glossary")
});

/// Defines the word that has this key in `assets/glossary.toml`.
fn define(key: &'static str, value: String) -> Definition {
    Definition {
        symbol: key.trim_start_matches("capacity/"),
        meaning: &MEANINGS[key],
        value,
    }
}

fn size(symbol: &'static str, size: usize) -> Definition {
    define(symbol, format!("{symbol} = {}", count(size)))
}

/// The two kinds of privacy, with the one that this run's scheme promises marked.
fn privacy_kinds(setting: &Setting) -> [Definition; 2] {
    let [joint, individual] = match setting.about().promise {
        Promise::Support | Promise::SupportAndCoefficients => ["this scheme's promise", ""],
        Promise::EachMessage => ["", "this scheme's promise"],
        Promise::Nothing => ["", ""],
    };
    [
        define("joint", joint.into()),
        define("individual", individual.into()),
    ]
}

/// The symbols of the capacity screen.
pub fn capacity_glossary(shape: Shape) -> Vec<Definition> {
    let (super_messages, combinations) = (shape.super_messages(), shape.combinations());
    let ratio = Fraction::new(super_messages, combinations);
    // The bound's Φ is that of the servers without the spare ones.
    let essential = shape.without_spares();
    let phi = format!(
        "Φ({}/{}, {}): {}",
        essential.colluders(),
        essential.servers(),
        shape.unwanted() + 1,
        capacity::repeated_rate(essential).brief()
    );
    vec![
        define("N, K, D, L", shape.to_string()),
        define("T", format!("T = {}", shape.tolerance().colluding)),
        define("bound", capacity::rate_bound(shape).brief()),
        define("Φ", phi),
        define(
            "θ",
            format!("θ = {super_messages}/{combinations} = {ratio}"),
        ),
        define("capacity/rate", String::new()),
        define("capacity/block", String::new()),
        define("upload", String::new()),
    ]
}

/// The words of the audit screen.
pub fn audit_glossary(audit: &Audit) -> Vec<Definition> {
    vec![
        define("view", audit.observation.who()),
        define("candidate", magnitude(audit.total)),
        define("bits", audit.leak()),
    ]
}

/// The symbols that one party has met by step `at`.
pub fn glossary(story: &dyn Story, at: usize) -> Vec<Definition> {
    let (setting, timeline) = (story.setting(), story.timeline());
    let (shape, tolerance) = (setting.shape, setting.shape.tolerance());
    let mut definitions = vec![
        size("N", shape.servers()),
        size("K", shape.messages()),
        size("D", shape.support()),
        size("L", shape.combinations()),
        define("q", format!("q = {}", setting.field.modulus())),
        size("block", setting.block_length),
        Definition {
            symbol: "scheme",
            meaning: summary(setting.about()),
            value: setting.about().name.into(),
        },
        size("T", tolerance.colluding),
    ];
    definitions.extend(privacy_kinds(setting));
    if tolerance.spare() > 0 {
        definitions.extend([size("U", tolerance.silent), size("B", tolerance.lying)]);
    }
    for (topic, section) in timeline.chapters() {
        if topic != SETTING && story.knows(topic) && section.done(at) > 0 {
            let lines = (0..section.lines_shown(at))
                .map(|line| story.line_text(topic, line, section.done(at)));
            definitions.push(Definition {
                symbol: topic.symbol,
                meaning: topic.meaning,
                value: list(lines, "; ", VALUES_EACH),
            });
        }
    }
    if timeline.done(Activity::Round, at) > 0 {
        definitions.push(size("rounds", setting.rounds()));
    }
    let (tally, unsent) = (story.tally(at), setting.layout.restored().len());
    if !tally.is_empty() {
        let each = format!("{} at each server", count(unsent));
        definitions.extend((unsent > 0).then(|| define("not sent", each)));
        definitions.push(define("rate", tally));
    }
    definitions
}
