//! The state of the steps screen: stepping, playing and predicting.

use std::time::Instant;

use super::movement::Grain;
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
use crate::story::steps::stop::Position;
use crate::story::{Eyes, Story, Timeline, Walkthrough};

#[derive(Default)]
pub struct StepsScreen {
    pub viewpoint: Viewpoint,
    pub playback: Playback,
    pub predicting: bool,
    /// Whether a lesson is open. Its pages are about single steps, so ←/→ then move by those.
    pub in_lesson: bool,
    pub asking: Option<OpenQuestion>,
    /// A note shown in place of the current step's note, until the user moves.
    pub preface: Option<Note>,
    /// The step that a lesson's page opened at. Later steps are barred while its question is open.
    page_step: usize,
    /// Whether the selection was made by Tab or a click. One by ↑/↓ or the wheel may be a slip.
    deliberate: bool,
}

impl StepsScreen {
    /// This screen's active key contexts, from the innermost out.
    pub fn contexts(&self) -> impl Iterator<Item = Context> {
        let selection = self.viewpoint.selection.map(|_| Context::Selection);
        let cursor = selection
            .filter(|_| self.deliberate)
            .map(|_| Context::Cursor);
        let has_steps = self
            .viewpoint
            .stop
            .is_none_or(|stop| stop.steps().len() > 1);
        let single_steps =
            (has_steps && self.grain() == Grain::Stops).then_some(Context::SingleSteps);
        cursor
            .into_iter()
            .chain(selection)
            .chain(single_steps)
            .chain([Context::Steps])
    }

    /// How far ←, → and the playback move.
    fn grain(&self) -> Grain {
        match self.predicting || self.in_lesson {
            true => Grain::Steps,
            false => Grain::Stops,
        }
    }

    /// The counter of stops or steps for the status line, after any note of predicting or playing.
    pub fn place(&self, timeline: &Timeline) -> String {
        let speed = self.playback.speed();
        let playing = self
            .playback
            .due
            .map(|_| format!("playing {speed}/s  "))
            .unwrap_or_default();
        let predicting = if self.predicting { "predict  " } else { "" };
        let (unit, index, last) = match self.viewpoint.stop {
            Some(stop) => ("stop", stop.index, timeline.stops.last().index),
            None => ("step", self.viewpoint.at, timeline.last()),
        };
        format!(
            "{predicting}{playing}{unit} {}/{}",
            count(index + 1),
            count(last + 1)
        )
    }

    /// Switches to another run, at the like position or the last that the run can show.
    pub fn restart(&mut self, walk: &Walkthrough, position: Position) {
        self.viewpoint.fit(walk, position);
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
        let at = page.at - usize::from(reveals.is_some());
        self.restart(&page.session.walk, Position::Step(at));
        self.in_lesson = true;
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

    pub fn leave_lesson(&mut self) {
        self.asking = None;
        self.in_lesson = false;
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
            _ if context.is_question() => self.answer(action),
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
                Action::Phase(Direction::Forward)
                    | Action::Step(Direction::Forward)
                    | Action::Toggle
            ),
        }
    }

    pub fn tick(&mut self, story: &dyn Story, now: Instant) -> Option<Effect> {
        self.playback.due.filter(|&due| due <= now)?;
        self.play_on(story, now)
    }

    fn step(&mut self, action: Action, story: &dyn Story) -> Option<Effect> {
        let (position, timeline) = (self.viewpoint.position(), story.timeline());
        let (grain, at) = (self.grain(), position.at());
        // A jump from a single step lands on a single step.
        let jump_grain = Grain::of(position).max(grain);
        match action {
            Action::Move(Motion::Right) => return self.advance(story, grain),
            Action::Step(Direction::Forward) => match position {
                Position::Stop(stop) if !self.predicting => self.go_to(Position::Step(stop.start)),
                _ => return self.advance(story, Grain::Steps),
            },
            Action::Move(Motion::Left) => self.go_to(grain.before(position, timeline)),
            Action::Step(Direction::Back) => self.go_to(match position {
                Position::Stop(stop) => Position::Step(stop.at()),
                Position::Step(_) => Grain::Steps.before(position, timeline),
            }),
            Action::Move(Motion::PageUp) => self.go_to(Grain::Stops.before(position, timeline)),
            Action::Move(Motion::PageDown) => self.go_to(Grain::Stops.after(position, timeline)),
            Action::Move(Motion::First) => self.go_to(jump_grain.first()),
            Action::Move(Motion::Last) => self.go_to(jump_grain.last(timeline)),
            Action::Phase(direction) => self.go_to(jump_grain.phase(position, timeline, direction)),
            Action::GoTo(step) => self.go_to(Position::Step(step.min(timeline.last()))),
            Action::Toggle if self.playback.due.is_some() => self.playback.pause(),
            Action::Toggle if at == timeline.last() => {
                self.go_to(grain.first());
                self.playback.wait_from(Instant::now());
            }
            Action::Toggle => return self.play_on(story, Instant::now()),
            Action::Adjust(direction) => return self.change_speed(direction),
            _ => return self.change_view(action, story),
        }
        None
    }

    /// Handles an action that changes how the current stop or step is shown.
    fn change_view(&mut self, action: Action, story: &dyn Story) -> Option<Effect> {
        let view = &mut self.viewpoint;
        match action {
            Action::Move(_) => view.select_in(story, view.zoom.unwrap_or(view.active_pane(story))),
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
            "Stops a second, once space starts the play: {speed}."
        )))
    }

    pub fn go_to(&mut self, position: Position) {
        self.viewpoint.move_to(match self.is_held() {
            true => Position::Step(position.at().min(self.page_step)),
            false => position,
        });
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

    /// Goes one stop or step forward, unless the next step's value is to be predicted first.
    fn advance(&mut self, story: &dyn Story, grain: Grain) -> Option<Effect> {
        let target = grain.after(self.viewpoint.position(), story.timeline());
        let next = self.viewpoint.at + 1;
        if target != Position::Step(next) {
            self.go_to(target);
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
            None => self.go_to(target),
        }
        None
    }

    fn play_on(&mut self, story: &dyn Story, now: Instant) -> Option<Effect> {
        let effect = self.advance(story, self.grain());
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
                    self.go_to(Position::Step(step));
                }
            }
            _ => self.viewpoint.selection = None,
        }
    }

    fn answer(&mut self, action: Action) -> Option<Effect> {
        let asking = self.asking.as_mut()?;
        let had_missed = asking.has_missed;
        match asking.handle(action) {
            Marking::Settled(verdict, at_once) => {
                return self.settle_question(verdict, at_once);
            }
            Marking::Misworded(cure) => return Some(Effect::say(cure)),
            _ if asking.from_lesson && asking.has_missed && !had_missed => {
                return Some(Effect::MarkMiss);
            }
            Marking::Dropped if self.viewpoint.selection.is_some() => {
                self.viewpoint.selection = None
            }
            Marking::Dropped => self.asking = None,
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
            self.go_to(Position::Step(step));
        }
        Some(match asking.from_lesson {
            true => Effect::MarkPage(verdict, at_once),
            false => Effect::Say(verdict),
        })
    }
}
