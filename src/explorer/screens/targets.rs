//! Opening a screen or a pop-up.

use super::capacity::CapacityScreen;
use super::forms::{editor, opening, saving};
use super::go_to::Finder;
use super::menus;
use super::overlay::Overlay;
use super::reference::Reference;
use super::stack::{Screen, Screens};
use super::workbench::{WorkbenchScreen, dialogs};
use crate::design::task::DesignTask;
use crate::design::words::GLOSSARY;
use crate::explorer::action::Target;
use crate::explorer::effect::Effect;
use crate::explorer::task::Task;
use crate::lesson::LessonOrigin;
use crate::scenario::{Observers, Session};
use crate::story::{Eyes, audit_glossary, capacity_glossary, glossary};

impl Screens {
    pub fn open(&mut self, target: Target, session: &Session) -> Option<Effect> {
        let (walk, view) = (&session.walk, self.steps.viewpoint);
        let editor = self.bench().map(|bench| &bench.editor);
        self.overlay = Some(match (target, editor) {
            (Target::Audit | Target::Capacity | Target::Workbench, _) => {
                return self.open_screen(target, session);
            }
            (Target::Glossary, _) => Overlay::Reference(self.glossary(session)),
            (Target::Help, _) => Overlay::Reference(Reference::help(&self.contexts())),
            (Target::Finder, _) => Overlay::Finder(Finder::new(&*walk.story(view.eyes), view.at)),
            (Target::Pages, _) => {
                let course = self.course.as_ref()?;
                Overlay::Finder(Finder::of_pages(&course.lesson, course.page_number() - 1))
            }
            (Target::Lessons, _) => {
                // The search for an unfinished lesson starts from the open one.
                let from = match self.course.as_ref().map(|course| course.lesson.origin) {
                    Some(LessonOrigin::Catalogue(place)) => place,
                    _ => 0,
                };
                Overlay::Menu(menus::lessons(&self.course_progress, None, from))
            }
            (Target::Paper, _) => Overlay::Menu(menus::paper_map(0)),
            (Target::Puzzles, _) => Overlay::Menu(menus::puzzles(
                &self.course_progress,
                editor.and_then(|it| it.puzzle()),
            )),
            (Target::Gallery, None) => Overlay::Menu(menus::examples()),
            (Target::Gallery, Some(_)) => Overlay::Form(dialogs::opening()),
            (Target::LessonFile, _) => Overlay::Form(opening::lesson_form()),
            (Target::ScenarioFile, _) => Overlay::Form(opening::scenario_form()),
            (Target::NewTable, _) => Overlay::Form(dialogs::new_table(editor?)),
            (Target::Editor, Some(editor)) => Overlay::Form(dialogs::setup(editor)),
            (Target::Editor, None) => {
                // The form shows the demand, so it is the user's screen.
                self.steps.viewpoint.look_through(Eyes::User);
                Overlay::Form(editor::form(session))
            }
            (Target::Save, Some(editor)) => Overlay::Form(dialogs::saving(editor)),
            (Target::Save, None) => Overlay::Form(saving::scenario_form()),
            (Target::Export, _) => Overlay::Form(saving::export_form()),
        });
        None
    }

    fn open_screen(&mut self, target: Target, session: &Session) -> Option<Effect> {
        let (walk, setting) = (&session.walk, session.walk.setting());
        match (target, &self.front) {
            (Target::Audit, Screen::Audit(_)) | (Target::Capacity, Screen::Capacity(_)) => {
                self.close()
            }
            (Target::Audit, _) => {
                self.steps.drop_prediction();
                let observers = match self.steps.viewpoint.eyes {
                    Eyes::Server(server) => Observers::one(server, setting.invites_guessing()),
                    Eyes::User => Observers::one(0, walk.provenance.invites_guessing(setting)),
                };
                return Some(Effect::start(Task::Audit(None, observers)));
            }
            (Target::Capacity, _) => {
                self.front = Screen::Capacity(CapacityScreen::new(setting).into())
            }
            _ => return self.open_workbench(session),
        }
        None
    }

    /// Returns to the workbench's design if it holds work, or else opens this run's tables.
    fn open_workbench(&mut self, session: &Session) -> Option<Effect> {
        // The workbench shows which table is the user's, so it is the user's screen.
        self.steps.viewpoint.look_through(Eyes::User);
        self.steps.asking = None;
        if self
            .workbench
            .as_ref()
            .is_some_and(WorkbenchScreen::holds_work)
        {
            self.front = Screen::Workbench;
            return None;
        }
        let of_run = DesignTask::of_run(session.walk.run.user());
        let why_not = of_run
            .as_ref()
            .err()
            .map(|error| format!("This is a blank design, since {error}."));
        self.show_workbench(of_run.unwrap_or_else(|_| DesignTask::blank()))
            .follows_run = true;
        why_not.map(Effect::say)
    }

    fn glossary(&self, session: &Session) -> Reference {
        let (view, end) = (self.steps.viewpoint, session.walk.timeline.last());
        let story = session.walk.story(view.eyes);
        let definitions = match &self.front {
            Screen::Steps => glossary(&*story, view.at),
            Screen::Audit(screen) => {
                [audit_glossary(&screen.audit), glossary(&*story, end)].concat()
            }
            Screen::Capacity(screen) => capacity_glossary(screen.shape),
            Screen::Workbench => {
                return Reference::glossary(
                    GLOSSARY.iter().map(|&[term, meaning]| [term, meaning, ""]),
                );
            }
        };
        Reference::glossary(
            definitions
                .iter()
                .map(|it| [it.symbol, it.meaning, &it.value]),
        )
    }
}
