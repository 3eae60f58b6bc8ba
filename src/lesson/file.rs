//! Runs the pages of a lesson file.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use toml::Spanned;

use super::keys::{LessonKeys, PageKeys, ScreenKey};
use super::page::{Page, PageScreen};
use super::page_reader::PageReader;
use super::placeholders::Placeholders;
use super::prose;
use crate::design::file::{DesignFile, DesignKeys};
use crate::design::puzzle::Puzzle;
use crate::design::row_text;
use crate::design::task::DesignTask;
use crate::engine::audit::Audit;
use crate::engine::error::{Result, Subject, refuse, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::random::Seed;
use crate::files::document;
use crate::scenario::{self, Changes, FormatDefaults, Observers, Scenario, ScenarioKeys, Session};
use crate::story::{Activity, Eyes, Timeline};
use crate::text::charset::quoted;

const MAX_PAGES: usize = 100;

/// Runs a lesson's text, and returns its title and pages. Paths in it are relative to `folder`.
pub fn compile(
    text: &str,
    folder: &Path,
    seed: Option<Seed>,
    progress: &Progress,
) -> Result<(String, Vec<Page>)> {
    let keys: LessonKeys = document::parse(text, FormatDefaults::LATEST_FORMAT)?;
    require!(
        (1..=MAX_PAGES).contains(&keys.page.len()),
        Data,
        "line 1: a lesson has 1 to {MAX_PAGES} [[page]] tables"
    );
    let reader = PageReader {
        defaults: FormatDefaults::of_format(keys.format),
        text,
        folder,
        seed,
        progress,
    };
    let mut pages = Vec::<Page>::new();
    for page in keys.page {
        pages.push(reader.page(page, &pages)?);
    }
    Ok((prose::as_typed(&keys.title, text), pages))
}

impl PageReader<'_> {
    pub fn page(&self, keys: Spanned<PageKeys>, earlier: &[Page]) -> Result<Page> {
        let (previous, number) = (earlier.last(), earlier.len() + 1);
        let (span, mut keys) = (keys.span(), keys.into_inner());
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
        let at = with_round_shown(&walk.timeline, at, eyes);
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
        let known_member = self.read(&keys.known_member, |&number| {
            require!(
                keys.screen == ScreenKey::Members,
                Data,
                "known_member shows only on the screen members; write screen = \"members\""
            );
            observation.message(number)
        })?;
        let placeholders = Placeholders::new(&session, observation, known_member, self.progress);
        let (quiz, withheld) = self.question(
            (number, span.clone()),
            &keys,
            &placeholders,
            &*walk.story(eyes),
            at,
        )?;
        let text = self.fill(keys.text.span(), keys.text.get_ref(), &placeholders)?;
        let safeguard = self.read(&keys.safeguard, |name| {
            let safeguard: Safeguard = name.parse()?;
            require!(
                walk.setting().safeguards().contains(&safeguard),
                Scheme,
                "this run has no {safeguard}; leave safeguard out"
            );
            Ok(safeguard)
        })?;
        let struck = self.read(&keys.strike, |name| {
            row_text::letter(name)
                .map_err(|_| Subject::Data.error("strike takes one letter, such as \"a\""))
        })?;
        let page_screen = self.page_screen(span, &keys, &placeholders)?;
        Ok(Page {
            session: session.clone(),
            at,
            eyes,
            page_screen,
            is_optional: keys.optional || previous.is_some_and(|page| page.is_optional),
            text,
            zoomed: keys.zoom || struck.is_some(),
            struck,
            safeguard,
            quiz,
            withheld,
        })
    }

    fn session(&self, page: Range<usize>, keys: &mut PageKeys) -> Result<Session> {
        let named = self.read(&keys.scenario_file, |path| {
            scenario::load(&self.folder.join(path))
        })?;
        // A scenario file keeps its own defaults.
        let defaults = named
            .as_ref()
            .map_or(self.defaults, |named| named.defaults.min(self.defaults));
        let (span, own) = keys
            .scenario
            .take()
            .map_or((page, ScenarioKeys::default()), |own| {
                (own.span(), own.into_inner())
            });
        self.at_span(span, || {
            let scenario = own.apply(self.folder, defaults, |changes| {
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

    fn design_task(&self, page: Range<usize>, keys: &PageKeys) -> Result<Option<DesignTask>> {
        let own = |design: &Spanned<DesignKeys>| -> Result<DesignTask> {
            let design = design.get_ref().design(self.text)?;
            Ok(DesignFile {
                title: String::new(),
                design,
            }
            .into())
        };
        let named = [
            keys.design.as_ref().map(own).transpose()?,
            // With no path, saving cannot replace the lecturer's file.
            self.read(&keys.design_file, |path| {
                Ok(DesignFile::open(&self.folder.join(path))?.into())
            })?,
            self.read(&keys.puzzle, |name| {
                Ok(Puzzle::open(name, self.folder)?.into())
            })?,
        ];
        let mut named = named.into_iter().flatten();
        let first = named.next();
        let screens = named.count() + usize::from(keys.screen != ScreenKey::Steps);
        self.at_span(page, || {
    require!(first.is_none() || screens == 0, Data, "a page has only one of screen, design, design_file and puzzle");
    let is_about_a_run = keys.predict.is_some() || keys.cancel.is_some() || keys.leak.is_some();
    require!(first.is_none() || !is_about_a_run, Data, "predict, cancel and leak ask about a run, which the workbench would hide; move them to the next page");
    require!(keys.puzzle.is_none() || keys.ask.is_none(), Data, "a puzzle is its page's question; move ask to the next page");
    Ok(first)
})
    }

    fn page_screen(
        &self,
        page: Range<usize>,
        keys: &PageKeys,
        placeholders: &Placeholders,
    ) -> Result<PageScreen> {
        if let Some(design_task) = self.design_task(page.clone(), keys)? {
            return Ok(PageScreen::Workbench(Arc::new(design_task)));
        }
        let audit: Arc<Audit> = match keys.screen {
            ScreenKey::Steps => return Ok(PageScreen::Steps),
            ScreenKey::Sent => return Ok(PageScreen::Sent),
            ScreenKey::Rule => return Ok(PageScreen::Rule),
            ScreenKey::Database => return Ok(PageScreen::Database),
            ScreenKey::Capacity => return Ok(PageScreen::Capacity),
            ScreenKey::CapacityMap => return Ok(PageScreen::CapacityMap),
            ScreenKey::Picture => return Ok(PageScreen::Picture),
            ScreenKey::Members => {
                let known = self.at_span(page, || placeholders.member_chances())?.known;
                return Ok(PageScreen::Members(placeholders.audit()?, known));
            }
            ScreenKey::Audit | ScreenKey::Witness => placeholders.audit()?,
        };
        let chosen = self.read(&keys.candidate, |numbers| {
            let support = audit.observation.candidate(numbers)?;
            let place = audit
                .candidates
                .iter()
                .position(|candidate| candidate.support == support);
            place.ok_or_else(|| {
                Subject::Demand.error(
                    "the audit does not list this candidate; choose one that it lists, or lower K",
                )
            })
        })?;
        let chosen = chosen.unwrap_or(0);
        if keys.screen == ScreenKey::Audit {
            return Ok(PageScreen::Audit(audit, chosen));
        }
        self.at_span(
            keys.candidate.as_ref().map_or(page, Spanned::span),
            || match audit
                .observation
                .witness(&audit.candidates[chosen].support, self.progress)?
            {
                Ok(witness) => Ok(PageScreen::Witness(
                    audit.clone(),
                    chosen,
                    Arc::new(witness),
                )),
                Err(_) => refuse!(
                    Demand,
                    "this candidate is ruled out, so it has no witness; use screen = \"audit\""
                ),
            },
        )
    }
}

/// The step itself or, if it completes a round, the step at which this party gets that round: the
/// user writes the paper's table before it sends it.
fn with_round_shown(timeline: &Timeline, at: usize, eyes: Eyes) -> usize {
    let (section, step) = timeline.locate(at);
    let round = match (section.activity, eyes) {
        (Activity::Round, _) => step,
        (Activity::Table, Eyes::Server(_)) => timeline.written_at(step).0,
        _ => return at,
    };
    timeline.round_step(round, eyes == Eyes::User).unwrap_or(at)
}

/// The step that a page's `at` names, as in `alpha`, `alpha 2` or `alpha last`, in any letter case.
fn step(timeline: &Timeline, at: &str) -> Result<usize> {
    // Alone, `blocks` means that all are decoded.
    let is_blocks = at.trim().eq_ignore_ascii_case(Activity::Blocks.key());
    let (key, place) = at
        .trim()
        .split_once(char::is_whitespace)
        .unwrap_or((at.trim(), if is_blocks { "last" } else { "1" }));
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
