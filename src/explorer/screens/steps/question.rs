//! A question that waits for its answer. A first miss gets a hint, and a second the solution.

use itertools::Itertools;
use ratatui::text::{Line, Span};

use crate::explorer::action::{Action, Motion, TextEdit};
use crate::explorer::focus;
use crate::explorer::keymap::Context;
use crate::explorer::message::Message;
use crate::explorer::theme::Mark;
use crate::explorer::widgets::frames::{Area, Lines};
use crate::lesson::quiz::{AnswerOption, Assessment, Expected, Quiz};
use crate::story::steps::cell::Cell;

const MAX_GUESS: usize = 40;

/// The state of a question after an action.
pub enum Marking {
    Open,
    /// The guess is in the wrong form and does not count. The text says how to write it.
    Misworded(&'static str),
    /// The question is over: the verdict, and whether the answer was right the first time.
    Settled(Vec<Message>, bool),
}

pub struct OpenQuestion {
    quiz: Quiz,
    typed: String,
    chosen: Option<usize>,
    /// The feedback and hint shown after the first miss, or after an empty answer.
    nudge: Option<String>,
    pub has_missed: bool,
    /// The step that stays hidden until the question is settled.
    pub reveals: Option<usize>,
    pub from_lesson: bool,
}

impl OpenQuestion {
    pub fn new(quiz: Quiz, reveals: Option<usize>, from_lesson: bool) -> Self {
        Self {
            quiz,
            typed: String::new(),
            chosen: None,
            nudge: None,
            has_missed: false,
            reveals,
            from_lesson,
        }
    }

    pub fn context(&self) -> Context {
        match self.quiz.offers() {
            [] => Context::Question,
            _ => Context::Choice,
        }
    }

    /// The index of the answer option that a cell on screen stands for.
    pub fn offer_at(&self, cell: Cell) -> Option<usize> {
        self.quiz
            .offers()
            .iter()
            .position(|offer| offer.cell == Some(cell))
    }

    pub fn handle(&mut self, action: Action) -> Marking {
        let offered = self.quiz.offers().len();
        match action {
            Action::Edit(TextEdit::InsertChar(typed)) if self.typed.len() < MAX_GUESS => {
                self.typed.push(typed)
            }
            Action::Edit(TextEdit::DeletePrevChar) => drop(self.typed.pop()),
            Action::Edit(TextEdit::DeleteLine) => self.typed.clear(),
            Action::Move(motion) => {
                self.chosen = Some(match self.chosen {
                    None if motion == Motion::Up => offered.saturating_sub(1),
                    None => 0,
                    Some(place) => motion.apply(place, offered),
                })
            }
            Action::Pick(place) if place < offered => {
                self.chosen = Some(place);
                return self.mark();
            }
            Action::Confirm => return self.mark(),
            _ => {}
        }
        Marking::Open
    }

    pub fn paste(&mut self, text: &str) -> Result<(), &'static str> {
        let text = text.replace('−', "-");
        let is_numeric = text
            .chars()
            .all(|it| it.is_ascii_digit() || "-/., ".contains(it));
        if !self.quiz.offers().is_empty() {
            return Err("this question is answered by choosing");
        }
        if !is_numeric || self.typed.len() + text.len() > MAX_GUESS {
            return Err("the answer is a number such as 3, -2 or 2/3");
        }
        self.typed += &text;
        Ok(())
    }

