//! Lessons as TOML. `docs/files.md` describes the format.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;
use toml::Spanned;

use super::facts::Facts;
use super::quiz::Quiz;
use super::{Page, Scene};
use crate::error::{Result, Subject, refuse, require};
use crate::files::document;
use crate::files::read::line_of;
use crate::privacy::Audit;
use crate::progress::Progress;
use crate::protocol::random::Seed;
use crate::scenario::{self, Changes, Edition, Observers, Scenario, ScenarioKeys, Session};
use crate::story::charset::quoted;
use crate::story::{Eyes, Timeline};

const MAX_PAGES: usize = 100;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LessonKeys {
    format: Option<u32>,
    title: String,
    page: Vec<Spanned<PageKeys>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PageKeys {
    text: Spanned<String>,
    scenario_file: Option<Spanned<PathBuf>>,
    scenario: Option<Spanned<ScenarioKeys>>,
    at: Option<Spanned<String>>,
    server: Option<Spanned<usize>>,
    #[serde(default)]
    screen: SceneKey,
    observers: Option<Spanned<Vec<usize>>>,
    #[serde(default)]
    knows_coefficients: bool,
    expects_small: Option<bool>,
    runs: Option<usize>,
    candidate: Option<Spanned<Vec<usize>>>,
    predict: Option<Spanned<bool>>,
    ask: Option<Spanned<String>>,
    answer: Option<Spanned<String>>,
    why: Option<Spanned<String>>,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(try_from = "String")]
enum SceneKey {
    #[default]
    Steps,
    Sent,
    Database,
    Audit,
    Witness,
    Capacity,
}

impl TryFrom<String> for SceneKey {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        Ok(match name.trim().to_ascii_lowercase().as_str() {
            "steps" => Self::Steps,
            "sent" => Self::Sent,
            "database" => Self::Database,
            "audit" => Self::Audit,
            "witness" => Self::Witness,
            "capacity" => Self::Capacity,
            _ => {
                let known = "steps, sent, database, audit, witness or capacity";
                return Err(format!(
                    "no screen is called {}; use {known}",
                    quoted(&name)
                ));
            }
        })
    }
}

pub fn title(text: &str) -> Result<String> {
    Ok(document::parse::<LessonKeys>(text, Edition::LATEST_FORMAT)?.title)
}

/// The title and the pages. Files that the lesson names are looked for from `folder`.
pub fn compile(
    text: &str,
    folder: &Path,
    seed: Option<Seed>,
    progress: &Progress,
) -> Result<(String, Vec<Page>)> {
    let keys: LessonKeys = document::parse(text, Edition::LATEST_FORMAT)?;
    require!(
        (1..=MAX_PAGES).contains(&keys.page.len()),
        Data,
        "line 1: a lesson has 1 to {MAX_PAGES} [[page]] tables"
    );
    let (compiler, mut pages) = (
        Compiler {
            edition: Edition::of_format(keys.format),
            text,
            folder,
            seed,
            progress,
        },
        Vec::<Page>::new(),
    );
    for page in keys.page {
        pages.push(compiler.page(page.span(), page.into_inner(), pages.last())?);
    }
    Ok((keys.title, pages))
}

struct Compiler<'a> {
    text: &'a str,
    folder: &'a Path,
    edition: Edition,
    seed: Option<Seed>,
    progress: &'a Progress,
}

