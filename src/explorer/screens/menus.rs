//! What the menus list: lessons, puzzles, the paper's results and example runs.

use super::menu::{Menu, MenuItem};
use crate::design::puzzle::Puzzle;
use crate::design::task::DesignTask;
use crate::engine::protocol::random::Seed;
use crate::explorer::action::Target;
use crate::explorer::effect::Effect;
use crate::explorer::examples::EXAMPLES;
use crate::explorer::message::Message;
use crate::explorer::task::{LessonStart, Task};
use crate::lesson::finished::{CourseProgress, Exercise};
use crate::lesson::{self, Listing, paper};

fn opening(label: &str, remark: &str, target: Target) -> MenuItem {
    MenuItem::new(label, remark, move |_| Effect::Open(target))
}

fn open_lesson(name: &str, seed: Option<Seed>, start: LessonStart) -> Effect {
    let name = name.into();
    Effect::start(Task::OpenLesson { name, seed, start })
}

/// The menu of lessons, with the first unfinished one from index `from` on chosen.
pub fn lessons(course_progress: &CourseProgress, seed: Option<Seed>, from: usize) -> Menu {
    let catalogue = lesson::catalogue();
    let is_finished = |listing: &Listing| course_progress.has(Exercise::Lesson, listing.name);
    let has_score = catalogue.iter().any(is_finished);
    let lessons = catalogue.iter().map(|listing| {
        let label = format!("{:<37}{:>11}", listing.title, listing.time);
        let name = listing.name;
        let open = move |start: LessonStart| open_lesson(name, seed, start);
        let mut item = MenuItem::new(&label, "", move |_| open(LessonStart::Resume));
        item.open_afresh = Some(Box::new(move || open(LessonStart::Afresh)));
        item.is_finished = Some(is_finished(listing));
        item.standing = listing.standing(course_progress);
        item
    });
    let mut others = [
        opening("Open a lesson file…", "", Target::LessonFile),
        opening("A map of the paper", "", Target::Paper),
        opening("Puzzles and designs…", "", Target::Puzzles),
    ];
    others[0].follows_gap = true;
    let footnote = match has_score {
        true => "3/4 means 3 of 4 right first time",
        false => "times are for a first try; the part after + is optional",
    };
    Menu {
        width: 78,
        ..Menu::new("Lessons", footnote, lessons.chain(others).collect(), from)
    }
}

/// The menu of puzzles and designs, with the first unfinished puzzle from `present` on chosen.
pub fn puzzles(course_progress: &CourseProgress, present: Option<&Puzzle>) -> Menu {
    let design = |design_task: DesignTask| Effect::Design(design_task.into());
    let puzzles = Puzzle::built_in();
    let from = puzzles
        .iter()
        .position(|it| present.is_some_and(|present| present.name == it.name));
    let puzzles = puzzles.into_iter().map(|puzzle| {
        let title = puzzle.title.clone();
        let is_finished = course_progress.has(Exercise::Puzzle, &puzzle.name);
        let mut item = MenuItem::new(&title, "", move |_| design(puzzle.clone().into()));
        item.is_finished = Some(is_finished);
        item
    });
    let mut designs = [
        MenuItem::new("A blank design", "", move |_| design(DesignTask::blank())),
        MenuItem::new("The paper's Table I, with all 15 rows", "", move |_| {
            design(DesignTask::table_1())
        }),
        MenuItem::new(
            "The tables of the run in the explorer",
            "",
            move |session| {
                DesignTask::of_run(session.walk.run.user())
                    .map_or_else(|error| Effect::Say(vec![Message::error(&error)]), design)
            },
        ),
    ];
    designs[0].follows_gap = true;
    Menu::new(
        "Puzzles and designs",
        "a puzzle keeps its rows; u brings back a design",
        puzzles.chain(designs).collect(),
        from.unwrap_or(0),
    )
}

pub fn paper_map(chosen: usize) -> Menu {
    let items = paper::paper_results().into_iter().map(|it| {
        let name = it.name();
        MenuItem::new(&it.title, &it.gist, move |_| {
            open_lesson(&name, None, LessonStart::Resume)
        })
    });
    Menu {
        width: 84,
        is_numbered: false,
        chosen,
        ..Menu::new(
            "A map of Kazemi and Sprintson's paper",
            "",
            items.collect(),
            0,
        )
    }
}

pub fn examples() -> Menu {
    let examples = EXAMPLES.iter().map(|it| {
        MenuItem::new(it.name, it.point, move |_| {
            Effect::start(Task::OpenExample(it))
        })
    });
    let file = opening(
        "A scenario file…",
        "one that w saved, or your own",
        Target::ScenarioFile,
    );
    Menu::new(
        "Open",
        "u brings this run back",
        examples.chain([file]).collect(),
        0,
    )
}
