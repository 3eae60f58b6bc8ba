//! The words that a scheme hands to the walkthrough: its chapters, and a note for each step.

use crate::algebra::Symbol;
use crate::notation::Names;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    Setup,
    SuperMessages,
    Functions,
    Queries,
    Answers,
    Decode,
    Result,
}

impl Phase {
    pub fn name(self) -> &'static str {
        match self {
            Self::Setup => "Setup",
            Self::SuperMessages => "Super-messages",
            Self::Functions => "Functions",
            Self::Queries => "Queries",
            Self::Answers => "Answers",
            Self::Decode => "Decode",
            Self::Result => "Result",
        }
    }
}

/// One thing that a run builds, such as the α or the shuffle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Topic {
    /// How a lesson file names it. Part of the lesson format.
    pub key: &'static str,
    pub phase: Phase,
    /// Its glossary entry.
    pub symbol: &'static str,
    pub meaning: &'static str,
    /// Whether it follows from what came before, so that a worksheet can ask for it.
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
        }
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
    "The user's secrets: which messages it combines (W), and their coefficients v (V). Z is the result that it wants.",
);
pub const VECTORS: Topic = Topic::derived(
    "q",
    Phase::SuperMessages,
    "Q",
    "The vectors sent to the servers, with an entry for each message. Q1 = α, and each next one is the last times ω; or they are the echelon form of G.",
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
}

/// A line of symbols in the decoding or database pane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    Message(usize),
    Decoded(usize),
    Result(usize),
    /// The result computed straight from the database.
    Direct(usize),
    /// A wanted message, solved for with side information.
    Solved(usize),
    /// A result read back as a table's number.
    Reading(usize),
}

/// A place on screen that a step reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Lines {
        key: &'static str,
        start: usize,
        end: usize,
    },
    /// Rows of every server's table.
    Round {
        start: usize,
        end: usize,
    },
    Row {
        server: usize,
        row: usize,
    },
    Symbol {
        lane: Lane,
        column: usize,
    },
    Lane(Lane),
}

impl Cell {
    /// Whether `single`, which is one line, row or symbol, lies in this cell.
    pub fn covers(self, single: Self) -> bool {
        match (self, single) {
            (
                Self::Lines { key, start, end },
                Self::Lines {
                    key: other,
                    start: line,
                    ..
                },
            ) => key == other && (start..end).contains(&line),
            (Self::Round { start, end }, Self::Row { row, .. }) => (start..end).contains(&row),
            (Self::Lane(lane), Self::Symbol { lane: other, .. }) => lane == other,
            _ => self == single,
        }
    }
}

/// A value to predict before its step shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    pub prompt: String,
    pub answer: Symbol,
}

/// What one step says, and which cells it touches.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Note {
    pub title: String,
    pub sentence: String,
    pub arithmetic: Vec<String>,
    pub reads: Vec<Cell>,
    pub writes: Vec<Cell>,
    pub question: Option<Question>,
}

impl Note {
    pub fn new(title: impl Into<String>, sentence: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            sentence: sentence.into(),
            ..Self::default()
        }
    }

    pub fn showing(mut self, arithmetic: impl Into<String>) -> Self {
        self.arithmetic.push(arithmetic.into());
        self
    }

    pub fn reading(mut self, cells: impl IntoIterator<Item = Cell>) -> Self {
        self.reads.extend(cells);
        self
    }

    pub fn writing(mut self, cells: impl IntoIterator<Item = Cell>) -> Self {
        self.writes.extend(cells);
        self
    }

    pub fn asking(self, prompt: String, answer: Symbol) -> Self {
        Self {
            question: Some(Question { prompt, answer }),
            ..self
        }
    }
}

/// A step that every scheme has, and that each explains in its own words.
#[derive(Clone, Copy, Debug)]
pub enum Moment {
    Round(usize),
    Restore,
    Decode { lane: usize, index: usize },
    Assemble { position: usize },
}

/// How a plan describes itself to the user. No server's screen can reach it.
pub trait Narrator {
    /// A step of one of the scheme's own chapters.
    fn note(&self, topic: Topic, step: usize, names: &Names) -> Note;

    /// A parameter line of one of those chapters, once `steps_done` of its steps have run.
    fn line(&self, topic: Topic, index: usize, steps_done: usize, names: &Names) -> String;

    /// The sentence for a step whose arithmetic comes from a recipe.
    fn reason(&self, moment: Moment) -> String;

    /// A row in the user's secret notation.
    fn row_label(&self, server: usize, row: usize) -> String;

    /// Definitions that the row's label relies on.
    fn row_details(&self, _server: usize, _row: usize) -> Vec<String> {
        Vec::new()
    }

    fn lane_label(&self, lane: usize) -> String;

    fn decoded_label(&self, lane: usize, index: usize) -> String {
        format!("{}[{}]", self.lane_label(lane), index + 1)
    }
}
