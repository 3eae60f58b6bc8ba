//! All that a server's screen shows.

use std::sync::Arc;
use std::time::Instant;

use super::inbox::{Arrival, Inbox};
use crate::error::Result;
use crate::explorer::action::{Action, Motion};
use crate::explorer::effect::Effect;
use crate::explorer::keymap::Context;
use crate::explorer::screens::audit::AuditScreen;
use crate::explorer::screens::reference::Reference;
use crate::explorer::screens::steps::StepsScreen;
use crate::network::served_database::Holding;
use crate::packed::server_query::Delivery;
use crate::protocol::problem::names::Names;
use crate::story::server::received::{PlainListing, Reception, Stock};
use crate::story::{Eyes, glossary};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Front {
    /// The address, the database and the list of queries.
    Home,
    Query,
    Audit,
}

pub struct Opened {
    pub arrival: Arc<Arrival>,
    /// `None` for a plain query.
    pub reception: Option<Reception>,
    pub steps: StepsScreen,
    /// The first line of a plain query that shows.
    pub first: usize,
}

impl Opened {
    pub fn listing<'a>(&'a self, names: &'a Names) -> PlainListing<'a> {
        let served = &self.arrival.served;
        PlainListing {
            query: served.asked.query(),
            opening: &served.opening,
            names,
        }
    }
}

pub struct StationScene {
    pub address: String,
    pub holding: Arc<Holding>,
    pub names: Names,
    pub inbox: Inbox,
    pub front: Front,
    pub opened: Option<Opened>,
    /// The query that any other is audited with.
    pub marked: Option<Arc<Arrival>>,
    /// `None` while it is being worked out.
    pub audit: Option<Result<AuditScreen>>,
    /// The audit's claim, and its caveats.
    pub remarks: (String, Vec<String>),
    /// Whether another query shares something with the open one.
    pub has_overlap: bool,
    pub help: Option<Reference>,
}

pub fn stock<'a>(holding: &'a Holding, names: &'a Names) -> Stock<'a> {
    Stock {
        database: &holding.database,
        names,
        limbs: holding.info.table.as_ref().map(|table| table.limbs),
    }
}

impl StationScene {
    pub fn new(address: String, holding: Arc<Holding>) -> Self {
        Self {
            names: holding.info.names(),
            address,
            holding,
            inbox: Inbox::default(),
            front: Front::Home,
            opened: None,
            marked: None,
            audit: None,
            remarks: Default::default(),
            has_overlap: false,
            help: None,
        }
    }

    /// From the innermost out.
    pub fn contexts(&self) -> Vec<Context> {
        let mut contexts = vec![Context::Always];
        if self.help.is_some() {
            return vec![Context::Always, Context::Reference];
        }
        match (self.front, &self.opened) {
            (Front::Home, _) | (_, None) => contexts.extend([Context::Inbox, Context::Station]),
            (Front::Audit, _) => {
                contexts.extend([Context::Findings, Context::Audit, Context::Station])
            }
            (
                _,
                Some(Opened {
                    reception: None, ..
                }),
            ) => contexts.extend([Context::Listing, Context::Station]),
            (_, Some(Opened { steps, .. })) => {
                contexts.extend(steps.asking.as_ref().map(|_| Context::Question));
                contexts.extend(steps.contexts().filter(|it| *it != Context::Steps));
                contexts.extend([Context::Received, Context::Steps, Context::Station]);
            }
        }
        contexts
    }

    /// That of the open query, or 0.
    pub fn number(&self) -> usize {
        self.opened.as_ref().map_or(0, |it| it.arrival.number)
    }

    /// The number of the query that a motion in the list leads to.
    pub fn moved(&self, motion: Motion) -> usize {
        let (oldest, kept) = (self.inbox.queries.front(), self.inbox.queries.len());
        let oldest = oldest.map_or(0, |it| it.number);
        oldest + motion.apply(self.number().saturating_sub(oldest), kept)
    }

