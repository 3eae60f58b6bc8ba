//! From a key to the part of the state that it changes.

use crossterm::event::KeyEvent;

use super::action::Action;
use super::app::{App, Overlay, Reference, Screen};
use super::capacity::CapacityScreen;
use super::course::Menu;
use super::keymap::{self, Context};
use super::{editor, panes, saving};
use crate::protocol::random::Seed;
use crate::scenario::Changes;
use crate::story::Eyes;

impl App {
    /// From the innermost out.
    pub(super) fn contexts(&self) -> Vec<Context> {
        let modal = match (&self.job, &self.overlay) {
            (Some(_), _) => Context::Busy,
            (_, Some(Overlay::Form(_))) => Context::Form,
            (_, Some(Overlay::Menu(_))) => Context::Menu,
            (_, Some(Overlay::Reference(..))) => Context::Reference,
            (None, None) => return self.screen_contexts(),
        };
        vec![Context::Always, modal]
    }

    /// The same, with nothing on top of the screen.
    pub(super) fn screen_contexts(&self) -> Vec<Context> {
        let inner = match &self.screen {
            Screen::Steps => Context::Steps,
            Screen::Audit(audit) if audit.witness.is_some() => Context::Witness,
            Screen::Audit(_) => Context::Audit,
            Screen::Capacity(_) => Context::Capacity,
        };
        let contexts = [
            (Context::Always, true),
            (Context::Question, self.asking.is_some()),
            (
                Context::Selection,
                inner == Context::Steps && self.viewpoint.selection.is_some(),
            ),
            (inner, true),
            (Context::Lesson, self.course.is_some()),
            (Context::Screens, true),
        ];
        contexts
            .into_iter()
            .filter_map(|(context, applies)| applies.then_some(context))
            .collect()
    }

    pub(super) fn press(&mut self, key: KeyEvent) {
        let Some((context, action)) = keymap::lookup(&self.contexts(), key) else {
            return;
        };
        self.messages.clear();
        if !matches!(
            (context, action),
            (
                Context::Steps,
                Action::Toggle | Action::Adjust(_) | Action::Look(_)
            )
        ) {
            self.playback.pause();
        }
        match (context, action) {
            (_, Action::Quit) => self.quitting = true,
            (_, Action::Suspend) => self.suspending = true,
            (Context::Busy, Action::Cancel) => {
                (self.job, self.messages) = (None, vec!["Cancelled; nothing has changed.".into()])
            }
            (Context::Busy, _) => self.job.iter_mut().for_each(|job| job.keep(key)),
            (Context::Form | Context::Menu | Context::Reference, Action::Cancel) => {
                self.overlay = None
            }
            (Context::Form, _) => self.fill_in(action, key),
            (Context::Menu, _) => self.choose_lesson(action, key),
            (Context::Reference, _) => self.scroll_reference(action),
            (Context::Question, _) => self.answer(action, key),
            (Context::Lesson, _) => self.follow_lesson(action),
            (Context::Selection, _) => self.inspect(action),
            (Context::Steps, _) => self.step(action),
            (Context::Audit | Context::Witness, _) => self.audit(action, key),
            (Context::Capacity, _) => self.compare_rates(action, key),
            (Context::Screens | Context::Always, _) => self.open(action),
        }
    }

    fn open(&mut self, action: Action) {
        match (action, &self.screen) {
            (Action::OpenAudit, Screen::Audit(_)) | (Action::OpenCapacity, Screen::Capacity(_)) => {
                self.screen = Screen::Steps
            }
            (Action::OpenAudit, _) => self.open_audit(),
            (Action::OpenCapacity, _) => {
                self.screen = Screen::Capacity(CapacityScreen::new(self.session.walk.setting()))
            }
            (Action::OpenGlossary, _) => {
                self.overlay = Some(Overlay::Reference(Reference::Glossary, 0))
            }
            (Action::OpenHelp, _) => self.overlay = Some(Overlay::Reference(Reference::Help, 0)),
            (Action::OpenLessons, _) => self.overlay = Some(Overlay::Menu(Menu::new(None))),
            (Action::Edit, _) => {
                // The form shows the demand, so it is the user's screen.
                self.viewpoint.look_through(Eyes::User);
                self.overlay = Some(Overlay::Form(editor::form(&self.session)));
            }
            (Action::Save, _) => self.overlay = Some(Overlay::Form(saving::scenario_form())),
            (Action::Export, _) => self.overlay = Some(Overlay::Form(saving::export_form())),
            (Action::Reseed, _) => self.reseed(),
            _ => {}
        }
    }

    fn reseed(&mut self) {
        let seed = Some(Seed::fresh());
        let scenario = self.session.scenario.changed(Changes {
            seed,
            ..Changes::default()
        });
        match (&self.course, &self.screen) {
            (Some(course), _) => self.open_lesson(course.lesson.name.clone(), seed, course.page),
            (_, Screen::Audit(screen)) => self.reaudit(Some(scenario), screen.observers()),
            _ => self.rerun(scenario, self.viewpoint.at, Some("New randomness drawn.")),
        }
    }

    fn scroll_reference(&mut self, action: Action) {
        if let (Some(Overlay::Reference(reference, first)), Action::Move(motion)) =
            (&self.overlay, action)
        {
            let first = motion.apply(*first, panes::reference_entries(self, *reference).len());
            self.overlay = Some(Overlay::Reference(*reference, first));
        }
    }
}
