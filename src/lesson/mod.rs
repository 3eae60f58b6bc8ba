//! Lessons: pages of text, each with a state of the real explorer and perhaps a question.

mod facts;
mod file;
pub mod quiz;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;

use self::quiz::Quiz;
use crate::error::{Result, require};
use crate::files::read::MEBIBYTE;
use crate::files::{blame, document};
use crate::privacy::{Audit, Witness};
use crate::progress::Progress;
use crate::protocol::random::Seed;
use crate::scenario::Session;
use crate::story::Eyes;
use crate::story::charset::quoted;

/// The names are part of the command line.
const BUILT_IN: &[(&str, &str)] = &[
    (
        "one-of-two",
        include_str!("../../assets/lessons/one-of-two.toml"),
    ),
    (
        "example-1",
        include_str!("../../assets/lessons/example-1.toml"),
    ),
    ("privacy", include_str!("../../assets/lessons/privacy.toml")),
    (
        "break-it",
        include_str!("../../assets/lessons/break-it.toml"),
    ),
    (
        "capacity",
        include_str!("../../assets/lessons/capacity.toml"),
    ),
    (
        "side-information",
        include_str!("../../assets/lessons/side-information.toml"),
    ),
    (
        "combinations",
        include_str!("../../assets/lessons/combinations.toml"),
    ),
];

#[derive(Clone)]
pub struct Listing {
    pub name: &'static str,
    pub title: String,
}

pub fn catalogue() -> Vec<Listing> {
    BUILT_IN
        .iter()
        .map(|&(name, text)| Listing {
            name,
            title: file::title(text).unwrap_or_default(),
        })
        .collect()
}

/// What a page puts on screen.
#[derive(Clone)]
pub enum Scene {
    Steps,
    /// The steps, with each row beside the form in which it is sent.
    Sent,
    Database,
    /// With the place of the chosen candidate.
    Audit(Arc<Audit>, usize),
    Witness(Arc<Audit>, usize, Arc<Witness>),
    Capacity,
}

#[derive(Clone)]
pub struct Page {
    pub session: Arc<Session>,
    pub at: usize,
    pub eyes: Eyes,
    pub scene: Scene,
    pub text: String,
    pub quiz: Option<Quiz>,
    /// Whether the quiz asks for the value of step `at`, which stays hidden until it is answered.
    pub predicts: bool,
}

pub struct Lesson {
    /// What it was opened by.
    pub name: String,
    /// Its place in the catalogue, if it is built in.
    pub place: Option<usize>,
    pub title: String,
    /// At least one.
    pub pages: Vec<Page>,
}

impl Lesson {
    /// Takes a built-in lesson's name or number, or a path. Every page is run now, so a mistake
    /// shows before the class does.
    pub fn open(name: &str, seed: Option<Seed>, progress: &Progress) -> Result<Self> {
        let is_named = |(index, (known, _)): &(usize, &(&str, &str))| {
            known.eq_ignore_ascii_case(name) || name.parse() == Ok(index + 1)
        };
        let built_in = BUILT_IN.iter().enumerate().find(is_named);
        let (title, pages) = match built_in {
            Some((_, (_, text))) => file::compile(text, Path::new(""), seed, progress)?,
            None => {
                let path = Path::new(name);
                require!(
                    path.exists(),
                    Data,
                    "no lesson or file is called {}; use 1 to {}, or {}",
                    quoted(name),
                    BUILT_IN.len(),
                    BUILT_IN.iter().map(|(name, _)| name).join(", ")
                );
                let (text, folder) = (
                    document::read(path, MEBIBYTE)?,
                    path.parent().unwrap_or(Path::new("")),
                );
                file::compile(&text, folder, seed, progress)
                    .map_err(|error| blame::about(path, error))?
            }
        };
        Ok(Self {
            name: name.into(),
            place: built_in.map(|(place, _)| place),
            title,
            pages,
        })
    }

    /// Every page with its answer, as plain text.
    pub fn transcript(&self) -> Vec<String> {
        let mut paragraphs = vec![self.title.clone()];
        for (index, page) in self.pages.iter().enumerate() {
            paragraphs.extend([String::new(), format!("{}. {}", index + 1, page.text)]);
            if let Some(quiz) = &page.quiz {
                paragraphs.extend([
                    format!("Question: {}", quiz.prompt),
                    format!("Answer: {}. {}", quiz.answer, quiz.worked.join("; ")),
                ]);
            }
        }
        paragraphs
            .iter()
            .flat_map(|paragraph| textwrap::wrap(paragraph, 79))
            .map(String::from)
            .collect()
    }
}
