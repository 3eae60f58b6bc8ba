//! The audit screen: its switches, its candidates and their witnesses.

use std::sync::Arc;

use super::members::MemberView;
use crate::engine::audit::Audit;
use crate::engine::audit::small::Guess;
use crate::engine::audit::witness::Witness;
use crate::engine::protocol::contract::evidence::Cause;
use crate::engine::protocol::exchange::promise::Privacy;
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::problem::database::Names;
use crate::engine::wording::sentence;
use crate::explorer::action::Action;
use crate::explorer::effect::Effect;
use crate::explorer::keymap::Context;
use crate::explorer::task::Task;
use crate::scenario::{Changes, Observers, Session};
use crate::story::Comparison;
use crate::story::audit::members::ONLY_SAMPLED;
use crate::story::audit::{pooled_pictures, safeguard_pictures};
use crate::story::pictures::grid::Grid;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    Safeguard(Safeguard),
    KnowsCoefficients,
    ExpectsSmall,
    TwoRuns,
    Server(usize),
}

pub struct AuditScreen {
    pub audit: Arc<Audit>,
    pub chosen: usize,
    /// The index of the chosen switch in [`Self::switches`].
    pub switch: usize,
    /// The pictures to draw. The first shows what gives W away, or what would if the chosen
    /// safeguard were off. The rest do the same for the other switches.
    pub pictures: Vec<Grid>,
    /// A picture for each switch that has one.
    gallery: Vec<(Switch, Grid)>,
    /// The witness being shown, if any, and the index of its first line on screen.
    pub witness: Option<(Arc<Witness>, usize)>,
    /// Each message's chance, if that is shown in place of the bars and the pictures.
    pub members: Option<Box<MemberView>>,
    /// The message that is taken as known to be in W. It is kept while the bars show.
    known_member: Option<usize>,
}

impl AuditScreen {
    pub fn new(
        audit: Arc<Audit>,
        chosen: usize,
        witness: Option<Arc<Witness>>,
        names: &Names,
    ) -> Self {
        let mut screen = Self {
            audit,
            chosen,
            switch: 0,
            pictures: Vec::new(),
            gallery: Vec::new(),
            witness: witness.map(|witness| (witness, 0)),
            members: None,
            known_member: None,
        };
        screen.switch = screen.culprit().unwrap_or(0);
        screen.keep_in_sight();
        screen.paint(names);
        screen
    }

    /// The screen as it opens: by set, or by message if that is all that the scheme hides.
    pub fn opened(audit: Arc<Audit>, names: &Names) -> Self {
        let mut screen = Self::new(audit, 0, None, names);
        match screen.audit.observation.setting().privacy() {
            Privacy::Joint => {}
            Privacy::Individual => screen.show_members(None),
        }
        screen
    }

    pub fn choose(&mut self, safeguard: Safeguard) {
        let switch = Switch::Safeguard(safeguard);
        let place = self.switches().iter().position(|&it| it == switch);
        self.switch = place.unwrap_or(self.switch);
        self.arrange();
    }

    /// The picture that gives W away, or `None` if the observers go by the V that each W needs.
    pub fn giveaway(&self) -> Option<&Grid> {
        let goes_by_coefficients =
            self.audit.if_small.is_some() || self.audit.observation.knows_coefficients();
        self.pictures.first().filter(|_| !goes_by_coefficients)
    }

    /// The index of a switch that lets W leak: the chosen one if it does, or else the first.
    pub fn culprit(&self) -> Option<usize> {
        let (causes, switches) = (self.audit.causes(), self.switches());
        let leaks = |&place: &usize| {
            causes.contains(&match switches[place] {
                Switch::Safeguard(safeguard) => Cause::Missing(safeguard),
                Switch::KnowsCoefficients | Switch::ExpectsSmall => Cause::KnownCoefficients,
                Switch::TwoRuns => Cause::AskedAgain,
                Switch::Server(_) => Cause::Collusion,
            })
        };
        [self.switch]
            .into_iter()
            .chain(0..switches.len())
            .find(leaks)
    }

    /// The switch that the picture and its caption are about.
    pub fn subject(&self) -> Switch {
        self.switches()[self.culprit().unwrap_or(self.switch)]
    }

    fn paint(&mut self, names: &Names) {
        let observation = &self.audit.observation;
        let safeguards =
            safeguard_pictures::safeguards(observation.setting(), Some(&self.audit), names)
                .into_iter();
        let repeated = pooled_pictures::repeated(observation, names);
        let collusion = pooled_pictures::collusion(observation, names);
        self.gallery = safeguards
            .map(|(safeguard, grid)| (Switch::Safeguard(safeguard), grid))
            .chain(repeated.map(|grid| (Switch::TwoRuns, grid)))
            .chain(collusion.map(|grid| (Switch::Server(0), grid)))
            .collect();
        self.arrange();
    }

    fn arrange(&mut self) {
        let is_subject = |switch: Switch| match (switch, self.subject()) {
            (Switch::Server(_), Switch::Server(_)) => true,
            (switch, subject) => switch == subject,
        };
        let (own, others): (Vec<_>, Vec<_>) = self.gallery.iter().partition(|it| is_subject(it.0));
        // A leak with no picture of its own is no fault of a safeguard, so none is drawn beside it.
        let is_unexplained = !self.audit.is_level() && (own.is_empty() || self.culprit().is_none());
        let shown = own.into_iter().chain(others).filter(|_| !is_unexplained);
        self.pictures = shown.map(|(_, grid)| grid.clone()).collect();
    }

