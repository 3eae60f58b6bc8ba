//! The `{placeholders}` of a lesson, filled from the engine's run.

use std::cell::OnceCell;
use std::sync::Arc;

use itertools::Itertools;

use super::prose;
use crate::engine::algebra::{Fraction, Symbol};
use crate::engine::audit::members::{Expectation, MemberChances};
use crate::engine::audit::{Audit, Observation};
use crate::engine::capacity;
use crate::engine::error::{Result, Subject, refuse, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::problem::database::Names;
use crate::engine::protocol::random::Seed;
use crate::engine::schemes::selection;
use crate::engine::wording::{count, data_size, magnitude};
use crate::scenario::Session;
use crate::story::audit::members::ONLY_SAMPLED;
use crate::story::pictures::Picture;
use crate::story::saving::Saving;
use crate::story::{Activity, Eyes, RowValue, Story};
use crate::text::charset::quoted;

const NAMES: &str = "N, K, D, L, T, U, B, lost, wrong, r, q, W, scheme, block, wanted, downloaded, cover, uploaded, everything, rows, exchange size, table size, symbol bits, rate, cost, bound, joint bound, repeated, \
    assumptions, candidates, remaining, bits, member M, wanted ROUND, downloaded ROUND, rate SCHEME, block SCHEME, line STEP I, row S R, sent S R, value S R, multiplier R R, symbol M P";

enum Placeholder {
    Symbol(Symbol),
    Text(String),
}

pub struct Placeholders<'a> {
    session: &'a Session,
    observation: Observation,
    /// The message, if any, that the observers know to be in W.
    known_member: Option<usize>,
    audit: OnceCell<Result<Arc<Audit>>>,
    progress: &'a Progress,
}

/// Reads a number from 1 to `limit`, and returns it as an index from 0.
fn index(word: &str, limit: usize) -> Result<usize> {
    let number = word.parse().unwrap_or(0);
    require!(
        (1..=limit).contains(&number),
        Data,
        "{} must be a number from 1 to {limit}",
        quoted(word)
    );
    Ok(number - 1)
}

impl<'a> Placeholders<'a> {
    pub fn new(
        session: &'a Session,
        observation: Observation,
        known_member: Option<usize>,
        progress: &'a Progress,
    ) -> Self {
        Self {
            session,
            observation,
            known_member,
            audit: OnceCell::new(),
            progress,
        }
    }

