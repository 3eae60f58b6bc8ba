//! The one error type: a short message, and the input that it is about.

/// The input that an [`Error`] is about, so that a form can show it beside the right field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// The servers: N, the tolerances T, U and B, or the observers of an audit.
    Servers,
    /// K, the number of messages.
    Messages,
    /// q, the size of the field.
    Field,
    /// W and V, or their sizes D and L.
    Demand,
    /// The scheme or its safeguards.
    Scheme,
    /// The seed or a pinned choice.
    Randomness,
    /// The database, or the sizes and tables of a design.
    Data,
    /// A query or an answer.
    Exchange,
    /// A server failed. No input is at fault.
    Network,
    /// The caller stopped the work. No input is at fault.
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
