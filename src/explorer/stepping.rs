//! Stepping, playing and predicting.

use std::time::{Duration, Instant};

use crossterm::event::{KeyCode, KeyEvent};

use super::action::{Action, Direction, Motion};
use super::app::App;
use super::viewpoint::Pane;
use crate::lesson::quiz::Quiz;
use crate::story::Eyes;

/// In steps a second.
const SPEEDS: [f64; 8] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0];
const MAX_GUESS: usize = 40;

pub struct Playback {
    /// When the next step is due, while playing.
    pub due: Option<Instant>,
    gear: usize,
}

impl Default for Playback {
    fn default() -> Self {
        Self { due: None, gear: 2 }
    }
}

impl Playback {
    pub fn speed(&self) -> f64 {
        SPEEDS[self.gear]
    }

    pub fn pause(&mut self) {
        self.due = None;
    }

    fn wait_from(&mut self, now: Instant) {
        self.due = Some(now + Duration::from_secs_f64(1.0 / self.speed()));
    }
}

/// A question that waits for its answer.
pub struct Asking {
    pub quiz: Quiz,
    pub typed: String,
    /// The step that it hides.
    pub reveals: Option<usize>,
    pub from_lesson: bool,
}

/// The start before or after `at`, or an end of the run.
fn jump(
    starts: impl Iterator<Item = usize>,
    at: usize,
    last: usize,
    direction: Direction,
) -> usize {
    match direction {
        Direction::Back => starts.filter(|&start| start < at).max().unwrap_or(0),
        Direction::Forward => starts.filter(|&start| start > at).min().unwrap_or(last),
    }
}

impl App {
    pub(super) fn step(&mut self, action: Action) {
        let session = self.session.clone();
        let (timeline, story) = (
            &session.walk.timeline,
            session.walk.story(self.viewpoint.eyes),
        );
        let (view, last) = (&mut self.viewpoint, timeline.last());
        let (at, sections) = (
            view.at,
            timeline.sections().iter().map(|section| section.start),
        );
        match action {
            Action::Move(Motion::Right) => self.advance(),
            Action::Move(Motion::Up | Motion::Down) => {
                view.select_in(&*story, view.zoom.unwrap_or(view.active_pane(&*story)))
            }
            Action::Move(Motion::PageUp) => self.go_to(jump(sections, at, last, Direction::Back)),
            Action::Move(Motion::PageDown) => {
                self.go_to(jump(sections, at, last, Direction::Forward))
            }
            Action::Move(motion) => self.go_to(motion.apply(at, last + 1)),
            Action::Phase(direction) => self.go_to(jump(
                timeline.phases().into_iter().map(|(_, start)| start),
                at,
                last,
                direction,
            )),
            Action::Select(direction) => view.select_next_pane(&*story, direction),
            Action::Zoom => view.zoom = view.zoom.xor(Some(view.active_pane(&*story))),
            Action::Cancel => view.zoom = None,
            Action::ShowDatabase => {
                (view.database, view.selection) = (!view.database, None);
                view.zoom = view.zoom.and(Some(Pane::Shelf(view.shelf())));
            }
            Action::ShowSent if view.eyes == Eyes::User => view.sent_forms ^= true,
            Action::ShowSent => self
                .messages
                .push("A server has its rows only as they were sent.".into()),
            Action::Look(direction) => {
                view.look(direction, session.walk.setting().shape.servers());
                self.drop_prediction();
            }
            Action::Predict => {
                self.predicting ^= true;
                self.drop_prediction();
                self.messages.extend(self.predicting.then(|| {
                    "Predicting: → now asks for each α, answer and decoded symbol first.".into()
                }));
            }
            Action::Toggle if self.playback.due.is_some() => self.playback.pause(),
            Action::Toggle if at == last => {
                self.go_to(0);
                self.playback.wait_from(Instant::now());
            }
            Action::Toggle => self.play_on(Instant::now()),
            Action::Adjust(direction) => self.shift_gear(direction),
            _ => {}
        }
    }