    fn mark(&mut self) -> Marking {
        let guess = self.typed.clone();
        let chosen = self.chosen.and_then(|place| self.quiz.offers().get(place));
        let grade = match chosen {
            Some(offer) if offer.is_right => Some(Assessment::Right),
            Some(_) => Some(Assessment::Wrong(None)),
            None => (!guess.is_empty()).then(|| self.quiz.grade(&guess)),
        };
        let answer = &self.quiz.answer;
        self.has_missed |= matches!(grade, Some(Assessment::Wrong(_)));
        let opening = match (grade, &self.nudge) {
            (Some(Assessment::Misworded(cure)), _) => {
                // A number is typed anew, but a whole Q is quicker to mend.
                if !matches!(self.quiz.expected, Expected::Vectors { .. }) {
                    self.typed.clear();
                }
                return Marking::Misworded(cure);
            }
            (Some(Assessment::Right), _) => {
                return Marking::Settled(
                    self.verdict(Message::calm(self.quiz.praise(&guess))),
                    !self.has_missed,
                );
            }
            (Some(Assessment::Wrong(_)), Some(_)) => {
                return Marking::Settled(
                    self.verdict(Message::alarm(format!("Not quite. The answer: {answer}."))),
                    false,
                );
            }
            (Some(Assessment::Wrong(remark)), None) => ["No; try again.".into()]
                .into_iter()
                .chain(remark)
                .collect(),
            (None, None) if self.from_lesson && self.quiz.hint.is_some() => Vec::new(),
            (None, _) => return Marking::Settled(self.solution(), false),
        };
        let hint = self.quiz.hint.iter().map(|hint| format!("Hint: {hint}"));
        self.nudge = Some(opening.into_iter().chain(hint).join(" "));
        (self.typed, self.chosen) = (String::new(), None);
        Marking::Open
    }

    /// The messages that give the answer to a student who gives up.
    pub fn solution(&self) -> Vec<Message> {
        self.verdict(Message::calm(format!("The answer: {}.", self.quiz.answer)))
    }

    /// The messages that remind a student of the question and its answer.
    pub fn recalled(&self) -> Vec<Message> {
        let Quiz { prompt, answer, .. } = &self.quiz;
        self.verdict(Message::calm(format!(
            "Answered before: {prompt} {answer}."
        )))
    }

    /// `opening`, then the worked solution, unless a revealed step will show its own arithmetic.
    fn verdict(&self, opening: Message) -> Vec<Message> {
        let worked = self.quiz.worked.iter().filter(|_| self.reveals.is_none());
        [opening]
            .into_iter()
            .chain(worked.map(Message::calm))
            .collect()
    }

    /// The answer options: side by side if they are short or fit one line, or else one to a line.
    fn offers(&self, area: Area) -> Lines {
        let (theme, room) = (area.theme, usize::from(area.width));
        let build = |(place, offer): (usize, &AnswerOption)| {
            let mark = Mark::selected_if(self.chosen == Some(place));
            let key = Span::styled(
                format!("{}{}", mark.sign(), place + 1),
                theme.accent().patch(theme.mark(mark)),
            );
            let text = theme.fit(&format!(" {} ", offer.text), room.saturating_sub(3));
            let line = Line::from(vec![
                Span::raw(" "),
                key,
                Span::styled(text, theme.mark(mark)),
            ]);
            area.hotspots
                .line(line, Context::Choice, Action::Pick(place))
        };
        let offers: Lines = self.quiz.offers().iter().enumerate().map(build).collect();
        let mut lines = Lines::new();
        let is_terse = offers.iter().all(|offer| offer.width() <= room / 3)
            || offers.iter().map(Line::width).sum::<usize>() <= room;
        for offer in offers {
            match lines
                .last_mut()
                .filter(|last| is_terse && last.width() + offer.width() <= room)
            {
                Some(last) => last.extend(offer.spans),
                None => lines.push(offer),
            }
        }
        lines
    }

    pub fn lines(&self, area: Area) -> Lines {
        let (theme, width) = (area.theme, area.width);
        let mut lines = theme.paragraph(&self.quiz.prompt, width, theme.accent());
        lines.extend(self.offers(area));
        lines.extend(
            self.nudge
                .iter()
                .flat_map(|nudge| theme.paragraph(nudge, width, theme.strong())),
        );
        if self.quiz.offers().is_empty() {
            let modulus = self
                .quiz
                .field()
                .map(|field| format!(" (mod {})", field.modulus()))
                .unwrap_or_default();
            lines.push(Line::from(vec![
                Span::raw(format!(" Your answer{modulus}: {}", self.typed)),
                Span::styled("_", theme.strong().add_modifier(focus::SELECTED)),
            ]));
        }
        lines
    }
}
