//! The explorer as a whole: it routes actions to the screens, holds the session, and runs jobs.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ratatui::Frame;

use super::action::{Action, Direction, Target};
use super::effect::Effect;
use super::faults;
use super::history::{RunSnapshot, TABLES_KEPT};
use super::input::Input;
use super::job::Job;
use super::keymap::Context;
use super::message::Message;
use super::screens::Screens;
use super::sending::PendingSend;
use super::shell::Shell;
use super::task::{LessonStart, Task, TaskOutput};
use super::terminal::Program;
use super::theme::Theme;
use super::undo::UndoStack;
use super::widgets::frames::Area;
use crate::design::task::DesignTask;
use crate::engine::protocol::random::Seed;
use crate::lesson::Lesson;
use crate::lesson::finished::CourseProgress;
use crate::scenario::Session;
use crate::story::Eyes;
use crate::story::steps::activity::Activity;
use crate::story::steps::stop::Position;

/// The wait before a redraw, while a cancelled job has yet to close its links to the servers.
const SETTLING: Duration = Duration::from_millis(40);

pub struct App {
    pub(super) session: Arc<Session>,
    pub(super) screens: Screens,
    pub(super) job: Option<Job<TaskOutput>>,
    /// The view to return to once the real servers have answered. Set only while they are asked.
    pending_send: Option<PendingSend>,
    pub(super) shell: Shell,
    history: UndoStack<RunSnapshot>,
    /// Whether the last key tried to quit with unsaved work.
    is_warned: bool,
}

impl App {
    pub fn new(session: impl Into<Arc<Session>>) -> Self {
        let session: Arc<Session> = session.into();
        Self {
            shell: Shell {
                messages: Message::notices(&session),
                wants_mouse: true,
                ..Shell::default()
            },
            session,
            screens: Screens::default(),
            job: None,
            pending_send: None,
            history: UndoStack::default(),
            is_warned: false,
        }
    }

    pub fn predicting(mut self, predicting: bool) -> Self {
        self.screens.steps.predicting = predicting;
        self
    }

    /// Sets the saved progress through the course. A lesson that is open resumes where it was left.
    pub fn remembering(mut self, course_progress: CourseProgress) -> Self {
        self.screens.course_progress = course_progress;
        if let Some(lesson) = self.screens.leave_lesson() {
            self.finish(TaskOutput::Lesson(lesson, LessonStart::Resume));
        }
        self
    }

    /// Invites a newcomer, who has not begun the course, to walk through the run.
    pub fn inviting(mut self) -> Self {
        if self.screens.course_progress.is_empty() {
            self.shell
                .say("New here? Keep pressing → for the whole story.");
        }
        self
    }

    pub fn with_mouse(mut self, wanted: bool) -> Self {
        self.shell.wants_mouse = wanted;
        self
    }

    pub fn choosing_lesson(mut self, seed: Option<Seed>) -> Self {
        self.screens.open_menu(seed);
        self
    }

    /// Starts on the workbench with this design task, or at the menu of puzzles if there is none.
    pub fn designing(mut self, design_task: Option<DesignTask>) -> Self {
        self.shell.messages.clear();
        let is_open = design_task.is_some();
        self.screens
            .show_workbench(design_task.unwrap_or_else(DesignTask::blank));
        self.carry_out((!is_open).then_some(Effect::Open(Target::Puzzles)));
        self
    }

    pub fn teaching(lesson: Lesson) -> Self {
        let mut app = Self::new(lesson.pages[0].session.clone());
        app.finish(TaskOutput::Lesson(lesson, LessonStart::At(0)));
        app
    }

    /// The key contexts that apply now, from the innermost out.
    fn contexts(&self) -> Vec<Context> {
        match self.job {
            Some(_) => vec![Context::Always, Context::Busy],
            None => self.screens.contexts(),
        }
    }

