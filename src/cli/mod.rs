//! The command line: which command runs, and how it ends.

mod arguments;
mod audit;
mod audit_logs;
mod audit_report;
mod capacity;
mod check;
mod connect;
mod console;
mod design;
mod exploring;
mod export;
pub mod failure;
mod lesson;
mod manual;
mod options;
mod run;
mod run_json;
mod serve;
mod sweep;
mod table_options;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use itertools::Itertools;

use self::arguments::{Arguments, Command};
use self::exploring::{app, example_app, explore, has_terminal, require_terminal};
use self::failure::{BAD_INPUT, Outcome};
use crate::files::blocking;
use crate::lesson::finished::CourseProgress;
use crate::scenario::Scenario;

/// Runs the `plt` program on the process's arguments, and returns its exit status.
pub fn main() -> ExitCode {
    failure::install_reporter();
    let outcome = match Arguments::try_parse() {
        Ok(arguments) => run_command(arguments),
        Err(error) if error.use_stderr() => {
            console::warn(&[brief(&error), "See plt --help.".into()]);
            return ExitCode::from(BAD_INPUT);
        }
        Err(help) => help.print().map(|()| ExitCode::SUCCESS).map_err(Into::into),
    };
    outcome.unwrap_or_else(|report| failure::report(&report))
}

/// Puts clap's message and tip on one line, without its usage.
fn brief(error: &clap::Error) -> String {
    let text = error.render().to_string();
    let message = text
        .lines()
        .take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
    let message = message
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with("tip: to pass"))
        .join(" ");
    message.replace(" tip: ", "; ").replace(
        "invalid digit found in string",
        "use a whole number, in digits only",
    )
}

fn run_command(arguments: Arguments) -> Outcome<ExitCode> {
    let Some(command) = arguments.command else {
        let setup = arguments.servers.setup(&arguments.options)?;
        require_terminal("plt run")?;
        let is_example = setup.scenario == Scenario::example()?;
        let app = app(setup.start()?).predicting(arguments.predict);
        explore(
            if is_example { app.inviting() } else { app },
            arguments.no_mouse,
        )?;
        return Ok(ExitCode::SUCCESS);
    };
    match command {
        Command::Run {
            json,
            output,
            options,
            servers,
        } => run::run(&options, &servers, json, output.as_deref()),
        Command::Serve(options) => serve::serve(&options, has_terminal()),
        Command::Audit(options) if options.views.is_empty() => audit::audit(&options),
        Command::Audit(options) => audit_logs::audit(&options),
        Command::Export(options) => export::export(options),
        Command::Capacity(options) => capacity::capacity(options),
        Command::Lesson(options) => lesson::teach(options),
        Command::Check {
            designs,
            puzzle,
            json,
        } => return check::check(&designs, puzzle.as_deref(), json),
        Command::Design {
            file,
            puzzle,
            no_mouse,
        } => {
            let design_task = design::design_task(file.as_deref(), puzzle.as_deref())?;
            require_terminal("plt check")?;
            explore(
                example_app(CourseProgress::of_user())?.designing(Some(design_task)),
                no_mouse,
            )
        }
        Command::Puzzle {
            name,
            print,
            no_mouse,
        } => pose(name.as_deref(), print, no_mouse),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "plt", &mut script);
            Ok(blocking::stdout().write_all(&script)?)
        }
        Command::Man => Ok(manual::write(&mut blocking::stdout())?),
    }?;
    Ok(ExitCode::SUCCESS)
}

fn pose(name: Option<&str>, print: bool, no_mouse: bool) -> Outcome {
    if print || (name.is_none() && !has_terminal()) {
        return design::print_puzzle(name);
    }
    let puzzle = name.map(|name| design::design_task(None, Some(name)));
    let puzzle = puzzle.transpose()?;
    require_terminal("plt puzzle NAME --print and plt check")?;
    explore(
        example_app(CourseProgress::of_user())?.designing(puzzle),
        no_mouse,
    )
}
