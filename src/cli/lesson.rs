//! `plt lesson`.

use clap::Args;
use itertools::Itertools;

use super::failure::Outcome;
use super::{console, example_app, explore, has_terminal, require_terminal};
use crate::engine::protocol::random::Seed;
use crate::explorer::{App, loss_on_projector};
use crate::lesson::finished::CourseProgress;
use crate::lesson::{self, Lesson, Page};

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
    /// Leave the mouse to the terminal, so that text can be selected
    #[arg(long)]
    no_mouse: bool,
}

pub fn teach(options: LessonOptions) -> Outcome {
    let Some(name) = &options.name else {
        if options.print || !has_terminal() {
            let entries = lesson::catalogue().into_iter().enumerate();
            let lines = entries.map(|(index, entry)| {
                format!("{:<2} {:<17} {}", index + 1, entry.name, entry.title)
            });
            return Ok(console::print(&lines.collect_vec())?);
        }
        let app = example_app()?.choosing_lesson(options.seed);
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
    let app = App::teaching(lesson).remembering(CourseProgress::of_user());
    explore(app, options.no_mouse)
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