    /// The switches in screen order. Only the safeguards that this scheme has are included.
    pub fn switches(&self) -> Vec<Switch> {
        let setting = self.audit.observation.setting();
        let safeguards = setting.safeguards().into_iter().map(Switch::Safeguard);
        safeguards
            .chain([
                Switch::KnowsCoefficients,
                Switch::ExpectsSmall,
                Switch::TwoRuns,
            ])
            .chain((0..setting.shape.servers()).map(Switch::Server))
            .collect()
    }

    pub fn is_on(&self, switch: Switch) -> bool {
        let observation = &self.audit.observation;
        match switch {
            Switch::Safeguard(safeguard) => !observation.setting().lacks(safeguard),
            Switch::KnowsCoefficients => observation.knows_coefficients(),
            Switch::ExpectsSmall => self.audit.if_small.is_some(),
            Switch::TwoRuns => observation.run_count() > 1,
            Switch::Server(server) => observation.servers().contains(&server),
        }
    }

    pub fn observers(&self) -> Observers {
        Observers::of(&self.audit)
    }

    /// This screen's active key contexts, from the innermost out.
    pub fn contexts(&self) -> &'static [Context] {
        match (&self.witness, &self.members) {
            (Some(_), _) => &[Context::Witness],
            (None, Some(_)) => &[Context::Members, Context::Audit],
            (None, None) => &[Context::Audit],
        }
    }

    /// Shows each message's chance, with this message known to be in W, if any.
    pub fn show_members(&mut self, known: Option<usize>) {
        self.known_member = known;
        let chosen = self.members.as_ref().map(|view| view.chosen);
        self.members =
            MemberView::new(&self.audit, chosen.or(known).unwrap_or(0), known).map(Box::new);
    }

    /// Handles an action that only looks through the audit, and so needs no user.
    pub fn browse(&mut self, action: Action) -> Option<Effect> {
        let candidates = self.audit.candidates.len();
        match (action, &mut self.members) {
            (Action::Select(_), Some(_)) => self.members = None,
            (Action::Select(_), None) if self.audit.is_sample() => {
                return Some(Effect::say(sentence(ONLY_SAMPLED)));
            }
            (Action::Select(_), None) => self.show_members(self.known_member),
            (Action::Move(motion), Some(view)) => {
                view.chosen = motion.apply(view.chosen, view.chances.members.len())
            }
            (Action::Move(motion), None) => self.chosen = motion.apply(self.chosen, candidates),
            (Action::Consider(message), Some(view)) if message != view.chosen => {
                view.chosen = message.min(view.chances.members.len() - 1)
            }
            (Action::Confirm | Action::Consider(_), Some(view)) => {
                let known = Some(view.chosen).filter(|&chosen| view.chances.known != Some(chosen));
                self.show_members(known);
            }
            (Action::Consider(place), None) => self.chosen = place.min(candidates - 1),
            _ => {}
        }
        None
    }

    /// Shows a new audit, keeping the chosen switch and, where it can, the chosen candidate.
    pub fn show(&mut self, audit: Arc<Audit>, names: &Names) {
        (self.audit, self.witness) = (audit, None);
        let messages = self.audit.observation.setting().shape.messages();
        self.known_member = self.known_member.filter(|&member| member < messages);
        if self.members.is_some() {
            self.show_members(self.known_member);
        }
        self.keep_in_sight();
        self.paint(names);
    }

    /// Keeps the chosen candidate in range. In a long list it moves the choice to a favoured or
    /// surviving candidate, so that the few that stand out are on screen.
    fn keep_in_sight(&mut self) {
        let (candidates, if_small) = (&self.audit.candidates, &self.audit.if_small);
        self.chosen = self.chosen.min(candidates.len() - 1);
        if candidates.len() > 4 && self.witness.is_none() {
            let remaining = candidates
                .iter()
                .position(|it| it.verdict.is_ok())
                .filter(|_| candidates[self.chosen].verdict.is_err());
            let favourite = if_small.as_ref().and_then(Guess::favourite);
            self.chosen = favourite.or(remaining).unwrap_or(self.chosen);
        }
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
                self.switch = motion.apply(self.switch, switches.len());
                self.arrange();
            }
            (Action::Toggle, _) => return Some(self.flip(switches[self.switch], session)),
            (Action::Pick(server), _) => return Some(self.flip(Switch::Server(server), session)),
            (Action::Flip(place), _) => {
                let switch = *switches.get(place)?;
                self.switch = place;
                return Some(self.flip(switch, session));
            }
            (Action::Consider(place), _) if place != self.chosen => return self.browse(action),
            (Action::Confirm | Action::Consider(_), _) if self.members.is_none() => {
                return Some(Effect::start(Task::Witness(
                    self.audit.clone(),
                    self.chosen,
                )));
            }
            (Action::Cancel, _) => return Some(Effect::Close),
            _ => return self.browse(action),
        }
        None
    }

    fn flip(&self, switch: Switch, session: &Session) -> Effect {
        let (mut observers, mut scenario) = (self.observers(), None);
        match switch {
            Switch::KnowsCoefficients => observers.knows_coefficients ^= true,
            Switch::ExpectsSmall => observers.expects_small ^= true,
            Switch::TwoRuns => observers.runs = if observers.runs > 1 { 1 } else { 2 },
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