    /// Carries out an action, whether a key or the mouse asked for it.
    fn act(&mut self, context: Context, action: Action) {
        self.screens.stepper_mut().interrupt(context, action);
        // Ctrl-C, the quit of `Context::Always`, leaves at once with no warning.
        let loses_work = action == Action::Quit
            && context != Context::Always
            && self.screens.find_unsaved_design();
        if !std::mem::replace(&mut self.is_warned, loses_work) && loses_work {
            self.screens.show_design();
            self.shell.messages = vec![Message::alarm(
                "This design is not saved. Press w to save it, or q again to quit.",
            )];
            return;
        }
        match (context, action) {
            _ if self.shell.act(action) => {}
            (Context::Busy, _) => self.cancel(),
            (Context::Screens, Action::UndoOrRedo(direction)) => self.travel(direction),
            (Context::Faults, _) => self.carry_out(Some(faults::handle(action, &self.session))),
            _ => {
                let effect = self.screens.handle(context, action, &self.session);
                self.carry_out(effect);
                self.send_if_due();
            }
        }
    }

    /// Sends the queries to the real servers if the current step needs their answers.
    fn send_if_due(&mut self) {
        self.pending_send = PendingSend::hold(&mut self.screens.steps, self.session.walk.horizon());
        if self.pending_send.is_some() {
            self.start(Task::Send);
        }
    }

    fn carry_out(&mut self, effect: Option<Effect>) {
        let Some(effect) = effect else { return };
        match effect {
            Effect::Say(messages) => self.shell.messages = messages,
            Effect::Start(task) => self.start(*task),
            Effect::Close => self.screens.close(),
            Effect::Open(target) => {
                let effect = self.screens.open(target, &self.session);
                self.carry_out(effect);
            }
            Effect::Bench(command) => {
                let effect = self.screens.edit_design(command);
                self.carry_out(effect);
            }
            Effect::Design(design_task) => self.screens.design(*design_task),
            Effect::Passed(puzzle) => self.shell.messages = self.screens.pass(puzzle.as_deref()),
            Effect::MarkPage(verdict, at_once) => self
                .shell
                .messages
                .extend(self.screens.mark_page(&verdict, at_once)),
            Effect::MarkMiss => self.screens.mark_miss(),
            Effect::ShowPage => {
                let left = self.snapshot();
                if let Some(session) = self.screens.show_page() {
                    // Turning a page is not an edit, but undo keeps an edited run that it replaces.
                    if !self.screens.is_teaching_with(&self.session) {
                        self.record(left);
                    }
                    self.session = session;
                }
                self.shell
                    .messages
                    .extend(self.screens.score_before_optional_part());
            }
            Effect::TurnTo(place) => {
                self.screens.turn_to(place);
                self.carry_out(Some(Effect::ShowPage));
            }
            Effect::FinishLesson => self
                .shell
                .messages
                .extend(self.screens.finish_lesson().unwrap_or_default()),
            Effect::LeaveLesson => self.leave_lesson(),
            Effect::GoTo(step) => {
                self.screens.show_steps();
                let step = step.min(self.session.walk.timeline.last());
                self.screens.steps.go_to(Position::Step(step));
            }
        }
    }

    fn leave_lesson(&mut self) {
        if let Some(Lesson { title, .. }) = self.screens.leave_lesson() {
            let text = format!("You left the lesson \"{title}\"; m lists the lessons.");
            self.shell.messages.push(Message::calm(text));
        }
    }

    fn snapshot(&self) -> RunSnapshot {
        RunSnapshot::new(&self.session, self.screens.steps.viewpoint.position())
    }

    fn record(&mut self, left: RunSnapshot) {
        self.history.record(left);
        self.history
            .distant(TABLES_KEPT)
            .for_each(|far| far.table = None);
    }

