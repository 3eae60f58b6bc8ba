//! The state of the steps screen: stepping, playing and predicting.

use std::time::Instant;

use super::playback::Playback;
use super::question::{Marking, OpenQuestion};
use super::viewpoint::{Pane, Viewpoint};
use crate::engine::wording::count;
use crate::explorer::action::{Action, Direction, Motion};
use crate::explorer::effect::Effect;
use crate::explorer::keymap::Context;
use crate::explorer::message::Message;
use crate::lesson::quiz::Quiz;
use crate::lesson::{Page, PageScreen, Withheld};
use crate::story::steps::note::Note;
use crate::story::{Eyes, Story, Timeline, Walkthrough};

#[derive(Default)]
pub struct StepsScreen {
    pub viewpoint: Viewpoint,
    pub playback: Playback,
    pub predicting: bool,
    pub asking: Option<OpenQuestion>,
    /// A note shown in place of the current step's note, until the user moves.
    pub preface: Option<Note>,
    /// The step that a lesson's page opened at. Later steps are barred while its question is open.
    page_step: usize,
    /// Whether the selection was made by Tab or a click. One by ↑/↓ or the wheel may be a slip.
    deliberate: bool,
}

/// The nearest of `starts` before or after `at`, or else the first or last step of the run.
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

impl StepsScreen {
    /// This screen's active key contexts, from the innermost out.
    pub fn contexts(&self) -> impl Iterator<Item = Context> {
        let selection = self.viewpoint.selection.map(|_| Context::Selection);
        let cursor = selection
            .filter(|_| self.deliberate)
            .map(|_| Context::Cursor);
        cursor.into_iter().chain(selection).chain([Context::Steps])
    }

    /// The step counter for the status line, after any note of predicting or playing.
    pub fn place(&self, timeline: &Timeline) -> String {
        let speed = self.playback.speed();
        let playing = self
            .playback
            .due
            .map(|_| format!("playing {speed}/s  "))
            .unwrap_or_default();
        let predicting = if self.predicting { "predict  " } else { "" };
        let (step, steps) = (count(self.viewpoint.at + 1), count(timeline.last() + 1));
        format!("{predicting}{playing}step {step}/{steps}")
    }

    /// Switches to another run, at step `at` or the last step that the run can show.
    pub fn restart(&mut self, walk: &Walkthrough, at: usize) {
        self.viewpoint.fit(walk, at);
        self.viewpoint.struck = None;
        self.playback.pause();
        self.asking = None;
    }

    pub fn show_page(&mut self, page: &Page) {
        self.viewpoint = Viewpoint {
            eyes: page.eyes,
            database: matches!(page.page_screen, PageScreen::Database),
            sent_forms: matches!(page.page_screen, PageScreen::Sent),
            rule_forms: matches!(page.page_screen, PageScreen::Rule),
            picture_asked: matches!(page.page_screen, PageScreen::Picture),
            ..Viewpoint::default()
        };
        let reveals = (page.withheld == Withheld::Step).then_some(page.at);
        self.restart(&page.session.walk, page.at - usize::from(reveals.is_some()));
        let first = match page.eyes {
            Eyes::User => 0,
            Eyes::Server(server) => server,
        };
        self.viewpoint.zoom = page.zoomed.then_some(Pane::Table(first));
        self.viewpoint.struck = page.struck;
        self.asking = page
            .quiz
            .clone()
            .map(|quiz| OpenQuestion::new(quiz, reveals, true));
        self.page_step = self.viewpoint.at;
    }

    /// Pauses the playback for any action on any screen, except those that control the playback
    /// or change the viewer.
    pub fn interrupt(&mut self, context: Context, action: Action) {
        let steers = matches!(action, Action::Toggle | Action::Adjust(_) | Action::Look(_));
        if context != Context::Steps || !steers {
            self.playback.pause();
        }
    }

    pub fn handle(
        &mut self,
        context: Context,
        action: Action,
        story: &dyn Story,
    ) -> Option<Effect> {
        self.deliberate &= self.viewpoint.selection.is_some();
        if let (Action::Inspect(cell), Some(asking)) = (action, &self.asking)
            && let Some(place) = asking.offer_at(cell)
        {
            return self.answer(Action::Pick(place));
        }
        match context {
            Context::Question | Context::Choice => self.answer(action),

            Context::Selection | Context::Cursor => {
                self.inspect(action, story);
                None
            }
            _ if self.is_held()
                && Self::goes_forward(action, self.viewpoint.at)
                && self.viewpoint.at >= self.page_step =>
            {
                Some(Effect::say(
                    "The next steps could give the answer away. Answer first, or press n to skip.",
                ))
            }
            _ => self.step(action, story),
        }
    }

