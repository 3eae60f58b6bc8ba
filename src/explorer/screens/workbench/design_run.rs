//! One table of a design, run for real and stepped through in the four panes.

use std::time::Instant;

use crate::engine::error::Result;
use crate::engine::judge::design::Design;
use crate::engine::protocol::random::Seed;
use crate::engine::runs::design_run::run_design;
use crate::explorer::action::Action;
use crate::explorer::effect::Effect;
use crate::explorer::keymap::Context;
use crate::explorer::screens::steps::{OpenQuestion, StepsScreen};
use crate::story::{Labels, Story, Walkthrough};

pub struct DesignRun {
    pub walk: Walkthrough,
    pub steps: StepsScreen,
}

fn walk(design: &Design, table: usize) -> Result<Walkthrough> {
    let run = run_design(design, table, Seed::fresh())?;
    Ok(Walkthrough::new(run.transcript, Labels::default(), None))
}

impl DesignRun {
    pub fn new(design: &Design, table: usize) -> Result<Self> {
        Ok(Self {
            walk: walk(design, table)?,
            steps: StepsScreen::default(),
        })
    }

    /// Runs the table again with a new database and a new disguise, staying at the same step.
    pub fn redraw(&mut self, design: &Design, table: usize) -> Result<()> {
        self.walk = walk(design, table)?;
        self.steps
            .restart(&self.walk, self.steps.viewpoint.position());
        Ok(())
    }

    pub fn story(&self) -> Box<dyn Story + '_> {
        self.walk.story(self.steps.viewpoint.eyes)
    }

    /// The active key contexts of the run, from the innermost out.
    pub fn contexts(&self) -> Vec<Context> {
        let question = self.steps.asking.as_ref().map(OpenQuestion::context);
        let inner = question.into_iter().chain(self.steps.contexts());
        inner.chain([Context::DesignRun]).collect()
    }

    /// Whether the steps screen handles this action, and not the workbench. Esc leaves a question,
    /// a selection or a zoom before it leaves the run.
    pub fn takes(&self, context: Context, action: Action) -> bool {
        match (context, action) {
            (Context::Steps, Action::Cancel) => self.steps.viewpoint.zoom.is_some(),
            _ => context != Context::DesignRun,
        }
    }

    pub fn handle(&mut self, context: Context, action: Action) -> Option<Effect> {
        let story = self.walk.story(self.steps.viewpoint.eyes);
        self.steps.handle(context, action, &*story)
    }

    pub fn tick(&mut self, now: Instant) -> Option<Effect> {
        let story = self.walk.story(self.steps.viewpoint.eyes);
        self.steps.tick(&*story, now)
    }
}
