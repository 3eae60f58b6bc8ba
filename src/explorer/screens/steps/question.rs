//! A question that waits for its answer. A first miss gets a hint, and a second the solution.

use itertools::Itertools;
use ratatui::text::{Line, Span};
use tui_input::Input as TextBox;

use crate::explorer::action::{Action, Motion, TextEdit};
use crate::explorer::keymap::Context;
use crate::explorer::message::Message;
use crate::explorer::theme::Mark;
use crate::explorer::widgets::frames::{Area, Lines};
use crate::explorer::widgets::text_box;
use crate::lesson::marking::Assessment;
use crate::lesson::quiz::{AnswerOption, Quiz};
use crate::story::steps::cell::Cell;

/// The most characters in a guess.
const MAX_GUESS: usize = 120;
/// The columns of the box that a guess is typed in.
const BOX_WIDTH: usize = 30;
/// The columns that an option's line spends on its number and its margins.
const OFFER_MARGINS: usize = 5;
const TRY_AGAIN: &str = "No; try again.";
const USUAL_REMARK: &str = "It is more than that.";

/// The state of a question after an action.
pub enum Marking {
    Open,
    /// The student has dropped the question.
    Dropped,
    /// The guess is in the wrong form and does not count. The text says how to write it.
    Misworded(String),
    /// The question is over: the verdict, and whether the answer was right the first time.
    Settled(Vec<Message>, bool),
}

pub struct OpenQuestion {
    quiz: Quiz,
    typed: TextBox,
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
            typed: TextBox::default(),
            chosen: None,
            nudge: None,
            has_missed: false,
            reveals,
            from_lesson,
        }
    }

    /// A lesson's question as it stands after one wrong answer, when it takes the most room.
    pub fn after_a_miss(quiz: Quiz) -> Self {
        let mut question = Self::new(quiz, None, true);
        let remark = question
            .quiz
            .offers()
            .is_empty()
            .then(|| USUAL_REMARK.into());
        question.nudge(Some(TRY_AGAIN), remark);
        question
    }

    /// Shows the opening words, a remark on the guess and the hint, and clears the guess.
    fn nudge(&mut self, opening: Option<&str>, remark: Option<String>) {
        let hint = self.quiz.hint.iter().map(|hint| format!("Hint: {hint}"));
        self.nudge = Some(
            opening
                .map(String::from)
                .into_iter()
                .chain(remark)
                .chain(hint)
                .join(" "),
        );
        (self.typed, self.chosen) = (TextBox::default(), None);
    }

    /// The first answer option that is too wide for its line.
    pub fn first_cut_offer(&self, area: Area) -> Option<String> {
        let mut texts = self.quiz.offers().iter().map(|offer| &offer.text);
        let room = usize::from(area.width).saturating_sub(OFFER_MARGINS);
        texts.find(|text| area.theme.width(text) > room).cloned()
    }

    fn is_typing(&self) -> bool {
        !self.typed.value().trim().is_empty()
    }

    pub fn context(&self) -> Context {
        match self.quiz.offers() {
            [] if self.is_typing() => Context::Answer,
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
            Action::Edit(TextEdit::InsertChar(' ')) if !self.is_typing() => {}
            Action::Edit(edit) => {
                if let Err(why) = text_box::edit_within(&mut self.typed, edit, MAX_GUESS) {
                    return Marking::Misworded(why);
                }
            }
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
            Action::Cancel if self.is_typing() => self.typed.reset(),
            Action::Cancel => return Marking::Dropped,
            _ => {}
        }
        Marking::Open
    }

    pub fn paste(&mut self, text: &str) -> Result<(), &'static str> {
        if !self.quiz.offers().is_empty() {
            return Err("this question is answered by choosing");
        }
        text_box::paste_within(&mut self.typed, text, MAX_GUESS)
            .ok_or("an answer is one short line")
    }

    fn mark(&mut self) -> Marking {
        let chosen = self.chosen.and_then(|place| self.quiz.offers().get(place));
        let grade = match chosen {
            Some(offer) if offer.is_right => Some(Assessment::right(&self.quiz.answer)),
            Some(_) => Some(Assessment::Wrong(None)),
            None => self
                .is_typing()
                .then(|| self.quiz.grade(self.typed.value())),
        };
        let answer = &self.quiz.answer;
        self.has_missed |= matches!(grade, Some(Assessment::Wrong(_)));
        match (grade, &self.nudge) {
            (Some(Assessment::Misworded(cure)), _) => {
                // A number is typed anew, but a list is quicker to mend.
                if !self.quiz.is_list() {
                    self.typed.reset();
                }
                return Marking::Misworded(cure);
            }
            (Some(Assessment::Right(praise)), _) => {
                return Marking::Settled(self.verdict(Message::calm(praise)), !self.has_missed);
            }
            (Some(Assessment::Wrong(_)), Some(_)) => {
                return Marking::Settled(
                    self.verdict(Message::alarm(format!("Not quite. The answer: {answer}."))),
                    false,
                );
            }
            (Some(Assessment::Wrong(remark)), None) => self.nudge(Some(TRY_AGAIN), remark),
            (None, None) if self.from_lesson && self.quiz.hint.is_some() => self.nudge(None, None),
            (None, _) => return Marking::Settled(self.solution(), false),
        }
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
        let mut lines = theme.prose(&self.quiz.prompt, width, theme.accent());
        lines.extend(self.offers(area));
        lines.extend(
            self.nudge
                .iter()
                .flat_map(|nudge| theme.prose(nudge, width, theme.strong())),
        );
        if self.quiz.offers().is_empty() {
            let modulus = self
                .quiz
                .field()
                .map(|field| format!(" (mod {})", field.modulus()))
                .unwrap_or_default();
            let mut line = Line::from(format!(" Your answer{modulus}: "));
            let room = usize::from(width).saturating_sub(line.width() + 1);
            line.extend(text_box::spans(&self.typed, room.min(BOX_WIDTH), theme));
            lines.push(line);
        }
        lines
    }
}
