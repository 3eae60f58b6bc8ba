//! The audit screen: its switches, its candidates and their witnesses.

use std::sync::Arc;

use crate::explorer::action::Action;
use crate::explorer::effect::Effect;
use crate::explorer::keymap::Context;
use crate::explorer::task::Task;
use crate::privacy::{Audit, Witness};
use crate::protocol::exchange::safeguard::Safeguard;
use crate::scenario::{Changes, Observers, Session};
use crate::story::Comparison;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    Safeguard(Safeguard),
    KnowsCoefficients,
    Server(usize),
}

pub struct AuditScreen {
    pub audit: Arc<Audit>,
    pub chosen: usize,
    /// The place of the chosen switch.
    pub switch: usize,
    /// With the first line on screen.
    pub witness: Option<(Arc<Witness>, usize)>,
}

impl AuditScreen {
    pub fn new(audit: Arc<Audit>, chosen: usize, witness: Option<Arc<Witness>>) -> Self {
        Self {
            audit,
            chosen,
            switch: 0,
            witness: witness.map(|witness| (witness, 0)),
        }
    }

    /// Only the safeguards that this scheme has are offered.
    pub fn switches(&self) -> Vec<Switch> {
        let setting = self.audit.observation.setting();
        let safeguards = setting.safeguards().into_iter().map(Switch::Safeguard);
        safeguards
            .chain([Switch::KnowsCoefficients])
            .chain((0..setting.shape.servers()).map(Switch::Server))
            .collect()
    }

    pub fn is_on(&self, switch: Switch) -> bool {
        let observation = &self.audit.observation;
        match switch {
            Switch::Safeguard(safeguard) => !observation.setting().lacks(safeguard),
            Switch::KnowsCoefficients => observation.knows_coefficients(),
            Switch::Server(server) => observation.servers().contains(&server),
        }
    }

    pub fn observers(&self) -> Observers {
        Observers::of(&self.audit)
    }

    pub fn context(&self) -> Context {
        match self.witness {
            Some(_) => Context::Witness,
            None => Context::Audit,
        }
    }

    /// Takes a new audit, and keeps the chosen switch and candidate.
    pub fn show(&mut self, audit: Arc<Audit>) {
        // In a long list, the chosen one must not hide that a few others are all that remain.
        let candidates = &audit.candidates;
        if candidates.len() > 8 && candidates[self.chosen].verdict.is_err() {
            let remaining = candidates.iter().position(|it| it.verdict.is_ok());
            self.chosen = remaining.unwrap_or(self.chosen);
        }
        (self.audit, self.witness) = (audit, None);
    }

    pub fn handle(&mut self, action: Action, session: &Session) -> Option<Effect> {
        let (walk, switches) = (&session.walk, self.switches());
        match (action, &mut self.witness) {
            (Action::Move(motion), Some((witness, first))) => {
                let comparison = Comparison::new(walk.run.user(), witness, &walk.labels.names);
                *first = motion.apply(*first, comparison.count());
            }
            (_, Some(_)) => self.witness = None,
            (Action::Move(motion), _) if motion.is_sideways() => {
                self.switch = motion.apply(self.switch, switches.len())
            }
            (Action::Move(motion), _) => {
                self.chosen = motion.apply(self.chosen, self.audit.candidates.len())
            }
            (Action::Toggle, _) => return Some(self.flip(switches[self.switch], session)),
            (Action::Pick(server), _) => return Some(self.flip(Switch::Server(server), session)),
            (Action::Confirm, _) => {
                return Some(Effect::start(Task::Witness(
                    self.audit.clone(),
                    self.chosen,
                )));
            }
            (Action::Cancel, _) => return Some(Effect::Close),
            _ => {}
        }
        None
    }

    fn flip(&self, switch: Switch, session: &Session) -> Effect {
        let (mut observers, mut scenario) = (self.observers(), None);
        match switch {
            Switch::KnowsCoefficients => observers.knows_coefficients ^= true,
            Switch::Server(server) if observers.servers == [server] => {
                return Effect::say("Someone must observe; add another server first.");
            }
            Switch::Server(server) if self.is_on(switch) => {
                observers.servers.retain(|&other| other != server)
            }
            Switch::Server(server) => observers.servers.push(server),
            Switch::Safeguard(safeguard) => {
                let without = Some(&session.scenario.without ^ &[safeguard].into());
                scenario = Some(session.scenario.changed(Changes {
                    without,
                    ..Changes::default()
                }));
            }
        }
        Effect::start(Task::Audit(scenario, observers))
    }
}
