//! The work that may take long, and what comes of it.

use std::path::PathBuf;
use std::sync::Arc;

use super::action::Direction;
use super::examples::Example;
use super::history::RunSnapshot;
use crate::engine::audit::Audit;
use crate::engine::audit::witness::Witness;
use crate::engine::error::{Result, Subject, refuse, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::random::Seed;
use crate::export::{self, Format, ResultTable};
use crate::files::write::Destination;
use crate::lesson::Lesson;
use crate::scenario::{self, Observers, Scenario, Session};
use crate::story::steps::stop::Position;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Scenario,
    Handout(Format),
    Worksheet(Format),
    Result,
}

/// Where a lesson opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LessonStart {
    /// Where it was left.
    Resume,
    /// At its first page, with a score of its own that is not stored.
    Afresh,
    /// At the page with this index, from 0, with every question asked anew.
    At(usize),
}

pub enum Task {
    Run(Scenario),
    /// Runs this scenario, which is the current one with a new seed.
    Reseed(Scenario),
    /// Runs the same demand with a server's conduct changed, or with spare servers as the cure.
    Fault(Scenario),
    /// Audits the current run, or first runs another scenario.
    Audit(Option<Scenario>, Observers),
    /// Finds the secrets that would give the audited view for the candidate with this index.
    Witness(Arc<Audit>, usize),
    /// Sends the queries to real servers, and decodes their answers.
    Send,
    OpenExample(&'static Example),
    OpenScenario(PathBuf),
    /// Undoes or redoes an edit.
    UndoOrRedo(Direction, RunSnapshot),
    OpenLesson {
        name: String,
        seed: Option<Seed>,
        start: LessonStart,
    },
    Write {
        content: Content,
        path: PathBuf,
        replace: bool,
    },
}

pub enum TaskOutput {
    Ran(Arc<Session>),
    Opened(Arc<Session>),
    Sent(Arc<Session>),
    Reseeded(Arc<Session>),
    Faulted(Arc<Session>),
    /// The run that an undo or a redo has replayed, and the position at which it was left.
    Restored(Direction, Arc<Session>, Position),
    /// A finished audit, preceded by the new run if another scenario was run for it.
    Audited(Option<Arc<Session>>, Arc<Audit>),
    /// The secrets that a candidate would need, or `None` if it is ruled out.
    Witness(Option<Arc<Witness>>),
    Lesson(Lesson, LessonStart),
    Wrote(PathBuf),
}

impl Task {
    pub fn run(self, current: &Session, progress: &Progress) -> Result<TaskOutput> {
        let run = |scenario: Scenario| current.successor(scenario, progress).map(Arc::new);
        Ok(match self {
            Self::Run(scenario) => TaskOutput::Ran(run(scenario)?),
            Self::Reseed(scenario) => TaskOutput::Reseeded(run(scenario)?),
            Self::Fault(scenario) => TaskOutput::Faulted(run(scenario)?),
            Self::Audit(scenario, observers) => {
                let rerun = scenario.map(run).transpose()?;
                let session = rerun.as_deref().unwrap_or(current);
                let observation =
                    observers.observe(session.walk.run.user(), &session.scenario, progress)?;
                TaskOutput::Audited(rerun, Arc::new(observation.audit(progress)?))
            }
            Self::Witness(audit, chosen) => {
                let support = &audit.candidates[chosen].support;
                let witness = audit.observation.witness(support, progress)?;
                TaskOutput::Witness(witness.ok().map(Arc::new))
            }
            Self::OpenExample(example) => {
                TaskOutput::Opened(Arc::new(Session::new(example.scenario()?, None, progress)?))
            }
            Self::Send => TaskOutput::Sent(Arc::new(current.sent(progress)?)),
            Self::OpenScenario(path) => {
                // The scenario's table is read afresh, since its file may have changed too.
                let session = Session::new(scenario::load(&path)?, None, progress)?;
                TaskOutput::Opened(Arc::new(session))
            }
            Self::UndoOrRedo(direction, snapshot) => {
                let position = snapshot.position;
                TaskOutput::Restored(direction, snapshot.replay(current, progress)?, position)
            }
            Self::OpenLesson { name, seed, start } => {
                TaskOutput::Lesson(Lesson::open(&name, seed, progress)?, start)
            }
            Self::Write {
                content,
                path,
                replace,
            } => {
                require!(
                    content == Content::Scenario || current.walk.run.is_answered(),
                    Data,
                    "the servers have not answered yet; step on to the sending first"
                );
                if let Some(trouble) = current
                    .walk
                    .trouble()
                    .filter(|_| content != Content::Scenario)
                {
                    refuse!(Data, "{trouble}; press C for the cure first");
                }
                progress.report("Writing the file", 0, 1)?;
                let destination = Destination::new(&path, replace, current.scenario.inputs())?;
                require!(
                    !destination.is_standard(),
                    Data,
                    "the explorer is on standard output; name a file"
                );
                let destination = destination.secret(content == Content::Scenario);
                content.write(current, &destination, progress)?;
                TaskOutput::Wrote(path)
            }
        })
    }
}

impl Content {
    fn write(
        self,
        session: &Session,
        destination: &Destination,
        progress: &Progress,
    ) -> Result<()> {
        let text = match self {
            Self::Scenario => Some(scenario::to_toml(
                &session.replayable(),
                destination.folder(),
            )?),
            Self::Handout(format) => Some(export::handout(session, format.into(), false)?),
            Self::Worksheet(format) => Some(export::handout(session, format.into(), true)?),
            Self::Result => None,
        };
        let written = destination.write(progress, |out| match text {
            Some(text) => out.write_all(text.as_bytes()),
            None => ResultTable(&session.walk).write_csv(out),
        });
        written.map_err(|error| Subject::Data.error(error.to_string()))
    }
}