    /// Starts replaying the run that an undo or a redo leads to. The history moves only once that
    /// succeeds, so a replay that fails or is cancelled loses nothing.
    fn travel(&mut self, direction: Direction) {
        match self.history.next(direction) {
            Ok(snapshot) => self.start(Task::UndoOrRedo(direction, snapshot.clone())),
            Err(nothing) => self.carry_out(Some(nothing)),
        }
    }

    /// Shows the run that an undo or a redo has replayed. An audit stays open if it still can.
    fn arrive(&mut self, direction: Direction, session: Arc<Session>, position: Position) {
        self.history.travel(direction, self.snapshot());
        self.history
            .distant(TABLES_KEPT)
            .for_each(|far| far.table = None);
        let (shape, observers) = (session.walk.setting().shape, self.screens.observers());
        let observers = observers.filter(|_| shape == self.session.walk.setting().shape);
        self.shell.messages = Message::notices(&session);
        self.shell.messages.push(Message::calm(match direction {
            Direction::Back => format!("Undone: back to the run at {shape}. U redoes it."),
            Direction::Forward => format!("Redone: on to the run at {shape}."),
        }));
        self.screens.steps.restart(&session.walk, position);
        self.screens.show_steps();
        self.session = session;
        if let Some(observers) = observers {
            self.start(Task::Audit(None, observers));
        }
    }

    fn start(&mut self, task: Task) {
        let session = self.session.clone();
        self.job = Some(Job::spawn(move |progress| task.run(&session, progress)));
        self.look_at_job();
    }

    fn cancel(&mut self) {
        let text = match self.job.take_if(|job| job.progress.cancel()) {
            Some(_) if self.pending_send.take().is_some() => {
                "Cancelled. A server may have its query all the same; stepping on sends the very same one again."
            }
            Some(_) => "Cancelled; nothing has changed.",
            None => "Too late to cancel: it is being written.",
        };
        self.shell.messages = vec![Message::calm(text)];
    }

    fn look_at_job(&mut self) {
        let Some((outcome, waiting)) = self.job.as_mut().and_then(Job::look) else {
            return;
        };
        self.job = None;
        match outcome {
            Ok(finished) => self.finish(finished),
            // Keys typed ahead are dropped: they would send again, and wipe out the error.
            Err(error) if self.pending_send.take().is_some() => {
                let text = format!("error: {error} Stepping on sends the same bytes again.");
                return self.shell.messages.push(Message::alarm(text));
            }
            Err(error) => self.shell.messages.extend(self.screens.show_error(&error)),
        }
        waiting.into_iter().for_each(|input| self.receive(input));
    }