    fn is_held(&self) -> bool {
        self.asking
            .as_ref()
            .is_some_and(|asking| asking.from_lesson)
    }

    fn goes_forward(action: Action, at: usize) -> bool {
        match action {
            Action::GoTo(step) => step > at,
            Action::Move(motion) => {
                matches!(motion, Motion::Right | Motion::PageDown | Motion::Last)
            }
            _ => matches!(
                action,
                Action::Phase(Direction::Forward) | Action::Toggle | Action::FinishRoutine
            ),
        }
    }

    pub fn tick(&mut self, story: &dyn Story, now: Instant) -> Option<Effect> {
        self.playback.due.filter(|&due| due <= now)?;
        self.play_on(story, now)
    }

    fn step(&mut self, action: Action, story: &dyn Story) -> Option<Effect> {
        let (view, timeline) = (&mut self.viewpoint, story.timeline());
        let (at, last) = (view.at, timeline.last());
        let sections = timeline.sections().iter().map(|section| section.start);
        let phases = timeline.phases().into_iter().map(|(_, start)| start);
        match action {
            Action::Move(Motion::Right) => return self.advance(story),
            Action::Move(Motion::Up | Motion::Down) => {
                view.select_in(story, view.zoom.unwrap_or(view.active_pane(story)))
            }
            Action::Move(Motion::PageUp) => self.go_to(jump(sections, at, last, Direction::Back)),
            Action::Move(Motion::PageDown) => {
                self.go_to(jump(sections, at, last, Direction::Forward))
            }
            Action::Move(motion) => self.go_to(motion.apply(at, last + 1)),
            Action::Phase(direction) => self.go_to(jump(phases, at, last, direction)),
            Action::GoTo(step) => self.go_to(step.min(last)),
            Action::Inspect(cell) => match view.find(story, cell)? {
                place if view.selection == Some(place) => self.inspect(Action::Confirm, story),
                place => (view.selection, self.deliberate) = (Some(place), true),
            },
            Action::Scroll(pane, direction) => view.scroll(story, pane, direction),
            Action::Select(direction) => {
                // The first Tab only confirms what ↑/↓ selected.
                if self.deliberate || view.selection.is_none() {
                    view.select_next_pane(story, direction);
                }
                self.deliberate = true;
            }
            Action::Zoom => view.zoom = view.zoom.xor(Some(view.active_pane(story))),
            Action::Cancel => (view.zoom, view.overview) = (None, false),
            Action::ShowOverview => {
                (view.overview, view.zoom, view.selection) = (!view.overview, None, None)
            }
            Action::FinishRoutine => match timeline.routine_end(at) {
                Some(end) => self.go_to(end),
                None => {
                    return Some(Effect::say(
                        "No more steps like this one follow; → goes on.",
                    ));
                }
            },
            Action::ShowDatabase => {
                (view.database, view.selection) = (!view.database, None);
                view.zoom = view.zoom.and(Some(Pane::SymbolPane(view.symbol_pane())));
            }
            Action::ShowRule if story.rule_form(0).is_some() => view.rule_forms ^= true,
            Action::ShowRule => {
                return Some(Effect::say(
                    "Only your own tables in the paper's scheme have names by its rule.",
                ));
            }
            Action::ShowSent if view.eyes == Eyes::User => view.sent_forms ^= true,
            Action::ShowSent => {
                return Some(Effect::say("A server has its rows only as they were sent."));
            }
            Action::Look(direction) => {
                view.look(direction, story.setting().shape.servers());
                self.drop_prediction();
            }
            Action::Predict => {
                self.predicting ^= true;
                self.drop_prediction();
                let notice = "Predicting: → now asks for each α, answer and decoded symbol first.";
                return self.predicting.then(|| Effect::say(notice));
            }
            Action::Toggle if self.playback.due.is_some() => self.playback.pause(),
            Action::Toggle if at == last => {
                self.go_to(0);
                self.playback.wait_from(Instant::now());
            }
            Action::Toggle => return self.play_on(story, Instant::now()),
            Action::Adjust(direction) => return self.change_speed(direction),
            _ => {}
        }
        None
    }

