//! What a screen wants done that it cannot do itself.

use super::message::Message;
use super::task::Task;

pub enum Effect {
    Say(Vec<Message>),
    Start(Box<Task>),
    /// Closes what is on top: a pop-up, or else any screen but the steps.
    Close,
    /// The verdict on a lesson's question, which stays with its page.
    MarkPage(Vec<Message>),
    /// The lesson has turned to a page, whose run and screen are to be shown.
    ShowPage,
    FinishLesson,
    LeaveLesson,
    AskForLessonFile,
    AskForScenarioFile,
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
