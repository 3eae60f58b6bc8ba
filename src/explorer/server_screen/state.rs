//! Which query is open, how it is shown, and the audit that runs beside it.

use std::sync::Arc;
use std::time::Instant;

use ratatui::Frame;

use super::inbox::SharedInbox;
use super::model::{ServerState, ServerView};
use super::view;
use crate::engine::audit::received::ReceivedAudit;
use crate::engine::packed::server_query::ServerQuery;
use crate::engine::protocol::roles::conduct::Conduct;
use crate::explorer::action::{Action, Direction, Target};
use crate::explorer::effect::Effect;
use crate::explorer::input::Input;
use crate::explorer::job::Job;
use crate::explorer::keymap::Context;
use crate::explorer::message::Message;
use crate::explorer::screens::audit::AuditScreen;
use crate::explorer::screens::reference::Reference;
use crate::explorer::shell::Shell;
use crate::explorer::terminal::{Program, Waker};
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::Area;
use crate::network::served_database::ServedDatabase;

pub struct ServerScreen {
    state: ServerState,
    shared_inbox: SharedInbox,
    /// The running audit of the open query, with the numbers of the queries that it was given.
    /// Keys do not wait for it.
    job: Option<Job<(ReceivedAudit, Vec<usize>)>>,
    /// The messages and the pointer. The mouse is off at first, so that the address can be copied.
    shell: Shell,
}

impl ServerScreen {
    pub fn new(
        address: String,
        served: Arc<ServedDatabase>,
        shared_inbox: SharedInbox,
        notes: &[String],
    ) -> Self {
        Self {
            state: ServerState::new(address, served),
            shared_inbox,
            job: None,
            shell: Shell {
                messages: notes
                    .iter()
                    .map(|it| Message::calm(format!("note: {it}")))
                    .collect(),
                ..Shell::default()
            },
        }
    }

    fn act(&mut self, context: Context, action: Action) {
        if let Some(opened) = &mut self.state.opened {
            opened.steps.interrupt(context, action);
        }
        let state = &mut self.state;
        match (context, action) {
            _ if self.shell.act(action) => {}
            (Context::Reference, Action::Cancel) => state.help = None,
            (Context::Reference, _) => drop(state.help.as_mut().map(|it| it.handle(action))),
            (_, Action::Open(Target::Help)) => {
                state.help = Some(Reference::help(&state.contexts()))
            }
            (_, Action::Open(Target::Glossary)) => state.help = state.glossary(),
            (_, Action::Open(_)) if state.front == ServerView::Audit => {
                state.front = ServerView::Query
            }
            (_, Action::Open(_)) => self.show_audit(),
            (_, Action::TurnPage(direction)) => self.browse(direction),
            (_, Action::Lie) => {
                let starts = state.served.conduct() == Conduct::Honest;
                state.served.set_lying(starts);
                self.shell.say(match starts {
                    true => "From now on, one symbol of each block that you answer is wrong. L stops that.",
                    false => "From now on, your answers are true.",
                });
            }
            (Context::ServerScreen, Action::Toggle) => self.mark(),

            (Context::Findings, _) | (_, Action::ShowSent) => self
                .shell
                .say("A server has only its own queries, as they were sent."),
            (Context::Inbox, Action::Move(motion)) => self.open(self.state.moved(motion)),
            (Context::Inbox, Action::Pick(number)) => {
                self.open(number);
                self.state.show_query();
            }
            (Context::Inbox, _) => state.show_query(),
            _ => {
                if let Some(Effect::Say(messages)) = state.handle(context, action) {
                    self.shell.messages = messages;
                }
            }
        }
    }

    fn browse(&mut self, direction: Direction) {
        let number = self.state.moved(direction.upright());
        if number == self.state.number() {
            self.shell.say("There is no other query that way.");
        }
        self.open(number);
    }

