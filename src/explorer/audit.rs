//! The audit screen: its switches, its candidates and their witnesses.

use std::sync::Arc;

use crossterm::event::{KeyCode, KeyEvent};

use super::action::Action;
use super::app::{App, Screen};
use crate::privacy::{Audit, Observation, Witness};
use crate::protocol::exchange::safeguard::Safeguard;
use crate::scenario::{Changes, Scenario, Session};
use crate::story::{Comparison, Eyes};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    Safeguard(Safeguard),
    KnowsCoefficients,
    Server(usize),
}

#[derive(Clone)]
pub struct Observers {
    servers: Vec<usize>,
    knows_coefficients: bool,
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
        let observation = &self.audit.observation;
        Observers {
            servers: observation.servers().to_vec(),
            knows_coefficients: observation.knows_coefficients(),
        }
    }
}

impl App {
    pub(super) fn open_audit(&mut self) {
        let server = if let Eyes::Server(server) = self.viewpoint.eyes {
            server
        } else {
            0
        };
        self.drop_prediction();
        self.reaudit(
            None,
            Observers {
                servers: vec![server],
                knows_coefficients: false,
            },
        );
    }

    /// Audits the current run, or first runs another scenario.
    pub(super) fn reaudit(&mut self, scenario: Option<Scenario>, observers: Observers) {
        let current = self.session.clone();
        self.spawn(
            move |progress| {
                let rerun = scenario
                    .map(|scenario| Session::new(scenario, current.table.clone(), progress))
                    .transpose()?;
                let user = rerun.as_ref().unwrap_or(&current).walk.run.user();
                let audit =
                    Observation::new(user, &observers.servers, observers.knows_coefficients)?
                        .audit(progress)?;
                Ok((rerun, Arc::new(audit)))
            },
            |app, (rerun, audit)| {
                if let Some(session) = rerun {
                    app.replace_session(Arc::new(session), app.viewpoint.at);
                }
                let (chosen, switch) = if let Screen::Audit(old) = &app.screen {
                    (old.chosen, old.switch)
                } else {
                    (0, 0)
                };
                // In a long list, the chosen one must not hide that a few others are all that remain.
                let remaining = audit
                    .candidates
                    .iter()
                    .position(|candidate| candidate.verdict.is_ok());
                let chosen = remaining
                    .filter(|_| {
                        audit.candidates.len() > 8 && audit.candidates[chosen].verdict.is_err()
                    })
                    .unwrap_or(chosen);
                app.screen = Screen::Audit(AuditScreen {
                    audit,
                    chosen,
                    switch,
                    witness: None,
                });
            },
        );
    }

    pub(super) fn audit(&mut self, action: Action, key: KeyEvent) {
        let Screen::Audit(screen) = &mut self.screen else {
            return;
        };
        let (walk, switches) = (&self.session.walk, screen.switches());
        match (action, &mut screen.witness, key.code) {
            (Action::Move(motion), Some((witness, first)), _) => {
                *first = motion.apply(
                    *first,
                    Comparison::new(walk.run.user(), witness, &walk.labels.names).count(),
                );
            }
            (_, witness @ Some(_), _) => *witness = None,
            (Action::Move(motion), ..) if motion.is_sideways() => {
                screen.switch = motion.apply(screen.switch, switches.len())
            }
            (Action::Move(motion), ..) => {
                screen.chosen = motion.apply(screen.chosen, screen.audit.candidates.len())
            }
            (Action::Toggle, ..) => {
                let switch = switches[screen.switch];
                self.flip(switch);
            }
            (Action::Type, _, KeyCode::Char(digit)) => {
                self.flip(Switch::Server(digit as usize - '1' as usize))
            }
            (Action::Confirm, ..) => {
                let (audit, chosen) = (screen.audit.clone(), screen.chosen);
                self.spawn(
                    move |progress| {
                        audit
                            .observation
                            .witness(&audit.candidates[chosen].support, progress)
                    },
                    |app, witness| {
                        match (&mut app.screen, witness) {
                            (Screen::Audit(screen), Ok(witness)) => {
                                // The comparison shows the real secrets, so it is the user's screen.
                                screen.witness = Some((Arc::new(witness), 0));
                                app.viewpoint.look_through(Eyes::User);
                            }
                            _ => app.messages.push(
                                "No secrets give this view for that W; the evidence is above."
                                    .into(),
                            ),
                        }
                    },
                );
            }
            _ => self.screen = Screen::Steps,
        }
    }

    fn flip(&mut self, switch: Switch) {
        let Screen::Audit(screen) = &self.screen else {
            return;
        };
        let (mut observers, mut scenario) = (screen.observers(), None);
        match switch {
            Switch::KnowsCoefficients => observers.knows_coefficients ^= true,
            Switch::Server(server) if observers.servers == [server] => {
                return self
                    .messages
                    .push("Someone must observe; add another server first.".into());
            }
            Switch::Server(server) if screen.is_on(switch) => {
                observers.servers.retain(|&other| other != server)
            }
            Switch::Server(server) => observers.servers.push(server),
            Switch::Safeguard(safeguard) => {
                let without = Some(&self.session.scenario.without ^ &[safeguard].into());
                scenario = Some(self.session.scenario.changed(Changes {
                    without,
                    ..Changes::default()
                }));
            }
        }
        self.reaudit(scenario, observers);
    }
}
