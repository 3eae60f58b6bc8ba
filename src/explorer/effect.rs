//! What a screen wants done that it cannot do itself.

use std::path::PathBuf;

use super::action::Target;
use super::message::Message;
use super::task::Task;
use crate::design::task::DesignTask;
use crate::engine::judge::setup::Setup;

/// What one of the workbench's forms asks of it.
pub enum DesignCommand {
    /// With the design's title.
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
    /// An edit has made the design pass: the puzzle of this name, or else the three verdicts.
    Passed(Option<String>),
    /// The verdict on a lesson's question, which stays with its page, and whether it was right the first time.
    MarkPage(Vec<Message>, bool),
    /// The lesson has turned to a page, whose run and screen are to be shown.
    ShowPage,
    FinishLesson,
    LeaveLesson,
    /// Puts it on the workbench.
    Design(Box<DesignTask>),
    /// Shows the steps, at the one with this index.
    GoTo(usize),
}

impl Effect {
    pub fn start(task: Task) -> Self {
        Self::Start(Box::new(task))
    }

    pub fn say(text: impl Into<String>) -> Self {
        Self::Say(vec![Message::calm(text)])
    }
}
