//! The screens, and which of them are open. Each has a folder with its state and its view. Its
//! state handles an action and returns an [`Effect`].

pub mod audit;
mod capacity;
mod forms;
mod gallery;
mod go_to;
mod lesson;
mod overlay;
pub mod reference;
pub mod steps;
mod workbench;

use std::sync::Arc;
use std::time::Instant;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;

use self::audit::{AuditScreen, Backdrop};
use self::capacity::{CapacityScreen, CapacityTab};
use self::forms::{editor, opening, saving};
use self::gallery::Gallery;
use self::go_to::Finder;
use self::lesson::{Course, Menu, PaperMap, stage};
use self::overlay::Overlay;
use self::reference::Reference;
use self::steps::{Asking, StepsScreen};
use self::workbench::WorkbenchScreen;
use super::action::{Action, Target};
use super::effect::Effect;
use super::keymap::Context;
use super::message::Message;
use super::mouse::Hotspots;
use super::task::Task;
use super::theme::Theme;
use super::widgets::frames::{height, put, split_foot};
use super::widgets::status;
use crate::design::assignment::Assignment;
use crate::design::puzzle::Puzzle;
use crate::design::words::GLOSSARY;
use crate::error::Error;
use crate::lesson::logbook::{Exercise, Logbook};
use crate::lesson::{Lesson, LessonOrigin, Scene};
use crate::privacy::{Audit, Witness};
use crate::protocol::problem::names::Names;
use crate::protocol::random::Seed;
use crate::scenario::{Changes, Observers, Session};
use crate::story::charset::quoted;
use crate::story::{Eyes, audit_glossary, capacity_glossary, glossary};

#[derive(Default)]
pub enum Screen {
    #[default]
    Steps,
    Audit(AuditScreen),
    Capacity(Box<CapacityScreen>),
    Workbench,
}

#[derive(Default)]
pub struct Screens {
    /// It keeps its place while another screen is in front.
    pub steps: StepsScreen,
    pub front: Screen,
    /// It keeps its design while another screen is in front.
    pub workbench: Option<WorkbenchScreen>,
    pub course: Option<Course>,
    overlay: Option<Overlay>,
    logbook: Logbook,
}

impl Screens {
    /// From the innermost out.
    pub fn contexts(&self) -> Vec<Context> {
        match &self.overlay {
            Some(overlay) => vec![Context::Always, overlay.context()],
            None => self.front_contexts(),
        }
    }

    /// The workbench, if it is in front.
    fn bench(&self) -> Option<&WorkbenchScreen> {
        self.workbench
            .as_ref()
            .filter(|_| matches!(self.front, Screen::Workbench))
    }

    /// The steps that are on screen: a design's, or else the run's.
    pub fn stepper(&self) -> &StepsScreen {
        let rehearsal = self.bench().and_then(WorkbenchScreen::rehearsal);
        rehearsal.map_or(&self.steps, |rehearsal| &rehearsal.steps)
    }

    pub fn stepper_mut(&mut self) -> &mut StepsScreen {
        let rehearsal = self
            .workbench
            .as_mut()
            .and_then(WorkbenchScreen::rehearsal_mut);
        let rehearsal = rehearsal.filter(|_| matches!(self.front, Screen::Workbench));
        rehearsal.map_or(&mut self.steps, |rehearsal| &mut rehearsal.steps)
    }

    fn hides_posterior(&self) -> bool {
        self.course
            .iter()
            .any(|course| course.hides_posterior(&self.steps))
    }

