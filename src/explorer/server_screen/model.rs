//! All that a server's screen shows.

use std::sync::Arc;
use std::time::Instant;

use super::inbox::{Inbox, ListedQuery};
use crate::engine::error::Result;
use crate::engine::packed::server_query::ServerQuery;
use crate::engine::protocol::problem::database::Names;
use crate::explorer::action::{Action, Motion};
use crate::explorer::effect::Effect;
use crate::explorer::keymap::Context;
use crate::explorer::screens::audit::AuditScreen;
use crate::explorer::screens::reference::Reference;
use crate::explorer::screens::steps::StepsScreen;
use crate::network::served_database::ServedDatabase;
use crate::story::server::received::{PlainListing, ReceivedStory, ServerData};
use crate::story::steps::stop::Position;
use crate::story::{Eyes, glossary};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ServerView {
    /// The address, the database and the list of queries.
    Home,
    Query,
    Audit,
}

pub struct OpenQuery {
    pub listed: Arc<ListedQuery>,
    /// The story that the steps tell of the query, or `None` for a plain query.
    pub received_story: Option<ReceivedStory>,
    pub steps: StepsScreen,
    /// The index of the first visible line in the listing of a plain query.
    pub first: usize,
}

impl OpenQuery {
    pub fn is_plain(&self) -> bool {
        self.received_story.is_none()
    }

    pub fn listing<'a>(&'a self, names: &'a Names) -> PlainListing<'a> {
        let served = &self.listed.served;
        PlainListing {
            query: served.asked.query(),
            opening: &served.opening,
            names,
        }
    }
}

pub struct ServerState {
    pub address: String,
    pub served: Arc<ServedDatabase>,
    pub names: Names,
    pub inbox: Inbox,
    pub front: ServerView,
    pub opened: Option<OpenQuery>,
    /// The query that the owner has marked, to be audited together with whichever other is open.
    pub marked: Option<Arc<ListedQuery>>,
    /// The audit of the open query, or `None` while it is being worked out or if there is none.
    pub audit: Option<Result<AuditScreen>>,
    /// The audit's claim, and its caveats.
    pub remarks: (String, Vec<String>),
    /// Whether the audit found that another query has something in common with the open one.
    pub has_overlap: bool,
    pub help: Option<Reference>,
}

pub fn server_data<'a>(served: &'a ServedDatabase, names: &'a Names) -> ServerData<'a> {
    ServerData {
        database: &served.database,
        names,
        limbs: served.info.table.as_ref().map(|table| table.limbs),
    }
}

impl ServerState {
    pub fn new(address: String, served: Arc<ServedDatabase>) -> Self {
        Self {
            names: served.info.names(),
            address,
            served,
            inbox: Inbox::default(),
            front: ServerView::Home,
            opened: None,
            marked: None,
            audit: None,
            remarks: Default::default(),
            has_overlap: false,
            help: None,
        }
    }

    /// The key contexts that apply now, from the innermost out.
    pub fn contexts(&self) -> Vec<Context> {
        let mut contexts = vec![Context::Always];
        match (self.front, &self.opened) {
            _ if self.help.is_some() => return vec![Context::Always, Context::Reference],
            (ServerView::Home, _) | (_, None) => contexts.push(Context::Inbox),
            (ServerView::Audit, _) => {
                let by_message =
                    matches!(&self.audit, Some(Ok(screen)) if screen.members.is_some());
                contexts.extend(by_message.then_some(Context::Members));
                contexts.extend([Context::Findings, Context::Audit]);
            }
            (_, Some(opened)) if opened.is_plain() => contexts.push(Context::Listing),
            (_, Some(OpenQuery { steps, .. })) => {
                contexts.extend(steps.asking.as_ref().map(|_| Context::Question));
                contexts.extend(steps.contexts().filter(|it| *it != Context::Steps));
                contexts.extend([Context::Received, Context::Steps]);
            }
        }
        contexts.push(Context::ServerScreen);
        contexts
    }

    /// The open query, unless the home view is in front of it.
    pub fn shown(&self) -> Option<&OpenQuery> {
        self.opened
            .as_ref()
            .filter(|_| self.front != ServerView::Home)
    }

