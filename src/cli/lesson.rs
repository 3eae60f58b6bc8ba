//! `plt lesson`.

use clap::Args;
use itertools::Itertools;

use super::console;
use super::exploring::{example_app, explore, has_terminal, require_terminal};
use super::failure::Outcome;
use crate::design::puzzle::Puzzle;
use crate::engine::error::refuse;
use crate::engine::protocol::random::Seed;
use crate::explorer::{App, loss_on_projector};
use crate::lesson::finished::{CourseProgress, Exercise};
use crate::lesson::{self, Lesson, Listing, Page};

#[derive(Args, Debug)]
pub struct LessonOptions {
    /// A built-in lesson's name or number, a part of the paper such as remark-4, or a lesson file
    #[arg(value_name = "NAME | FILE")]
    name: Option<String>,
    /// Take it with other random numbers
    #[arg(long, value_name = "N")]
    seed: Option<Seed>,
    /// Print its pages and answers, which also checks a file; with no name, list the lessons
    #[arg(long)]
    print: bool,
    /// Start at the first page with no answers showing, and leave stored progress alone
    #[arg(long, conflicts_with = "print")]
    fresh: bool,
    /// Print your score in each lesson, and the puzzles that you have solved
    #[arg(long, conflicts_with_all = ["name", "seed", "print", "fresh"])]
    progress: bool,
    /// Leave the mouse to the terminal, so that text can be selected
    #[arg(long)]
    no_mouse: bool,
}

pub fn teach(options: LessonOptions) -> Outcome {
    let course_progress = || match options.fresh {
        true => CourseProgress::default(),
        false => CourseProgress::of_user(),
    };
    if options.progress {
        let course_progress = course_progress();
        if let Some(fault) = course_progress.fault() {
            refuse!(Data, "{fault}");
        }
        return Ok(console::print(&scores(&course_progress))?);
    }
    let Some(name) = &options.name else {
        if options.print || !has_terminal() {
            let entries = lesson::catalogue().into_iter().enumerate();
            let lines = entries.map(|(index, entry)| {
                format!(
                    "{:<2} {:<17} {} ({})",
                    index + 1,
                    entry.name,
                    entry.title,
                    entry.time
                )
            });
            return Ok(console::print(&lines.collect_vec())?);
        }
        let app = example_app(course_progress())?.choosing_lesson(options.seed);
        return explore(app, options.no_mouse);
    };
    let lesson = console::with_progress(|progress| Lesson::open(name, options.seed, progress))?;
    if options.print {
        console::print(&lesson.transcript())?;
        let pages = (1..).zip(&lesson.pages);
        console::note(&pages.flat_map(notes).collect_vec());
        return Ok(());
    }
    require_terminal("plt lesson NAME --print or plt run")?;
    let app = App::teaching(lesson).remembering(course_progress());
    explore(app, options.no_mouse)
}

/// A line for each lesson of the course, and one for the puzzles.
fn scores(course_progress: &CourseProgress) -> Vec<String> {
    let line = |(number, listing): (usize, Listing)| {
        let attempt = course_progress.attempt(listing.name);
        let (right, answered) = attempt.score();
        let state = match attempt.unanswered(&listing.questions).len() {
            _ if course_progress.has(Exercise::Lesson, listing.name) => "finished".into(),
            _ if answered == 0 && attempt.page == 0 => "not begun".into(),
            open => format!("{open} to answer"),
        };
        let score = (answered > 0).then(|| format!(", {right} of {answered} right first time"));
        format!(
            "{number:<2} {:<17} {state}{}",
            listing.name,
            score.unwrap_or_default()
        )
    };
    let puzzles = Puzzle::built_in();
    let is_solved = |name: &&str| course_progress.has(Exercise::Puzzle, name);
    let solved = puzzles
        .iter()
        .map(|it| &*it.name)
        .filter(is_solved)
        .collect_vec();
    let names = (!solved.is_empty()).then(|| format!(": {}", solved.join(", ")));
    let puzzles = format!(
        "{} of {} puzzles solved{}",
        solved.len(),
        puzzles.len(),
        names.unwrap_or_default()
    );
    (1..)
        .zip(lesson::catalogue())
        .map(line)
        .chain([puzzles])
        .collect()
}

/// What an author should know of the page with this number, before it is shown to a class.
fn notes((number, page): (usize, &Page)) -> Vec<String> {
    let cut = loss_on_projector(page).map(|loss| {
        format!("page {number} {loss}, and will be cut at 80×24; shorten or split it.")
    });
    let latex = page.first_command().map(|command| {
        format!(
            "page {number} shows \\{command} as it was typed, since a lesson is plain text; type signs themselves, such as β."
        )
    });
    cut.into_iter().chain(latex).collect()
}