    fn front_contexts(&self) -> Vec<Context> {
        let mut contexts = vec![Context::Always];
        if let Some(modal) = self.bench().and_then(WorkbenchScreen::modal_contexts) {
            return [contexts, modal].concat();
        }
        contexts.extend(self.steps.asking.as_ref().map(Asking::context));
        match &self.front {
            Screen::Steps => contexts.extend(self.steps.contexts()),
            Screen::Audit(_) if self.hides_posterior() => {}
            Screen::Audit(screen) => contexts.push(screen.context()),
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
        let eyes = self.steps.viewpoint.eyes;
        let story = || session.walk.story(eyes);
        match (context, action, &mut self.front) {
            (Context::Question | Context::Choice, ..) => {
                self.steps.handle(context, action, &*story())
            }
            (_, _, Screen::Workbench) if WorkbenchScreen::takes(context, action) => {
                self.workbench.as_mut()?.handle(context, action, session)
            }
            (_, Action::Open(target), _) => self.open(target, session),
            (_, Action::Reseed, _) => Some(Effect::start(self.reseed(session))),
            (Context::Lesson, ..) => self.course.as_mut()?.handle(action),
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
            _ => Err("no field here takes text"),
        };
        taken
            .err()
            .map(|why| Effect::say(format!("Nothing was pasted: {why}.")))
    }

    pub fn tick(&mut self, session: &Session, now: Instant) -> Option<Effect> {
        if let Screen::Workbench = self.front {
            return self.workbench.as_mut()?.rehearsal_mut()?.tick(now);
        }
        self.steps
            .tick(&*session.walk.story(self.steps.viewpoint.eyes), now)
    }

    fn open(&mut self, target: Target, session: &Session) -> Option<Effect> {
        match (target, &self.front) {
            (Target::Audit, Screen::Audit(_)) | (Target::Capacity, Screen::Capacity(_)) => {
                self.close()
            }
            (Target::Audit, _) => {
                self.steps.drop_prediction();
                let (walk, setting) = (&session.walk, session.walk.setting());
                // A server cannot know whether V was typed, so it always tries that guess.
                let observers = match self.steps.viewpoint.eyes {
                    Eyes::Server(server) => Observers::one(server, setting.rests_on_coefficients()),
                    Eyes::User => Observers::one(0, walk.provenance.is_guessable(setting)),
                };
                return Some(Effect::start(Task::Audit(None, observers)));
            }
            (Target::Capacity, _) => {
                self.front = Screen::Capacity(CapacityScreen::new(session.walk.setting()).into())
            }
            (Target::Workbench, _) => return self.open_workbench(session),
            (Target::Glossary, _) => {
                self.overlay = Some(Overlay::Reference(self.glossary(session)))
            }
            (Target::Help, _) => {
                self.overlay = Some(Overlay::Reference(Reference::help(&self.contexts())))
            }
            (Target::Lessons, _) => self.open_menu(None),
            (Target::Paper, _) => self.open_paper_map(),
            (Target::Finder, _) => {
                let view = self.steps.viewpoint;
                let finder = Finder::new(&*session.walk.story(view.eyes), view.at);
                self.overlay = Some(Overlay::Finder(finder));
            }
            (Target::Gallery, _) => self.overlay = Some(Overlay::Gallery(Gallery::default())),
            (Target::Editor, _) => {
                // The form shows the demand, so it is the user's screen.
                self.steps.viewpoint.look_through(Eyes::User);
                self.overlay = Some(Overlay::Form(editor::form(session)));
            }
            (Target::Save, _) => self.overlay = Some(Overlay::Form(saving::scenario_form())),
            (Target::Export, _) => self.overlay = Some(Overlay::Form(saving::export_form())),
        }
        None
    }

    /// Back to the design in hand, or else to this run's tables.
    fn open_workbench(&mut self, session: &Session) -> Option<Effect> {
        // It shows which table is the user's.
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
        let of_run = Assignment::of_run(session.walk.run.user());
        let why_not = of_run
            .as_ref()
            .err()
            .map(|error| format!("This is a blank design, since {error}."));
        self.show_workbench(of_run.unwrap_or_else(|_| Assignment::blank()))
            .follows_run = true;
        why_not.map(Effect::say)
    }

    /// A puzzle that is in hand keeps its rows. Undo brings back anything else that it held.
    pub fn show_workbench(&mut self, assignment: Assignment) -> &mut WorkbenchScreen {
        self.front = Screen::Workbench;
        match &mut self.workbench {
            Some(bench) => {
                bench.resume_or_open(assignment);
                bench
            }
            none => {
                let bench = none.insert(WorkbenchScreen::new(assignment));
                bench.solved.extend(self.logbook.puzzles());
                bench
            }
        }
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

    pub fn close(&mut self) {
        if self.overlay.take().is_none() {
            self.front = Screen::Steps;
        }
    }

    /// Shows an error beside its field, or else returns it for the foot of the screen.
    pub fn blame(&mut self, error: &Error) -> Option<Message> {
        let Some(Overlay::Form(form)) = &mut self.overlay else {
            return Some(Message::error(error));
        };
        form.blame(error);
        None
    }

    pub fn show_steps(&mut self) {
        (self.overlay, self.front) = (None, Screen::Steps);
    }

    pub fn show_audit(&mut self, audit: Arc<Audit>, names: &Names) {
        match &mut self.front {
            Screen::Audit(screen) => screen.show(audit, names),
            _ => self.front = Screen::Audit(AuditScreen::new(audit, 0, None, names)),
        }
    }

    pub fn show_witness(&mut self, witness: Arc<Witness>) {
        if let Screen::Audit(screen) = &mut self.front {
            screen.witness = Some((witness, 0));
            // The comparison shows the real secrets, so it is the user's screen.
            self.steps.viewpoint.look_through(Eyes::User);
        }
    }

    pub fn open_menu(&mut self, seed: Option<Seed>) {
        self.overlay = Some(Overlay::Menu(Menu::new(&self.logbook, seed, 0)));
    }

    pub fn open_paper_map(&mut self) {
        self.overlay = Some(Overlay::Paper(PaperMap::new(0)));
    }

    pub fn pose(&mut self, puzzle: Puzzle) {
        self.leave_lesson();
        self.overlay = None;
        self.show_workbench(puzzle.into());
    }

    /// The screens that are open already learn what it holds.
    pub fn remember(&mut self, logbook: Logbook) {
        if let Some(bench) = &mut self.workbench {
            bench.solved.extend(logbook.puzzles());
        }
        if let Some(Overlay::Menu(menu)) = &mut self.overlay {
            *menu = Menu::new(&logbook, menu.seed, 0);
        }
        self.logbook = logbook;
    }

    /// A design has just passed: this puzzle, or else the three verdicts.
    pub fn pass(&mut self, puzzle: Option<&str>) -> Vec<Message> {
        let Some(name) = puzzle else {
            return vec![Message::calm(
                "It decodes, and is private if no servers collude. Space steps through it.",
            )];
        };
        let is_page = self.course.as_mut().is_some_and(|course| course.pass(name));
        let praise =
            (!is_page).then(|| Message::calm(format!("You solved the puzzle {}.", quoted(name))));
        let is_built_in = Puzzle::built_in().iter().any(|puzzle| puzzle.name == name);
        let unsaved = is_built_in.then(|| self.logbook.enter(Exercise::Puzzle, name).err());
        praise
            .into_iter()
            .chain(unsaved.flatten().map(Message::alarm))
            .collect()
    }

    pub fn ask_for_lesson_file(&mut self) {
        self.overlay = Some(Overlay::Form(opening::lesson_form()));
    }

    pub fn ask_for_scenario_file(&mut self) {
        self.overlay = Some(Overlay::Form(opening::scenario_form()));
    }

    /// Who is being audited, if that screen is in front.
    pub fn observers(&self) -> Option<Observers> {
        match &self.front {
            Screen::Audit(screen) => Some(screen.observers()),
            _ => None,
        }
    }

    pub fn is_teaching_with(&self, session: &Arc<Session>) -> bool {
        let mut pages = self.course.iter().flat_map(|course| &course.lesson.pages);
        pages.any(|page| Arc::ptr_eq(&page.session, session))
    }

    pub fn begin_lesson(&mut self, lesson: Lesson, page: usize) {
        (self.overlay, self.course) = (None, Some(Course::new(lesson, page)));
    }

    /// Sets the screens as the lesson's page has them, and returns its run.
    pub fn show_page(&mut self) -> Option<Arc<Session>> {
        let page = self.course.as_ref()?.page().clone();
        self.steps.show_page(&page);
        let walk = &page.session.walk;
        let audit = |audit: Arc<Audit>, chosen: usize, witness: Option<Arc<Witness>>| {
            let mut screen = AuditScreen::new(audit, chosen, witness, &walk.labels.names);
            page.safeguard
                .into_iter()
                .for_each(|safeguard| screen.choose(safeguard));
            Screen::Audit(screen)
        };
        let capacity = |tab: CapacityTab| {
            let mut screen = CapacityScreen::new(walk.setting());
            screen.tab = tab;
            Screen::Capacity(screen.into())
        };
        self.front = match page.scene.clone() {
            Scene::Steps | Scene::Sent | Scene::Database | Scene::Picture => Screen::Steps,
            Scene::Audit(shown, chosen) => audit(shown, chosen, None),
            Scene::Witness(shown, chosen, witness) => audit(shown, chosen, Some(witness)),
            Scene::Capacity => capacity(CapacityTab::Chart),
            Scene::CapacityMap => capacity(CapacityTab::Map),
            Scene::Workbench(assignment) => {
                self.show_workbench(Arc::unwrap_or_clone(assignment));
                Screen::Workbench
            }
        };
        Some(page.session.clone())
    }

    pub fn mark_page(&mut self, verdict: &[Message]) {
        self.course
            .iter_mut()
            .for_each(|course| course.mark(verdict));
    }

    pub fn leave_lesson(&mut self) -> Option<Lesson> {
        self.steps.asking = None;
        self.course.take().map(|course| course.lesson)
    }

    /// Offers the next lesson, or goes back to the map of the paper.
    pub fn finish_lesson(&mut self) -> Vec<Message> {
        let Some(lesson) = self.leave_lesson() else {
            return Vec::new();
        };
        let (next, unsaved) = match lesson.origin {
            LessonOrigin::Paper(place) => {
                self.overlay = Some(Overlay::Paper(PaperMap::new(place)));
                return Vec::new();
            }
            LessonOrigin::Catalogue(place) => (
                place + 1,
                self.logbook.enter(Exercise::Lesson, &lesson.name).err(),
            ),
            LessonOrigin::File => (0, None),
        };
        self.overlay = Some(Overlay::Menu(Menu::new(&self.logbook, None, next)));
        let praise = format!(
            "Lesson finished: {}. Choose another, or press Esc to explore.",
            lesson.title
        );
        [Message::calm(praise)]
            .into_iter()
            .chain(unsaved.map(Message::alarm))
            .collect()
    }

    pub fn status(&self, session: &Session, theme: Theme, width: u16) -> Line<'static> {
        if let Some(bench) = self.bench() {
            return workbench::status(bench, theme, width);
        }
        let place = match &self.front {
            Screen::Steps | Screen::Workbench => self.steps.place(&session.walk.timeline),
            Screen::Audit(_) => "audit".into(),
            Screen::Capacity(_) => "capacity".into(),
        };
        status::line(session, self.steps.viewpoint.eyes, &place, theme, width)
    }

    pub fn draw(
        &self,
        frame: &mut Frame,
        body: Rect,
        session: &Session,
        theme: Theme,
        hotspots: &Hotspots,
    ) {
        let (course, steps, eyes) = (self.course.as_ref(), &self.steps, self.steps.viewpoint.eyes);
        let room = (body.width, body.height * 2 / 3);
        let page = course
            .map(|course| course.lines(session, steps.asking.as_ref(), theme, room, hotspots));
        let page = page.unwrap_or_default();
        let [area, panel] = split_foot(body, height(&page));
        match &self.front {
            Screen::Steps if course.is_some_and(|course| course.shows_picture(steps, session)) => {
                stage::picture(
                    frame,
                    area,
                    &*session.walk.story(eyes),
                    steps.viewpoint.at,
                    theme,
                    hotspots,
                )
            }
            Screen::Audit(screen) if self.hides_posterior() => stage::clues(
                frame,
                area,
                (&screen.audit, screen.giveaway()),
                &session.walk.labels.names,
                theme,
                hotspots,
            ),
            Screen::Steps => {
                let lesson_step = course.map(|course| course.page().at);
                steps::draw(
                    frame,
                    area,
                    steps,
                    &*session.walk.story(eyes),
                    lesson_step,
                    theme,
                    hotspots,
                )
            }
            Screen::Workbench => self
                .workbench
                .iter()
                .for_each(|bench| workbench::draw(frame, area, bench, theme, hotspots)),
            Screen::Audit(screen) => audit::draw(
                frame,
                area,
                screen,
                &Backdrop::of(&session.walk, eyes),
                theme,
                hotspots,
            ),
            Screen::Capacity(screen) => capacity::draw(frame, area, screen, theme, hotspots),
        }
        put(frame, panel, page);
        if let Some(overlay) = &self.overlay {
            overlay.draw(frame, body, theme, hotspots);
        }
    }
}
