//! What the menu says of a lesson, which is found with no page run.

use toml::Spanned;

use super::finished::{CourseProgress, Exercise};
use super::keys::{LessonKeys, PageKeys};
use crate::files::document;
use crate::scenario::FormatDefaults;

/// A newcomer's pace through technical text.
const WORDS_A_MINUTE: usize = 100;

#[derive(Clone)]
pub struct Listing {
    pub name: &'static str,
    pub title: String,
    /// The numbers of the pages, from 1, whose question must be answered to finish the lesson.
    pub questions: Vec<usize>,
    /// The estimated time of a first try, such as `20 min`, with that of any optional part.
    pub time: String,
}

/// The seconds that a newcomer spends on a page: looking at its screen, reading and answering.
fn seconds(page: &PageKeys) -> usize {
    let options = page.options.iter().flat_map(Spanned::get_ref);
    let prose = [&page.text].into_iter().chain(&page.ask).chain(&page.why);
    let texts = prose.map(Spanned::get_ref).chain(options);
    let words: usize = texts.map(|text| text.split_whitespace().count()).sum();
    let builds = page.build_q.is_some() || page.build_twin.is_some();
    let needs_paper = builds || page.puzzle.is_some() || page.mod_q;
    let work = match page {
        _ if needs_paper => 300,
        _ if page.answer.is_some() || page.predict.is_some() => 90,
        _ if page.asks() => 45,
        _ => 0,
    };
    30 + words * 60 / WORDS_A_MINUTE + work
}

/// The minutes that these pages take, to the nearest five.
fn minutes(pages: &[PageKeys]) -> usize {
    let total: usize = pages.iter().map(seconds).sum();
    5 * ((total + 150) / 300).max(1)
}

impl Listing {
    pub(super) fn of_built_in(name: &'static str, text: &str) -> Self {
        let keys = document::parse::<LessonKeys>(text, FormatDefaults::LATEST_FORMAT);
        let keys = keys.expect("the tests open every built-in lesson");
        let mut pages: Vec<PageKeys> = keys.page.into_iter().map(Spanned::into_inner).collect();
        let first_optional = pages.iter().position(|page| page.optional);
        let time = match first_optional.map(|first| pages.split_off(first)) {
            Some(optional) => format!("{} + {} min", minutes(&pages), minutes(&optional)),
            None => format!("{} min", minutes(&pages)),
        };
        let asking = (1..).zip(&pages).filter(|(_, page)| page.asks());
        Self {
            name,
            title: keys.title,
            questions: asking.map(|(number, _)| number).collect(),
            time,
        }
    }

    /// How far the student has got, in a few words, or nothing if the lesson is not begun.
    pub fn standing(&self, progress: &CourseProgress) -> String {
        let attempt = progress.attempt(self.name);
        let (right, answered) = attempt.score();
        match (progress.has(Exercise::Lesson, self.name), answered) {
            (true, 0) => String::new(),
            (true, _) => format!("{right}/{answered}"),
            (false, 0) if attempt.page <= 1 => String::new(),
            (false, _) => {
                let left = attempt.unanswered(&self.questions).len();
                format!("page {}, {left} to answer", attempt.page)
            }
        }
    }
}