    fn finish(&mut self, finished: TaskOutput) {
        let position = self.screens.steps.viewpoint.position();
        match finished {
            TaskOutput::Sent(session) => {
                self.shell.messages = vec![Message::calm(
                    "Each server got its whole query at once, and has answered. The steps tell it piece by piece.",
                )];
                let faults = session.walk.fault_warnings();
                if !faults.is_empty() {
                    self.shell.messages = faults.into_iter().take(3).map(Message::alarm).collect();
                }
                self.session = session;
                if let Some(pending_send) = self.pending_send.take() {
                    pending_send.resume(&mut self.screens.steps);
                }
            }
            TaskOutput::Opened(session) => {
                let was_real = self.session.remote.is_some();
                self.finish(TaskOutput::Ran(session));
                self.shell.messages.extend(was_real.then(|| Message::calm("This run has its own servers, in this process; u goes back to the real ones.")));
                self.leave_lesson();
            }
            TaskOutput::Restored(direction, session, left) => self.arrive(direction, session, left),
            TaskOutput::Ran(session) => {
                self.shell.messages = Message::notices(&session);
                // A title may reveal the demand, so it is not named in a server's view.
                if let (Some(title), None, Eyes::User) = (
                    &self.session.scenario.title,
                    &session.scenario.title,
                    self.screens.steps.viewpoint.eyes,
                ) {
                    self.shell
                        .messages
                        .push(Message::calm(format!("u brings back {title}.")));
                }
                self.replace_session(session, Position::START);
                self.screens.show_steps();
            }
            TaskOutput::Reseeded(session) => {
                self.shell.messages = vec![Message::calm("New randomness drawn.")];
                self.replace_session(session, position);
                self.screens.show_steps();
            }
            TaskOutput::Faulted(session) => {
                let is_cure = session.scenario.tolerance != self.session.scenario.tolerance;
                let timeline = &session.walk.timeline;
                let repair = timeline.step(Activity::Repair, 0).filter(|_| is_cure);
                let repair = repair.map(|step| match position {
                    Position::Stop(_) => Position::Stop(timeline.stops.containing(step)),
                    Position::Step(_) => Position::Step(step),
                });
                self.shell.messages = vec![faults::report(&session)];
                // The report is about other servers too, so it is shown in the user's view.
                self.screens.steps.viewpoint.look_through(Eyes::User);
                self.screens.steps.viewpoint.overview &= !is_cure;
                self.replace_session(session, repair.unwrap_or(position));
            }
            TaskOutput::Audited(rerun, audit) => {
                if let Some(session) = rerun {
                    self.replace_session(session, position);
                }
                self.screens
                    .show_audit(audit, &self.session.walk.labels.names);
            }
            TaskOutput::Witness(Some(witness)) => self.screens.show_witness(witness),
            TaskOutput::Witness(None) => self.shell.messages.push(Message::calm(
                "No secrets give this view for that W; the evidence is above.",
            )),
            TaskOutput::Lesson(lesson, start) => {
                self.shell.messages = Vec::from_iter(self.screens.begin_lesson(lesson, start));
                self.carry_out(Some(Effect::ShowPage));
            }
            TaskOutput::Wrote(path) => {
                self.screens.close();
                self.shell.messages = vec![Message::calm(format!("Wrote {}.", path.display()))];
            }
        }
    }

    /// Shows another run at `position`, or at its end if it is shorter. Undo brings the old back.
    fn replace_session(&mut self, session: Arc<Session>, position: Position) {
        if session.scenario != self.session.scenario {
            self.record(self.snapshot());
        }
        self.screens.steps.restart(&session.walk, position);
        self.session = session;
    }
}

impl Program for App {
    fn receive(&mut self, input: Input) {
        let bound = self.shell.resolve(&self.contexts(), &input);
        match (bound, &mut self.job, input) {
            (Some((context, action)), ..) => self.act(context, action),
            // A click is aimed at the frame on screen now, so it is not kept until a job ends.
            (None, _, Input::Mouse(..)) => {}
            (None, Some(job), input) => job.keep(input),
            (None, None, Input::Paste(text)) => {
                self.shell.messages.clear();
                let effect = self.screens.paste(&text);
                self.carry_out(effect);
            }
            (None, None, Input::Key(..)) => {}
        }
    }

    fn next_tick(&self) -> Option<Instant> {
        self.job
            .as_ref()
            .map(Job::next_look)
            .or(self.screens.stepper().playback.due)
            .or_else(|| {
                self.session
                    .walk
                    .is_waiting()
                    .then(|| Instant::now() + SETTLING)
            })
    }

    fn tick(&mut self, now: Instant) {
        if self.job.is_some() {
            return self.look_at_job();
        }
        let effect = self.screens.tick(&self.session, now);
        self.carry_out(effect);
        self.send_if_due();
    }

    fn shell(&mut self) -> &mut Shell {
        &mut self.shell
    }

    fn draw(&self, frame: &mut Frame, theme: Theme) {
        let status = self
            .screens
            .status(&self.session, theme, frame.area().width);
        let job = self.job.as_ref().map(|job| &*job.progress);
        let body = |area: Area| self.screens.draw(area, &self.session);
        self.shell
            .draw(frame, theme, status, &self.contexts(), job, body);
    }
}