    fn shift_gear(&mut self, direction: Direction) {
        let motion = if direction == Direction::Forward {
            Motion::Right
        } else {
            Motion::Left
        };
        self.playback.gear = motion.apply(self.playback.gear, SPEEDS.len());
        match self.playback.due {
            Some(_) => self.playback.wait_from(Instant::now()),
            None => self.messages.push(format!(
                "Steps a second, once space starts the play: {}.",
                self.playback.speed()
            )),
        }
    }

    fn go_to(&mut self, at: usize) {
        (self.viewpoint.at, self.viewpoint.selection) = (at, None);
        self.drop_prediction();
    }

    /// A lesson's question stays, since it belongs to the page and not to the step.
    pub(super) fn drop_prediction(&mut self) {
        self.asking.take_if(|asking| !asking.from_lesson);
    }

    /// One step on, unless its value is to be predicted first.
    fn advance(&mut self) {
        let next = self.viewpoint.at + 1;
        if next > self.session.walk.timeline.last() {
            return;
        }
        if self
            .asking
            .as_ref()
            .is_some_and(|asking| asking.reveals == Some(next))
        {
            return self.settle_question();
        }
        let field = self.session.walk.setting().field;
        let wanted = self.predicting && self.asking.is_none();
        match wanted
            .then(|| Quiz::of_step(self.story().note(next), field))
            .flatten()
        {
            Some(quiz) => {
                self.viewpoint.selection = None;
                self.asking = Some(Asking {
                    quiz,
                    typed: String::new(),
                    reveals: Some(next),
                    from_lesson: false,
                });
            }
            None => self.go_to(next),
        }
    }

    pub(super) fn play_on(&mut self, now: Instant) {
        self.advance();
        match self.asking.is_some() || self.viewpoint.at == self.session.walk.timeline.last() {
            true => self.playback.pause(),
            false => self.playback.wait_from(now),
        }
    }

    pub(super) fn inspect(&mut self, action: Action) {
        let session = self.session.clone();
        let (view, story) = (self.viewpoint, session.walk.story(self.viewpoint.eyes));
        match action {
            Action::Move(motion) => self.viewpoint.move_selection(&*story, motion),
            Action::Confirm => {
                let cell = view.selection.and_then(|place| view.cell(&*story, place));
                cell.and_then(|cell| story.origin(view.at, cell))
                    .into_iter()
                    .for_each(|step| self.go_to(step));
            }
            _ => self.viewpoint.selection = None,
        }
    }

    pub(super) fn answer(&mut self, action: Action, key: KeyEvent) {
        let Some(asking) = &mut self.asking else {
            return;
        };
        match (action, key.code) {
            (Action::Type, KeyCode::Char(typed)) => asking
                .typed
                .extend((asking.typed.len() < MAX_GUESS).then_some(typed)),
            (Action::Type, _) => drop(asking.typed.pop()),
            (Action::Confirm, _)
                if !asking.typed.is_empty() && asking.quiz.is_right(&asking.typed).is_none() =>
            {
                self.messages
                    .push("That is no number; type one such as 3, -2 or 2/3.".into());
            }
            (Action::Confirm, _) => self.settle_question(),
            _ if self.viewpoint.selection.is_some() => self.viewpoint.selection = None,
            _ => self.asking = None,
        }
    }

    /// Gives the verdict. A revealed step shows its own arithmetic; any other question brings its own.
    fn settle_question(&mut self) {
        let Some(Asking {
            quiz,
            typed,
            reveals,
            from_lesson,
        }) = self.asking.take()
        else {
            return;
        };
        let mut verdict = vec![quiz.verdict(&typed)];
        match reveals {
            Some(step) => self.go_to(step),
            None => verdict.extend(quiz.worked.iter().map(|why| format!("Why: {why}"))),
        }
        match self.course.as_mut().filter(|_| from_lesson) {
            Some(course) => course.verdict = Some(verdict.join(" ")),
            None => self.messages = verdict,
        }
    }
}
