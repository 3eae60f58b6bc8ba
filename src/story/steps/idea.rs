//! The ideas that the stops of a walk tell.

/// What a stop tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Idea {
    /// Like steps, told by the first of them.
    Steps,
    WhoHoldsWhat,
    Demand,
    /// Sending the demand as it is, and downloading everything.
    EasyWays,
    /// What the super-messages must do, before they are built.
    Goal,
    Polynomial,
    Alpha,
    Mask,
    Vectors,
    DropOut,
    /// Why the user cannot just ask for its own mix of the super-messages.
    OwnMix,
    /// Cutting the messages into parts, of which W is one.
    Parts,
    /// Which super-message is the demand, where each part has one.
    OwnPart,
    Functions,
    Send,
    /// Cover at work, in a table of two letters.
    TwoLetters,
    /// Why that table of two letters favours neither.
    TwoLettersAlike,
    FirstRound,
    WantedRows,
    AlikeRows,
    WholeTable,
    Shuffle,
    Signs,
    TablesSent,
    /// All that one server has received.
    ServerView,
    /// A user with another W who sends the same query.
    Twin,
    /// Each W's chance, as the audit finds it.
    Chances,
    /// What is left for a server that knows one member of W.
    KnownMember,
    FirstAnswer,
    OtherAnswers,
    Repair,
    Restore,
    FirstDecoded,
    OtherDecoded,
    Assemble,
    Rate,
    Recap,
}

impl Idea {
    /// Whether the idea only explains, and does no step of the protocol.
    pub fn is_aside(self) -> bool {
        matches!(
            self,
            Self::EasyWays
                | Self::Goal
                | Self::Mask
                | Self::OwnMix
                | Self::TwoLetters
                | Self::TwoLettersAlike
                | Self::ServerView
                | Self::Twin
                | Self::Chances
                | Self::KnownMember
        )
    }
}
