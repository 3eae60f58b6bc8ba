//! A line or two for the foot of the screen.

use crate::engine::error::Error;
use crate::scenario::Session;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Calm,
    Alarm,
}

#[derive(Clone, Debug)]
pub struct Message {
    pub tone: Tone,
    pub text: String,
}

impl Message {
    pub fn calm(text: impl Into<String>) -> Self {
        Self {
            tone: Tone::Calm,
            text: text.into(),
        }
    }

    pub fn alarm(text: impl Into<String>) -> Self {
        Self {
            tone: Tone::Alarm,
            text: text.into(),
        }
    }

    pub fn error(error: &Error) -> Self {
        Self::alarm(format!("error: {error}"))
    }

    /// The warnings and notes to show when a run first appears.
    pub fn notices(session: &Session) -> Vec<Self> {
        let (warnings, notes) = match session.connection() {
            Some(connection) if !session.walk.run.is_answered() => {
                (session.cautions(), connection.notes())
            }
            _ => (Vec::from_iter(session.warning()), Vec::new()),
        };
        let notes = notes.into_iter().chain(session.notes());
        warnings
            .into_iter()
            .map(Self::alarm)
            .chain(notes.map(Self::calm))
            .collect()
    }
}
