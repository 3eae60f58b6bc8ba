//! Which screens are open, and which is in front.

use std::sync::Arc;

use super::audit::AuditScreen;
use super::capacity::CapacityScreen;
use super::lesson::ActiveLesson;
use super::overlay::Overlay;
use super::steps::StepsScreen;
use super::workbench::{WorkbenchScreen, dialogs};
use crate::design::task::DesignTask;
use crate::engine::audit::Audit;
use crate::engine::audit::witness::Witness;
use crate::engine::error::Error;
use crate::engine::protocol::problem::database::Names;
use crate::explorer::effect::{DesignCommand, Effect};
use crate::explorer::message::Message;
use crate::lesson::finished::CourseProgress;
use crate::scenario::Observers;
use crate::story::Eyes;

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
    /// The steps screen, which keeps its place while another screen is in front.
    pub steps: StepsScreen,
    pub front: Screen,
    /// The workbench, once opened. It keeps its design while another screen is in front.
    pub workbench: Option<WorkbenchScreen>,
    pub course: Option<ActiveLesson>,
    pub(super) overlay: Option<Overlay>,
    pub course_progress: CourseProgress,
}

impl Screens {
    /// The workbench, if it is in front.
    pub(super) fn bench(&self) -> Option<&WorkbenchScreen> {
        self.workbench
            .as_ref()
            .filter(|_| matches!(self.front, Screen::Workbench))
    }

    /// The steps screen in use: that of a design being stepped through, or else the run's.
    pub fn stepper(&self) -> &StepsScreen {
        let design_run = self.bench().and_then(WorkbenchScreen::design_run);
        design_run.map_or(&self.steps, |design_run| &design_run.steps)
    }

    pub fn stepper_mut(&mut self) -> &mut StepsScreen {
        let design_run = self
            .workbench
            .as_mut()
            .and_then(WorkbenchScreen::design_run_mut);
        let design_run = design_run.filter(|_| matches!(self.front, Screen::Workbench));
        design_run.map_or(&mut self.steps, |design_run| &mut design_run.steps)
    }

    /// Brings the workbench to the front with `task`.
    pub fn show_workbench(&mut self, task: DesignTask) -> &mut WorkbenchScreen {
        self.front = Screen::Workbench;
        match &mut self.workbench {
            Some(bench) => {
                bench.open(task);
                bench
            }
            none => none.insert(WorkbenchScreen::new(task)),
        }
    }

    /// Opens a task chosen from a menu. From another screen, that ends a lesson.
    pub fn design(&mut self, task: DesignTask) {
        self.overlay = None;
        if self.bench().is_none() {
            self.course = None;
            self.steps.leave_lesson();
        }
        self.show_workbench(task);
    }

    /// Runs the command of one of the workbench's forms. On an error the form stays open.
    pub fn edit_design(&mut self, command: DesignCommand) -> Option<Effect> {
        let bench = self.workbench.as_mut()?;
        match dialogs::run_command(command, bench) {
            Ok(effect) => {
                self.overlay = None;
                bench.conclude(Ok(effect))
            }
            Err(error) => Some(Effect::Say(self.show_error(&error).into_iter().collect())),
        }
    }

    /// Whether a design has unsaved changes. If so, the workbench turns to it.
    pub fn find_unsaved_design(&mut self) -> bool {
        self.workbench
            .as_mut()
            .is_some_and(WorkbenchScreen::show_unsaved)
    }

    /// Brings the workbench to the front in browsing mode, where `w` saves the design.
    pub fn show_design(&mut self) {
        (self.overlay, self.front, self.steps.asking) = (None, Screen::Workbench, None);
        self.workbench
            .iter_mut()
            .for_each(WorkbenchScreen::browse_again);
    }

    pub fn close(&mut self) {
        if self.overlay.take().is_none() {
            self.front = Screen::Steps;
        }
    }

    /// Shows an error beside its field, or else returns it for the foot of the screen.
    pub fn show_error(&mut self, error: &Error) -> Option<Message> {
        let Some(Overlay::Form(form)) = &mut self.overlay else {
            return Some(Message::error(error));
        };
        form.show_error(error);
        None
    }

    pub fn show_steps(&mut self) {
        (self.overlay, self.front) = (None, Screen::Steps);
    }

    pub fn show_audit(&mut self, audit: Arc<Audit>, names: &Names) {
        match &mut self.front {
            Screen::Audit(screen) => screen.show(audit, names),
            _ => self.front = Screen::Audit(AuditScreen::opened(audit, names)),
        }
    }

    pub fn show_witness(&mut self, witness: Arc<Witness>) {
        if let Screen::Audit(screen) = &mut self.front {
            screen.witness = Some((witness, 0));
            // The comparison shows the real secrets, so it is the user's screen.
            self.steps.viewpoint.look_through(Eyes::User);
        }
    }

    /// The observers being audited, if the audit screen is in front.
    pub fn observers(&self) -> Option<Observers> {
        match &self.front {
            Screen::Audit(screen) => Some(screen.observers()),
            _ => None,
        }
    }
}
