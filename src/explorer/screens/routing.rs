//! Which screen gets a key, a paste or a tick.

use std::time::Instant;

use super::overlay::Overlay;
use super::stack::{Screen, Screens};
use super::steps::OpenQuestion;
use super::workbench::WorkbenchScreen;
use crate::engine::protocol::random::Seed;
use crate::explorer::action::Action;
use crate::explorer::effect::{Effect, NO_FIELD};
use crate::explorer::keymap::Context;
use crate::explorer::task::Task;
use crate::scenario::{Changes, Session};

impl Screens {
    /// The active key contexts: `Always`, then the others from the innermost out.
    pub fn contexts(&self) -> Vec<Context> {
        match &self.overlay {
            Some(overlay) => [vec![Context::Always], overlay.contexts()].concat(),
            None => self.front_contexts(),
        }
    }

    fn front_contexts(&self) -> Vec<Context> {
        let mut contexts = vec![Context::Always];
        if let Some(modal) = self.bench().and_then(WorkbenchScreen::modal_contexts) {
            return [contexts, modal].concat();
        }
        contexts.extend(self.course.as_ref().map(|_| Context::Clicker));
        contexts.extend(self.steps.asking.as_ref().map(OpenQuestion::context));
        match &self.front {
            Screen::Steps => contexts.extend(
                self.steps
                    .contexts()
                    .chain(self.steps.asking.is_none().then_some(Context::Faults)),
            ),
            Screen::Audit(_) if self.hides_posterior() => {}
            Screen::Audit(screen) => contexts.extend(screen.contexts()),
            Screen::Capacity(screen) => contexts.extend(screen.contexts()),
            Screen::Workbench => {
                contexts.extend(self.workbench.iter().flat_map(WorkbenchScreen::contexts))
            }
        }
        contexts.extend(self.course.as_ref().map(|_| Context::Lesson));
        contexts.push(Context::Screens);
        contexts
    }

    pub fn handle(
        &mut self,
        context: Context,
        action: Action,
        session: &Session,
    ) -> Option<Effect> {
        if let Some(overlay) = &mut self.overlay {
            return overlay.handle(action, session);
        }
        let runs_design = self.bench().and_then(WorkbenchScreen::design_run).is_some();
        let eyes = self.steps.viewpoint.eyes;
        let story = || session.walk.story(eyes);
        match (context, action, &mut self.front) {
            // A design that is stepped through has its own questions.
            _ if context.is_question() && !runs_design => {
                self.steps.handle(context, action, &*story())
            }
            (_, _, Screen::Workbench) if WorkbenchScreen::takes(context, action) => {
                self.workbench.as_mut()?.handle(context, action)
            }
            (_, Action::Open(target), _) => self.open(target, session),
            (_, Action::Reseed, _) => Some(Effect::start(self.reseed(session))),
            (Context::Lesson | Context::Clicker, ..) => self.course.as_mut()?.handle(action),
            (_, _, Screen::Steps | Screen::Workbench) => {
                self.steps.handle(context, action, &*story())
            }
            (_, _, Screen::Audit(screen)) => screen.handle(action, session),
            (_, _, Screen::Capacity(screen)) => screen.handle(context, action, session),
        }
    }

    /// Gives the text to the field that has the cursor, or says why not.
    pub fn paste(&mut self, text: &str) -> Option<Effect> {
        if let (None, Screen::Workbench) = (&self.overlay, &self.front) {
            return self.workbench.as_mut()?.paste(text);
        }
        let taken = match (&mut self.overlay, &mut self.steps.asking, &mut self.front) {
            (Some(Overlay::Form(form)), ..) => {
                form.paste(text);
                Ok(())
            }
            (Some(Overlay::Finder(finder)), ..) => finder.paste(text.trim()),
            (None, Some(asking), _) => asking.paste(text.trim()),
            (None, None, Screen::Capacity(screen)) => screen.paste(text.trim()),
            _ => Err(NO_FIELD),
        };
        taken.err().map(Effect::not_pasted)
    }

    pub fn tick(&mut self, session: &Session, now: Instant) -> Option<Effect> {
        if let Screen::Workbench = self.front {
            return self.workbench.as_mut()?.design_run_mut()?.tick(now);
        }
        self.steps
            .tick(&*session.walk.story(self.steps.viewpoint.eyes), now)
    }

    fn reseed(&self, session: &Session) -> Task {
        let seed = Some(Seed::fresh());
        let scenario = session.scenario.changed(Changes {
            seed,
            ..Changes::default()
        });
        match (&self.course, &self.front) {
            (Some(course), _) => course.reopen(seed),
            (_, Screen::Audit(screen)) => Task::Audit(Some(scenario), screen.observers()),
            _ => Task::Reseed(scenario),
        }
    }
}