    fn mark(&mut self) {
        let (state, shell) = (&mut self.state, &mut self.shell);
        let Some(opened) = state.opened.as_ref().filter(|it| !it.is_plain()) else {
            return shell.say("Only a query from plt can be audited with another.");
        };
        let number = opened.listed.number;
        let was_marked = state.marked.as_ref().is_some_and(|it| it.number == number);
        state.marked = (!was_marked).then(|| opened.listed.clone());
        self.start_audit();
        self.shell.say(match was_marked {
            true => "The mark is gone.".into(),
            false => {
                format!("Query {number} is marked. Any other is now audited together with it.")
            }
        });
    }

    fn show_audit(&mut self) {
        match &self.state.opened {
            None => self.shell.say("There is no query to audit yet."),
            Some(opened) if opened.is_plain() => self
                .shell
                .say("A plain query names no scheme, so there is nothing to audit."),
            Some(_) => self.state.front = ServerView::Audit,
        }
    }

    fn open(&mut self, number: usize) {
        if number != self.state.number() {
            self.state.open(number);
            self.start_audit();
        }
    }

    fn start_audit(&mut self) {
        let audited = self.state.audited().into_iter();
        let (numbers, runs): (Vec<usize>, Vec<Vec<ServerQuery>>) =
            audited.map(|(number, it)| (number, vec![it])).unzip();
        let chosen = 1 + usize::from(self.state.partner().is_some());
        let has_others = self.state.inbox.latest() > chosen;
        self.state.audit = None;
        self.job = (!runs.is_empty()).then(|| {
            Job::spawn(move |progress| {
                let found = ReceivedAudit::new(&runs, chosen, has_others, false, progress)?;
                Ok((found, numbers))
            })
        });
        self.look_at_job();
    }

    fn look_at_job(&mut self) {
        let Some((outcome, _)) = self.job.as_mut().and_then(Job::look) else {
            return;
        };
        self.job = None;
        let state = &mut self.state;
        state.audit = Some(outcome.map(|(found, numbers)| {
            let label = |place: usize| format!("query {}", numbers[place]);
            state.remarks = (found.claim(), found.caveats(&state.names, label));
            state.has_overlap = !found.overlaps.is_empty();
            AuditScreen::opened(found.audit.into(), &state.names)
        }));
    }

    /// Collects the inbox, and opens a new query unless the owner is busy with an earlier one.
    fn read_inbox(&mut self) {
        let Some(inbox) = self.shared_inbox.collect() else {
            return;
        };
        let (before, latest) = (self.state.inbox.latest(), inbox.latest());
        let follows = self.state.number() == before && !self.state.is_engaged();
        let trouble = inbox.trouble.as_ref();
        self.shell.lasting = trouble.map(|it| Message::alarm(format!("warning: {it}")));
        self.state.inbox = inbox;
        if latest > before && follows {
            self.shell.messages.clear();
            self.open(latest);
            if self.state.front != ServerView::Audit {
                self.state.show_query();
            }
        } else if latest > before {
            self.shell
                .say(format!("Query {latest} has arrived; n goes on to it."));
        }
    }

    #[cfg(test)]
    pub fn is_auditing(&self) -> bool {
        self.job.is_some()
    }
}

impl Program for ServerScreen {
    fn listen(&mut self, waker: Waker) {
        self.shared_inbox.wake_with(waker);
    }

    fn receive(&mut self, input: Input) {
        if let Some((context, action)) = self.shell.resolve(&self.state.contexts(), &input) {
            self.act(context, action);
        }
    }

    fn next_tick(&self) -> Option<Instant> {
        let look = self.job.as_ref().map(Job::next_look);
        let opened = self.state.opened.as_ref();
        let play = opened.and_then(|it| it.steps.playback.due);
        look.into_iter().chain(play).min()
    }

    fn tick(&mut self, now: Instant) {
        self.read_inbox();
        self.look_at_job();
        self.state.tick(now);
    }

    fn shell(&mut self) -> &mut Shell {
        &mut self.shell
    }

    fn draw(&self, frame: &mut Frame, theme: Theme) {
        let state = &self.state;
        let status = view::status(&self.state, theme, frame.area().width);
        let body = |area: Area| view::draw(area, state);
        self.shell
            .draw(frame, theme, status, &state.contexts(), None, body);
    }
}
