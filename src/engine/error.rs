//! The one error type: a short message, and the input that it is about.

/// The input that an [`Error`] is about, so that a form can show it beside the right field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// N.
    Servers,
    /// K.
    Messages,
    /// q.
    Field,
    /// W and V, or their sizes D and L.
    Demand,
    /// The scheme or its safeguards.
    Scheme,
    /// The seed or a pinned choice.
    Randomness,
    /// The database.
    Data,
    /// A query or an answer.
    Exchange,
    /// No input: a real server failed.
    Network,
    /// No input: the caller stopped the work.
    Cancelled,
}

/// Why a request was refused. The message names the cause and the cure.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    subject: Subject,
    message: String,
}

impl Error {
    /// The input at fault.
    pub fn subject(&self) -> Subject {
        self.subject
    }
}

impl Subject {
    pub(crate) fn error(self, message: impl Into<String>) -> Error {
        Error {
            subject: self,
            message: message.into(),
        }
    }
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Returns an error about a [`Subject`].
macro_rules! refuse {
    ($subject:ident, $($message:tt)+) => {
        return Err($crate::engine::error::Subject::$subject.error(format!($($message)+)).into())
    };
}

/// Returns an error about a [`Subject`] unless the condition holds.
macro_rules! require {
    ($condition:expr, $subject:ident, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            $crate::engine::error::refuse!($subject, $($message)+);
        }
    };
}

pub(crate) use refuse;
pub(crate) use require;
