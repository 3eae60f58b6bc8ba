//! Starting the explorer from a command.

use std::io::{self, IsTerminal};
use std::sync::Arc;

use color_eyre::eyre::WrapErr;

use super::connect::RunSetup;
use super::failure::Outcome;
use crate::engine::error::require;
use crate::explorer::{self, App};
use crate::lesson::finished::CourseProgress;
use crate::scenario::{Scenario, Session};

pub fn has_terminal() -> bool {
    io::stdin().is_terminal()
        && io::stdout().is_terminal()
        && std::env::var("TERM").as_deref() != Ok("dumb")
}

pub fn require_terminal(instead: &str) -> Outcome {
    require!(
        has_terminal(),
        Exchange,
        "the explorer needs a terminal; use {instead} for text output"
    );
    Ok(())
}

pub fn explore(app: App, no_mouse: bool) -> Outcome {
    explorer::run(app.with_mouse(!no_mouse)).wrap_err("the terminal failed")
}

pub fn app(session: impl Into<Arc<Session>>) -> App {
    App::new(session).remembering(CourseProgress::of_user())
}

pub fn example_app(course_progress: CourseProgress) -> Outcome<App> {
    let session = RunSetup::from(Scenario::example()?).start()?;
    Ok(App::new(session).remembering(course_progress))
}