    pub fn open(&mut self, number: usize) {
        let Some(arrival) = self.inbox.find(number).cloned() else {
            return;
        };
        let (delivery, mut steps) = (arrival.served.asked.delivery(), StepsScreen::default());
        let reception = delivery.map(|it| {
            Reception::new(
                it.clone(),
                arrival.served.opening.clone(),
                self.holding.info.length,
            )
        });
        if let Some((delivery, reception)) = delivery.zip(reception.as_ref()) {
            steps.viewpoint.eyes = Eyes::Server(delivery.server);
            steps.viewpoint.at = reception.answered();
            steps.preface = Some(reception.overview());
        } else if self.front == Front::Audit {
            self.front = Front::Query;
        }
        self.opened = Some(Opened {
            arrival,
            reception,
            steps,
            first: 0,
        });
    }

    pub fn show_query(&mut self) {
        if self.opened.is_some() {
            self.front = Front::Query;
        }
    }

    /// Whether a new query would take something from under the owner's hands.
    pub fn is_engaged(&self) -> bool {
        let is_busy = |it: &Opened| it.steps.asking.is_some() || it.steps.playback.due.is_some();
        self.opened.as_ref().is_some_and(is_busy)
    }

    /// The marked query, if it is not the open one.
    pub fn partner(&self) -> Option<&Arrival> {
        self.marked
            .as_deref()
            .filter(|it| it.number != self.number())
    }

    /// The open query and the marked one, which are audited together, then the earlier ones. Plain
    /// queries are left out, and with a plain one open, all are.
    pub fn audited(&self) -> Vec<(usize, Delivery)> {
        let numbered = |it: &Arrival| Some((it.number, it.served.asked.delivery()?.clone()));
        let Some(open) = self.opened.as_ref().and_then(|it| numbered(&it.arrival)) else {
            return Vec::new();
        };
        let marked = self.partner().map(|it| it.number);
        let earlier = self.inbox.queries.iter().rev().map(Arc::as_ref);
        let earlier = earlier.filter(|it| it.number < self.number() && Some(it.number) != marked);
        let others = self
            .partner()
            .into_iter()
            .chain(earlier)
            .filter_map(numbered);
        [open].into_iter().chain(others).collect()
    }

    /// Of the open query, unless it is a plain one.
    pub fn glossary(&self) -> Option<Reference> {
        let opened = self.opened.as_ref()?;
        let definitions = glossary(
            &*opened
                .reception
                .as_ref()?
                .story(stock(&self.holding, &self.names)),
            opened.steps.viewpoint.at,
        );
        Some(Reference::glossary(
            definitions
                .iter()
                .map(|it| [it.symbol, it.meaning, &it.value]),
        ))
    }

    /// What is meant for the open query or its audit.
    pub fn handle(&mut self, context: Context, action: Action) -> Option<Effect> {
        let opened = self.opened.as_mut()?;
        let is_bare = opened.steps.viewpoint.zoom.is_none() && !opened.steps.viewpoint.overview;
        match (context, action, &mut self.audit) {
            (Context::Audit, Action::Cancel, _) => self.front = Front::Query,
            (Context::Audit, Action::Move(motion), Some(Ok(screen))) => {
                screen.chosen = motion.apply(screen.chosen, screen.audit.candidates.len())
            }
            (Context::Audit, Action::Consider(place), Some(Ok(screen))) => {
                screen.chosen = place.min(screen.audit.candidates.len() - 1)
            }
            (Context::Audit, ..) => {}
            (Context::Listing | Context::Received, Action::Cancel, _) if is_bare => {
                self.front = Front::Home
            }
            (Context::Listing, Action::Move(motion), _) => {
                opened.first = motion.apply(opened.first, opened.listing(&self.names).count())
            }
            _ => {
                let own = stock(&self.holding, &self.names);
                let story = opened.reception.as_ref()?.story(own);
                return opened.steps.handle(context, action, &*story);
            }
        }
        None
    }

    pub fn tick(&mut self, now: Instant) {
        if let Some(Opened {
            reception: Some(reception),
            steps,
            ..
        }) = &mut self.opened
        {
            let own = stock(&self.holding, &self.names);
            steps.tick(&*reception.story(own), now);
        }
    }
}