    fn change_speed(&mut self, direction: Direction) -> Option<Effect> {
        self.playback.change_speed(direction);
        if self.playback.due.is_some() {
            self.playback.wait_from(Instant::now());
            return None;
        }
        let speed = self.playback.speed();
        Some(Effect::say(format!(
            "Steps a second, once space starts the play: {speed}."
        )))
    }

    pub fn go_to(&mut self, at: usize) {
        let at = if self.is_held() {
            at.min(self.page_step)
        } else {
            at
        };
        (self.viewpoint.at, self.viewpoint.selection) = (at, None);
        self.viewpoint.struck = None;
        self.preface = None;
        self.drop_prediction();
    }

    /// Drops an open prediction. A lesson's question stays, since it belongs to the page.
    pub fn drop_prediction(&mut self) {
        self.asking.take_if(|asking| !asking.from_lesson);
    }

    /// The next step, if a question is about its value.
    pub fn hidden_step(&self) -> Option<usize> {
        self.asking
            .as_ref()?
            .reveals
            .filter(|&step| step == self.viewpoint.at + 1)
    }

    /// Goes one step forward, unless that step's value is to be predicted first.
    fn advance(&mut self, story: &dyn Story) -> Option<Effect> {
        let next = self.viewpoint.at + 1;
        if next > story.timeline().last() {
            self.viewpoint.selection = None;
            return None;
        }
        if self.hidden_step().is_some() && !self.is_held() {
            return self.settle_question(self.asking.as_ref()?.solution(), false);
        }
        let wanted = self.predicting && self.asking.is_none();
        let quiz = wanted.then(|| Quiz::of_step(story.note(next), story.setting().field));
        match quiz.flatten() {
            Some(quiz) => {
                self.viewpoint.selection = None;
                self.asking = Some(OpenQuestion::new(quiz, Some(next), false));
            }
            None => self.go_to(next),
        }
        None
    }

    fn play_on(&mut self, story: &dyn Story, now: Instant) -> Option<Effect> {
        let effect = self.advance(story);
        match self.asking.is_some() || self.viewpoint.at == story.timeline().last() {
            true => self.playback.pause(),
            false => self.playback.wait_from(now),
        }
        effect
    }

    fn inspect(&mut self, action: Action, story: &dyn Story) {
        let view = self.viewpoint;
        match action {
            Action::Move(motion) => self.viewpoint.move_selection(story, motion),
            Action::Confirm => {
                let cell = view.selection.and_then(|place| view.cell(story, place));
                if let Some(step) = cell.and_then(|cell| story.origin(view.at, cell)) {
                    self.go_to(step);
                }
            }
            _ => self.viewpoint.selection = None,
        }
    }

    fn answer(&mut self, action: Action) -> Option<Effect> {
        let asking = self.asking.as_mut()?;
        let had_missed = asking.has_missed;
        match (asking.handle(action), action) {
            (Marking::Settled(verdict, at_once), _) => {
                return self.settle_question(verdict, at_once);
            }
            (Marking::Misworded(cure), _) => return Some(Effect::say(cure)),
            _ if asking.from_lesson && asking.has_missed && !had_missed => {
                return Some(Effect::MarkMiss);
            }
            (_, Action::Cancel) if self.viewpoint.selection.is_some() => {
                self.viewpoint.selection = None
            }
            (_, Action::Cancel) => self.asking = None,
            _ => {}
        }
        None
    }

    /// Closes a question that was answered before, and returns its answer.
    pub fn recall_answer(&mut self) -> Vec<Message> {
        let answer = self.asking.as_ref().map(OpenQuestion::recalled);
        self.settle_question(Vec::new(), false);
        answer.unwrap_or_default()
    }

    /// Closes the question and reveals its step. `at_once` is whether the first answer was right.
    fn settle_question(&mut self, verdict: Vec<Message>, at_once: bool) -> Option<Effect> {
        let asking = self.asking.take()?;
        if let Some(step) = asking.reveals {
            self.go_to(step);
        }
        Some(match asking.from_lesson {
            true => Effect::MarkPage(verdict, at_once),
            false => Effect::Say(verdict),
        })
    }
}
