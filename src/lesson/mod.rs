//! Lessons: pages of text, each with a state of the real explorer and perhaps a question.

mod arithmetic;
pub mod attempt;
mod file;
pub mod finished;
mod keys;
mod listing;
pub mod marking;
mod moved_pages;
mod page;
mod page_reader;
pub mod paper;
mod placeholders;
pub mod prose;
mod question_keys;
mod questions;
pub mod quiz;
#[cfg(test)]
mod tests;

use std::path::Path;

use itertools::Itertools;

pub use self::listing::Listing;
pub use self::page::{Page, PageScreen, Withheld};
use self::quiz::AnswerOption;
use crate::engine::error::{Result, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::random::Seed;
use crate::files::read::MEBIBYTE;
use crate::files::{built_in, document, errors};
use crate::text::charset::quoted;

macro_rules! built_in {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../assets/lessons/", $name, ".toml")))),*]
    };
}

/// Each built-in lesson's name and text. The names and their order are part of the command line.
const BUILT_IN: &[(&str, &str)] = built_in![
    "one-of-two",
    "example-1",
    "privacy",
    "break-it",
    "capacity",
    "side-information",
    "combinations",
    "faulty-servers",
    "would-you-use-it",
    "joint-privacy"
];

pub fn catalogue() -> Vec<Listing> {
    let listing = |&(name, text): &(&'static str, &str)| Listing::of_built_in(name, text);
    BUILT_IN.iter().map(listing).collect()
}

/// Where a lesson comes from, with its place in the catalogue or the paper's map, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LessonOrigin {
    Catalogue(usize),
    Paper(usize),
    File,
}

pub struct Lesson {
    /// The name or path that opens the lesson again.
    pub name: String,
    pub origin: LessonOrigin,
    pub title: String,
    /// The lesson's pages, of which there is at least one.
    pub pages: Vec<Page>,
}

impl Lesson {
    /// Opens a built-in lesson by name or number, a part of the paper by name, or a file by path.
    /// Every page is run now, so a mistake shows before the lesson is taught.
    pub fn open(name: &str, seed: Option<Seed>, progress: &Progress) -> Result<Self> {
        let is_named = |(index, (known, _)): &(usize, &(&str, &str))| {
            known.eq_ignore_ascii_case(name) || name.parse() == Ok(index + 1)
        };
        let lesson = |name: &str, origin: LessonOrigin, (title, pages): (String, Vec<Page>)| Self {
            name: name.into(),
            origin,
            title,
            pages,
        };
        if let Some((place, (name, text))) = BUILT_IN.iter().enumerate().find(is_named) {
            return Ok(lesson(
                name,
                LessonOrigin::Catalogue(place),
                file::compile(text, Path::new(built_in::FOLDER), seed, progress)?,
            ));
        }
        let path = Path::new(name);
        if !path.is_file()
            && let Some((place, paper_result)) = paper::paper_results()
                .into_iter()
                .find_position(|it| it.name().eq_ignore_ascii_case(name))
        {
            let title = paper_result.title.clone();
            return Ok(lesson(
                name,
                LessonOrigin::Paper(place),
                (title, vec![paper_result.into_page(seed, progress)?]),
            ));
        }
        require!(
            path.exists(),
            Data,
            "no lesson or file is called {}; use 1 to {}, or {}",
            quoted(name),
            BUILT_IN.len(),
            BUILT_IN.iter().map(|(name, _)| name).join(", ")
        );
        let text = document::read(path, MEBIBYTE)?;
        let folder = path.parent().unwrap_or(Path::new(""));
        let compiled = file::compile(&text, folder, seed, progress)
            .map_err(|error| errors::about(path, error))?;
        Ok(lesson(name, LessonOrigin::File, compiled))
    }

    /// The numbers of the pages, from 1, whose question must be answered to finish the lesson.
    pub fn questions(&self) -> Vec<usize> {
        let pages = (1..).zip(&self.pages);
        let asking = pages.filter(|(_, page)| page.quiz.is_some() && !page.is_optional);
        asking.map(|(number, _)| number).collect()
    }

    /// Every page with its answer, as plain text.
    pub fn transcript(&self) -> Vec<String> {
        let mut paragraphs = vec![self.title.clone()];
        for (index, page) in self.pages.iter().enumerate() {
            let text = format!("{}. {}", index + 1, page.text);
            paragraphs.extend([String::new(), text]);
            paragraphs.extend(
                page.puzzle()
                    .map(|puzzle| format!("Puzzle: {}", puzzle.task)),
            );
            if let Some(quiz) = &page.quiz {
                let offer =
                    |(number, offer): (usize, &AnswerOption)| format!("({number}) {}", offer.text);
                paragraphs.push(format!("Question: {}", quiz.prompt));
                paragraphs.extend((1..).zip(quiz.offers()).map(offer));
                paragraphs.push(format!(
                    "Answer: {}. {}",
                    quiz.answer,
                    quiz.worked.join("; ")
                ));
            }
        }
        paragraphs
            .iter()
            .flat_map(|paragraph| textwrap::wrap(paragraph, 79))
            .map(String::from)
            .collect()
    }
}
