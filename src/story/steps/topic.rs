//! The things that a run builds, and the phases that they belong to.

use super::cell::Cell;
use super::idea::Idea;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    Setup,
    Vectors,
    SuperMessages,
    Functions,
    Send,
    Queries,
    Answers,
    Decode,
    Result,
}

impl Phase {
    /// The phase's number among the paper's Steps 1 to 4, if it is one of them.
    pub fn paper_step(self) -> Option<usize> {
        match self {
            Self::Setup | Self::Result => None,
            Self::Vectors => Some(1),
            Self::SuperMessages | Self::Functions => Some(2),
            Self::Send => Some(3),
            Self::Queries | Self::Answers | Self::Decode => Some(4),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Setup => "Setup",
            Self::SuperMessages => "Super-messages",
            Self::Functions => "Functions",
            Self::Vectors => "Vectors",
            Self::Send => "Send",
            Self::Queries => "Ask",
            Self::Answers => "Answer",
            Self::Decode => "Decode",
            Self::Result => "Result",
        }
    }
}

/// One thing that a run builds, such as the α or the shuffle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Topic {
    /// The topic's name in a lesson file. It is part of the lesson format.
    pub key: &'static str,
    pub phase: Phase,
    /// The symbol under which the glossary lists the topic's `meaning`.
    pub symbol: &'static str,
    pub meaning: &'static str,
    /// Whether the topic follows from earlier ones, so that a worksheet can ask for it.
    pub derived: bool,
}

impl Topic {
    pub const fn given(
        key: &'static str,
        phase: Phase,
        symbol: &'static str,
        meaning: &'static str,
    ) -> Self {
        Self {
            key,
            phase,
            symbol,
            meaning,
            derived: false,
        }
    }

    pub const fn derived(
        key: &'static str,
        phase: Phase,
        symbol: &'static str,
        meaning: &'static str,
    ) -> Self {
        Self {
            derived: true,
            ..Self::given(key, phase, symbol, meaning)
        }
    }

    /// A chapter whose `lines` parameter lines appear evenly over its `steps` steps.
    pub fn chapter(self, steps: usize, lines: usize) -> Chapter {
        Chapter {
            topic: self,
            steps,
            lines,
            ideas: &[Idea::Steps],
        }
    }

    /// Whether only the user knows the topic. The points, α and the parts are no secret, as Q shows them.
    pub fn is_secret(self) -> bool {
        ![POINTS, ALPHA, PARTS].contains(&self) && !PUBLIC.contains(&self)
    }

    pub fn line(self, index: usize) -> Cell {
        self.lines(index..index + 1)
    }

    pub fn lines(self, range: std::ops::Range<usize>) -> Cell {
        Cell::Lines {
            key: self.key,
            start: range.start,
            end: range.end,
        }
    }
}

pub const SETTING: Topic = Topic::given(
    "database",
    Phase::Setup,
    "N, K, q",
    "What everyone knows before a run.",
);
pub const DEMAND: Topic = Topic::given(
    "demand",
    Phase::Setup,
    "W, V",
    "The user's demand: which messages it combines (W), and their coefficients v (V). Z is the result that it wants.",
);
pub const VECTORS: Topic = Topic::derived(
    "q",
    Phase::Vectors,
    "Q",
    "The vectors sent to the servers, with an entry for each message.",
);
pub const SUPER_MESSAGES: Topic = Topic::derived(
    "super-message",
    Phase::SuperMessages,
    "X̂",
    "A super-message: the messages combined by one of the vectors Q.",
);
pub const BETA: Topic = Topic::derived(
    "beta",
    Phase::Functions,
    "β",
    "A function's weights on the super-messages: its δ times the coefficients, lowest power first, of the p(x) for its set of messages. The sets go in dictionary order.",
);
pub const FUNCTIONS: Topic = Topic::derived(
    "function",
    Phase::Functions,
    "Y",
    "A function: the super-messages weighted by one β, which leaves exactly D messages. There is one for each possible W.",
);

#[derive(Clone, Copy, Debug)]
pub struct Chapter {
    pub topic: Topic,
    pub steps: usize,
    pub lines: usize,
    /// The stops that tell the chapter. If all are asides, its steps join the next chapter's stop.
    pub ideas: &'static [Idea],
}

impl Chapter {
    pub fn told_as(self, ideas: &'static [Idea]) -> Self {
        Self { ideas, ..self }
    }
}

pub const POINTS: Topic = Topic::given(
    "points",
    Phase::Vectors,
    "ω",
    "One point of the field for each message, all different.",
);

pub const ALPHA: Topic = Topic::derived(
    "alpha",
    Phase::Vectors,
    "α",
    "One multiplier for each message: v/p(ω) inside W, with v from V's first row, and a random non-zero mask outside it. Q1 is α, and each next Q is the last times ω.",
);

pub const PARTS: Topic = Topic::given(
    "parts",
    Phase::Vectors,
    "parts",
    "The messages, cut into sets of D. One is W, and the rest are cut at random. Each has a vector Q, with V on its messages, in order, and 0 elsewhere.",
);

/// The topics whose lines a server has as well as the user.
pub const PUBLIC: [Topic; 5] = [SETTING, VECTORS, SUPER_MESSAGES, BETA, FUNCTIONS];
