//! What a screen wants done that it cannot do itself.

use std::path::PathBuf;

use super::action::Target;
use super::message::Message;
use super::task::Task;
use crate::design::task::DesignTask;
use crate::engine::judge::setup::Setup;

pub const NO_FIELD: &str = "no field here takes text";

/// A request from one of the workbench's forms to the workbench.
pub enum DesignCommand {
    /// Sets the design's setup and its title.
    SetUp(Setup, String),
    AddTable(Vec<usize>),
    Save {
        path: PathBuf,
        replace: bool,
    },
    Open(PathBuf),
}

pub enum Effect {
    Say(Vec<Message>),
    Start(Box<Task>),
    /// Closes what is on top: a pop-up, or else any screen but the steps.
    Close,
    Open(Target),
    Bench(DesignCommand),
    /// Reports that an edit has solved the puzzle of this name, or with `None`, that the design now
    /// passes all three verdicts.
    Passed(Option<String>),
    /// Records the verdict on a lesson page's question, and whether the first answer was right.
    MarkPage(Vec<Message>, bool),
    /// Records a wrong first answer, so that leaving the page does not wipe it out.
    MarkMiss,
    /// Shows the run and the screen of the page that the lesson has turned to.
    ShowPage,
    /// Turns a lesson to the page with this index, from 0.
    TurnTo(usize),
    FinishLesson,
    LeaveLesson,
    /// Opens this design task on the workbench.
    Design(Box<DesignTask>),
    /// Shows the steps screen at the step with this index, from 0.
    GoTo(usize),
}

impl Effect {
    pub fn start(task: Task) -> Self {
        Self::Start(Box::new(task))
    }

    pub fn not_pasted(why: &str) -> Self {
        Self::say(format!("Nothing was pasted: {why}."))
    }

    pub fn say(text: impl Into<String>) -> Self {
        Self::Say(vec![Message::calm(text)])
    }
}