    /// The number of the open query, from 1, or 0 if none is open.
    pub fn number(&self) -> usize {
        self.opened.as_ref().map_or(0, |it| it.listed.number)
    }

    /// The number of the query that a motion in the list leads to.
    pub fn moved(&self, motion: Motion) -> usize {
        let (oldest, kept) = (self.inbox.queries.front(), self.inbox.queries.len());
        let oldest = oldest.map_or(0, |it| it.number);
        oldest + motion.apply(self.number().saturating_sub(oldest), kept)
    }

    pub fn open(&mut self, number: usize) {
        let Some(listed) = self.inbox.find(number).cloned() else {
            return;
        };
        let (served, length) = (&listed.served, self.served.info.length);
        let mut steps = StepsScreen::default();
        let received_story = served.asked.server_query().map(|it| {
            let story =
                ReceivedStory::new(it.clone(), served.opening.clone(), served.conduct, length);
            steps.viewpoint.eyes = Eyes::Server(it.server);
            steps.viewpoint.move_to(Position::Step(story.answered()));
            steps.preface = Some(story.overview());
            story
        });
        if received_story.is_none() && self.front == ServerView::Audit {
            self.front = ServerView::Query;
        }
        self.opened = Some(OpenQuery {
            listed,
            received_story,
            steps,
            first: 0,
        });
    }

    pub fn show_query(&mut self) {
        if self.opened.is_some() {
            self.front = ServerView::Query;
        }
    }

    /// Whether the owner is answering a question or playing the steps, and must not be interrupted.
    pub fn is_engaged(&self) -> bool {
        let is_busy = |it: &OpenQuery| it.steps.asking.is_some() || it.steps.playback.due.is_some();
        self.opened.as_ref().is_some_and(is_busy)
    }

    /// The marked query, if it is not the open one.
    pub fn partner(&self) -> Option<&ListedQuery> {
        self.marked
            .as_deref()
            .filter(|it| it.number != self.number())
    }

    /// The queries to audit, with their numbers: the open and the marked one, which are audited
    /// together, then the earlier ones. Plain queries are left out. Empty if the open one is plain.
    pub fn audited(&self) -> Vec<(usize, ServerQuery)> {
        let numbered =
            |it: &ListedQuery| Some((it.number, it.served.asked.server_query()?.clone()));
        let Some(open) = self.opened.as_ref().and_then(|it| numbered(&it.listed)) else {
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

    /// The glossary for the current step of the open query, or `None` for a plain query.
    pub fn glossary(&self) -> Option<Reference> {
        let opened = self.opened.as_ref()?;
        let own = server_data(&self.served, &self.names);
        let story = opened.received_story.as_ref()?.story(own);
        let definitions = glossary(&*story, opened.steps.viewpoint.at);
        let terms = definitions
            .iter()
            .map(|it| [it.symbol, it.meaning, &it.value]);
        Some(Reference::glossary(terms))
    }

    /// Handles an action that is meant for the open query or its audit.
    pub fn handle(&mut self, context: Context, action: Action) -> Option<Effect> {
        let opened = self.opened.as_mut()?;
        let is_bare = opened.steps.viewpoint.zoom.is_none() && !opened.steps.viewpoint.overview;
        match (context, action, &mut self.audit) {
            (Context::Audit, Action::Cancel, _) => self.front = ServerView::Query,
            (Context::Audit | Context::Members, _, Some(Ok(screen))) => {
                return screen.browse(action);
            }
            (Context::Audit, ..) => {}
            (Context::Listing | Context::Received, Action::Cancel, _) if is_bare => {
                self.front = ServerView::Home
            }
            (Context::Listing, Action::Move(motion), _) => {
                opened.first = motion.apply(opened.first, opened.listing(&self.names).count())
            }
            _ => {
                let own = server_data(&self.served, &self.names);
                let story = opened.received_story.as_ref()?.story(own);
                return opened.steps.handle(context, action, &*story);
            }
        }
        None
    }

    pub fn tick(&mut self, now: Instant) {
        if let Some(opened) = &mut self.opened
            && let Some(received_story) = &opened.received_story
        {
            let own = server_data(&self.served, &self.names);
            opened.steps.tick(&*received_story.story(own), now);
        }
    }
}