impl Compiler<'_> {
    /// Puts the line of the key at fault before a mistake.
    fn blame<T>(&self, span: Range<usize>, work: impl FnOnce() -> Result<T>) -> Result<T> {
        work().map_err(|error| {
            let message = format!("line {}: {error}", line_of(self.text, span.start));
            error
                .subject()
                .error(document::explained(message, self.text.get(span)))
        })
    }

    fn read<K, T>(
        &self,
        key: &Option<Spanned<K>>,
        work: impl FnOnce(&K) -> Result<T>,
    ) -> Result<Option<T>> {
        key.as_ref()
            .map(|key| self.blame(key.span(), || work(key.get_ref())))
            .transpose()
    }

    fn page(
        &self,
        span: Range<usize>,
        mut keys: PageKeys,
        previous: Option<&Page>,
    ) -> Result<Page> {
        let (session, start) =
            match previous.filter(|_| keys.scenario.is_none() && keys.scenario_file.is_none()) {
                Some(previous) => (previous.session.clone(), previous.at),
                None => (Arc::new(self.session(span.clone(), &mut keys)?), 0),
            };
        let (walk, servers) = (&session.walk, session.walk.setting().shape.servers());
        let at = self
            .read(&keys.at, |at| step(&walk.timeline, at))?
            .unwrap_or(start);
        let server = self.read(&keys.server, |&number| {
            require!(
                (1..=servers).contains(&number),
                Servers,
                "server must be from 1 to N = {servers}"
            );
            Ok(number - 1)
        })?;
        let eyes = server.map_or(Eyes::User, Eyes::Server);
        let observe = |servers: &[usize]| {
            let observers = Observers {
                servers: servers.to_vec(),
                knows_coefficients: keys.knows_coefficients,
                expects_small: keys
                    .expects_small
                    .unwrap_or(walk.provenance.is_guessable(walk.setting())),
                runs: keys.runs.unwrap_or(1),
            };
            observers.observe(walk.run.user(), &session.scenario, self.progress)
        };
        let named = self.read(&keys.observers, |numbers| {
            observe(
                &numbers
                    .iter()
                    .map(|it| it.wrapping_sub(1))
                    .collect::<Vec<usize>>(),
            )
        })?;
        let observation = named.map_or_else(|| observe(&[server.unwrap_or(0)]), Ok)?;
        let facts = Facts::new(&session, observation, self.progress);
        let predicts = keys
            .predict
            .as_ref()
            .is_some_and(|predict| *predict.get_ref());
        let quiz = match (&keys.ask, &keys.answer, predicts) {
            (None, None, false) => None,
            (None, None, true) => self.read(&keys.predict, |_| {
                let quiz = Quiz::of_step(walk.story(eyes).note(at), walk.setting().field);
                quiz.ok_or_else(|| Subject::Data.error("this step has no short sum to predict; choose an alpha, answer, restore, decode or assemble step"))
            })?,
            (Some(ask), Some(answer), false) => {
                let (text, field) = self.blame(answer.span(), || facts.answer(answer.get_ref()))?;
                let worked = self.read(&keys.why, |why| facts.fill(why))?.into_iter().collect();
                Some(Quiz { prompt: self.blame(ask.span(), || facts.fill(ask.get_ref()))?, answer: text, field, worked })
            }
            _ => self.blame(span.clone(), || refuse!(Data, "a page has either predict, or both ask and answer"))?,
        };
        let text = self.blame(keys.text.span(), || facts.fill(keys.text.get_ref()))?;
        let scene = self.scene(span, &keys, &facts)?;
        Ok(Page {
            session: session.clone(),
            at,
            eyes,
            scene,
            text,
            quiz,
            predicts,
        })
    }

    fn session(&self, page: Range<usize>, keys: &mut PageKeys) -> Result<Session> {
        let named = self.read(&keys.scenario_file, |path| {
            scenario::load(&self.folder.join(path))
        })?;
        // A scenario file keeps its own defaults.
        let edition = named
            .as_ref()
            .map_or(self.edition, |named| named.edition.min(self.edition));
        let (span, own) = keys
            .scenario
            .take()
            .map_or((page, ScenarioKeys::default()), |own| {
                (own.span(), own.into_inner())
            });
        self.blame(span, || {
            let scenario = own.apply(self.folder, edition, |changes| {
                Scenario::based_on(named, changes)
            })?;
            Session::new(
                scenario.changed(Changes {
                    seed: self.seed,
                    ..Changes::default()
                }),
                None,
                self.progress,
            )
        })
    }

    fn scene(&self, page: Range<usize>, keys: &PageKeys, facts: &Facts) -> Result<Scene> {
        let audit: Arc<Audit> = match keys.screen {
            SceneKey::Steps => return Ok(Scene::Steps),
            SceneKey::Sent => return Ok(Scene::Sent),
            SceneKey::Database => return Ok(Scene::Database),
            SceneKey::Capacity => return Ok(Scene::Capacity),
            SceneKey::Audit | SceneKey::Witness => facts.audit()?,
        };
        let chosen = self.read(&keys.candidate, |numbers| {
            let support = audit.observation.candidate(numbers)?;
            let place = audit
                .candidates
                .iter()
                .position(|candidate| candidate.support == support);
            place.ok_or_else(|| {
                Subject::Demand.error("this candidate is not in the audit's sample; lower K")
            })
        })?;
        let chosen = chosen.unwrap_or(0);
        if keys.screen == SceneKey::Audit {
            return Ok(Scene::Audit(audit, chosen));
        }
        self.blame(
            keys.candidate.as_ref().map_or(page, Spanned::span),
            || match audit
                .observation
                .witness(&audit.candidates[chosen].support, self.progress)?
            {
                Ok(witness) => Ok(Scene::Witness(audit.clone(), chosen, Arc::new(witness))),
                Err(_) => refuse!(
                    Demand,
                    "this candidate is ruled out, so it has no witness; use screen = \"audit\""
                ),
            },
        )
    }
}

/// Reads `alpha`, `alpha 2` or `alpha last`, in any case.
fn step(timeline: &Timeline, at: &str) -> Result<usize> {
    let (key, place) = at
        .trim()
        .split_once(char::is_whitespace)
        .unwrap_or((at.trim(), "1"));
    let Some(section) = timeline.find(&key.to_ascii_lowercase()) else {
        let keys: Vec<&str> = timeline
            .sections()
            .iter()
            .map(|section| section.activity.key())
            .collect();
        refuse!(
            Data,
            "this run has no step called {}; use {}",
            quoted(key),
            keys.join(", ")
        );
    };
    let number = if place.trim().eq_ignore_ascii_case("last") {
        section.steps
    } else {
        place.trim().parse().unwrap_or(0)
    };
    require!(
        (1..=section.steps).contains(&number),
        Data,
        "after {key}, write a number from 1 to {}, or last",
        section.steps
    );
    Ok(section.start + number - 1)
}