    pub fn story(&self) -> Box<dyn Story + 'a> {
        self.session.walk.story(Eyes::User)
    }

    pub fn observation(&self) -> &Observation {
        &self.observation
    }

    pub fn seed(&self) -> Seed {
        self.session.scenario.seed.unwrap_or(0.into())
    }

    pub fn names(&self) -> &Names {
        &self.session.walk.labels.names
    }

    /// How many symbols of a block a round (from 1) downloads, and how many are wanted, if known.
    fn round(&self, number: &str) -> Result<(usize, Option<usize>)> {
        let rate = self.session.walk.timeline.find(Activity::Rate.key());
        let pictures = self
            .story()
            .pictures(rate.map_or(0, |section| section.start));
        let rounds = match pictures.first() {
            Some(Picture::RateBars(rate_bars)) => &rate_bars.rounds[..],
            _ => &[],
        };
        Ok(rounds[index(number, rounds.len())?])
    }

    fn saving(&self) -> Result<Saving> {
        let saving = self.session.walk.saving();
        saving.ok_or_else(|| {
            Subject::Data.error("this run has no table; use {downloaded} and {everything}")
        })
    }

    pub fn audit(&self) -> Result<Arc<Audit>> {
        self.audit
            .get_or_init(|| self.observation.clone().audit(self.progress).map(Arc::new))
            .clone()
    }

    pub fn member_chances(&self) -> Result<MemberChances> {
        let chances = self
            .audit()?
            .member_chances(Expectation::Small, self.known_member);
        chances.ok_or_else(|| Subject::Demand.error(ONLY_SAMPLED))
    }

    /// The text, flowed, with each placeholder filled. `{{` and `}}` are plain braces.
    pub fn fill(&self, template: &str) -> Result<String> {
        let (mut text, mut rest) = (String::new(), template);
        while let Some((before, after)) = rest.split_once('{') {
            text += &before.replace("}}", "}");
            if let Some(after) = after.strip_prefix('{') {
                text.push('{');
                rest = after;
                continue;
            }
            let Some((name, after)) = after.split_once('}') else {
                refuse!(
                    Data,
                    "a {{ is never closed; close it, or write {{{{ for a plain brace"
                );
            };
            text += &match self.fact(name)? {
                Placeholder::Symbol(symbol) => symbol.to_string(),
                Placeholder::Text(filled) => filled,
            };
            rest = after;
        }
        Ok(prose::flowed(&(text + &rest.replace("}}", "}"))))
    }

    /// Whether the template is one placeholder, which stands for a symbol of the field.
    pub fn is_symbol(&self, template: &str) -> bool {
        let name = template
            .trim()
            .strip_prefix('{')
            .and_then(|rest| rest.strip_suffix('}'));
        name.is_some_and(|name| matches!(self.fact(name), Ok(Placeholder::Symbol(_))))
    }

    fn fact(&self, name: &str) -> Result<Placeholder> {
        let walk = &self.session.walk;
        let (setting, run, shape) = (walk.setting(), &walk.run, walk.setting().shape);
        let (story, end, length) = (walk.story(Eyes::User), walk.timeline.last(), run.length());
        // In the paper q and Q differ, so only a single letter keeps its case.
        let folded = match name.trim().len() {
            1 => name.into(),
            _ => name.to_ascii_lowercase(),
        };
        Ok(Placeholder::Text(
            match folded.split_whitespace().collect_vec()[..] {
                ["N"] => count(shape.servers()),
                ["K"] => count(shape.messages()),
                ["D"] => count(shape.support()),
                ["L"] => count(shape.combinations()),
                ["T"] => count(shape.tolerance().colluding),
                ["U"] => count(shape.tolerance().silent),
                ["B"] => count(shape.tolerance().lying),
                ["lost"] => count(run.lost()),
                ["wrong"] => count(run.mismatches().unwrap_or(0)),
                ["r"] => count(shape.super_messages()),
                ["q"] => setting.field.modulus().to_string(),
                ["W"] => walk
                    .labels
                    .names
                    .set(run.user().demand().support())
                    .to_string(),
                ["scheme"] => setting.about().name.into(),
                ["block"] => count(setting.block_length),
                ["wanted"] => count(run.wanted()),
                ["downloaded"] => count(run.downloaded()),
                ["cover"] => count(run.downloaded().saturating_sub(run.wanted())),
                ["cost"] => Fraction::new(run.downloaded(), run.wanted()).brief(),
                ["downloaded", round] => count(self.round(round)?.0),
                ["wanted", round] => match self.round(round)?.1 {
                    Some(symbols) => count(symbols),
                    None => refuse!(
                        Data,
                        "this run's wanted symbols are not counted by round; use {{wanted}}"
                    ),
                },
                ["uploaded"] => count(run.uploaded()),
                ["everything"] => count(run.everything()),
                ["rows"] => count(walk.result_rows()),
                ["exchange", "size"] => data_size(self.saving()?.exchange),
                ["table", "size"] => data_size(self.saving()?.table),
                ["symbol", "bits"] => setting.symbol_bits().to_string(),
                ["rate"] => run.rate().brief(),
                ["bound"] => walk.bound.rate.brief(),
                ["joint", "bound"] => capacity::rate_bound(shape).brief(),
                ["repeated"] => capacity::repeated_rate(shape).brief(),
                // A lesson about the paper has no reason to bring up T.
                ["assumptions"] => setting.assumptions().replace(" (T = 1)", ""),
                ["candidates"] => magnitude(self.audit()?.total),
                ["member", message] => {
                    self.member_chances()?.members[index(message, shape.messages())?].brief()
                }
                ["remaining"] if self.known_member.is_some() => {
                    count(self.member_chances()?.remaining.len())
                }
                ["remaining"] => count(self.audit()?.remaining()),
                ["bits"] => self.audit()?.bits(),
                [figure @ ("rate" | "block"), scheme] => {
                    let rating =
                        selection::named(scheme).map(|scheme| capacity::rating(scheme, shape));
                    let Some((rate, size)) = rating.and_then(|rating| rating.figures) else {
                        refuse!(
                            Scheme,
                            "{} is no scheme for {shape}; see plt capacity",
                            quoted(scheme)
                        );
                    };
                    if figure == "rate" {
                        rate.brief()
                    } else {
                        size.block_text()
                    }
                }
                ["line", key, number] => {
                    let chapter = walk.timeline.chapters().find(|(topic, _)| topic.key == key);
                    let (topic, section) = chapter.ok_or_else(|| {
                        Subject::Data.error(format!("this run has no lines called {}", quoted(key)))
                    })?;
                    story
                        .line_text(topic, index(number, section.lines)?, section.steps)
                        .to_string()
                }
                [part @ ("row" | "sent" | "value"), server, row] => {
                    let server = index(server, setting.asked_servers())?;
                    let row = index(row, story.row_count(end, server))?;
                    let view = story.row(end, server, row);
                    match (part, view.value) {
                        ("value", RowValue::Answer(symbol) | RowValue::Restored(symbol)) => {
                            return Ok(Placeholder::Symbol(symbol));
                        }
                        ("sent", _) => story
                            .sent_form(server, row)
                            .unwrap_or("nothing".into())
                            .to_string(),
                        _ => view.label.to_string(),
                    }
                }
                ["multiplier", unsent, sent] => {
                    let (layout, plan) = (&setting.layout, run.user().plan.recipes());
                    let [unsent, sent] = [unsent, sent].map(|row| index(row, layout.rows()));
                    let (unsent, sent) = (unsent?, sent?);
                    require!(
                        layout.restored().contains(&(unsent as u32)),
                        Data,
                        "row {} is sent, so no sum restores it; name a row that is not sent first",
                        unsent + 1
                    );
                    let term = plan.restoring(unsent).into_iter().find(|it| it.1 == sent);
                    return Ok(Placeholder::Symbol(term.map_or(0, |it| it.0)));
                }
                ["symbol", message, position] => {
                    let database = run.database().expect("a lesson runs in this process");
                    return Ok(Placeholder::Symbol(database.symbol(
                        index(message, shape.messages())?,
                        index(position, length)?,
                    )));
                }
                _ => refuse!(
                    Data,
                    "no placeholder is called {}; write {{{{ and }}}} for plain braces, or use {NAMES}",
                    quoted(name)
                ),
            },
        ))
    }
}
